"""A session's problems so far, for Undo and for the browser's storage. docs/app.md describes the record."""

import hashlib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import astuple, replace
from typing import Any

from pottsroute.model import InputError, Problem
from pottsroute.solve import interventions
from pottsroute.ui import packing
from pottsroute.ui.cache import remembered
from pottsroute.ui.setup import Recipe, Setup

__all__ = ["VERSION", "History"]

VERSION = 1
MAX_STEPS = 50
# Of packed problems. Large ones get fewer steps, but always one.
MAX_LENGTH = 8_000_000
_MAX_UNPACKED_BYTES = 500_000_000
# A change in any of these makes a step. A change of settings alone amends the current one.
_DECISIVE = ("problem", "interventions", "example")


class History:
    """Steps are plain JSON, so that they take little memory and can go to the browser as they are.

    Attributes:
        steps: each is a setup and the words for the change that led to it. It names its problem by a digest.
        problems: the packed problem for each digest.
        setup: the one of the step at ``position``.
    """

    setup: Setup

    def __init__(self) -> None:
        self.steps: list[dict[str, Any]] = []
        self.problems: dict[str, str] = {}
        self.position = -1

    @classmethod
    def from_record(cls, record: Mapping[str, Any]) -> "History":
        """The inverse of ``outline``, given the ``problems`` too."""
        history = cls()
        with _reading():
            if record["version"] != VERSION:
                raise InputError(f"It is in version {record['version']}, and this release reads {VERSION}.")
            history.steps = [{**step, "change": str(step["change"])} for step in record["steps"]]
            history.problems = {
                step["problem"]: record["problems"][step["problem"]] for step in history.steps
            }
            history.move(record["position"] + 1)
        return history

    @property
    def outline(self) -> dict[str, Any]:
        return {"version": VERSION, "position": self.position, "steps": self.steps}

    @property
    def can_undo(self) -> bool:
        return self.position > 0

    @property
    def can_redo(self) -> bool:
        return self.position < len(self.steps) - 1

    @property
    def last_change(self) -> str:
        return self.steps[self.position]["change"]

    def record(self, setup: Setup, change: str = "") -> None:
        if self.steps and setup is self.setup:
            return
        digest, text = _packed(setup.problem)
        step = _step(setup, digest)
        if self.steps and all(step[key] == self.steps[self.position][key] for key in _DECISIVE):
            self.steps[self.position] = {**step, "change": self.last_change}
        else:
            step["change"] = (change or _words(self.setup, setup)) if self.steps else ""
            self.problems[digest] = text
            self.steps = [*self.steps[: self.position + 1], step][-MAX_STEPS - 1 :]
            self._trim()
            self.position = len(self.steps) - 1
        self.setup = setup

    def move(self, steps: int) -> None:
        position = min(max(self.position + steps, 0), len(self.steps) - 1)
        with _reading():
            step = self.steps[position]
            problem = packing.unpack(self.problems[step["problem"]], _MAX_UNPACKED_BYTES)
            setup = _setup(step, problem)
            # Another release may pack the same problem differently, and that is no step.
            digest, self.problems[digest] = _packed(problem)
        self.steps[position] = {**_step(setup, digest), "change": step["change"]}
        self.position, self.setup = position, setup

    def _trim(self) -> None:
        while True:
            self.problems = {step["problem"]: self.problems[step["problem"]] for step in self.steps}
            if len(self.steps) <= 2 or sum(map(len, self.problems.values())) <= MAX_LENGTH:
                return
            del self.steps[0]


@contextmanager
def _reading() -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except (AttributeError, LookupError, TypeError, ValueError):
        raise InputError("It is damaged.") from None


@remembered
def _packed(problem: Problem) -> tuple[str, str]:
    text = packing.pack(problem, notes=True)
    return hashlib.sha256(text.encode()).hexdigest()[:20], text


def _step(setup: Setup, digest: str) -> dict[str, Any]:
    return {
        "problem": digest,
        "recipe": setup.recipe and astuple(setup.recipe),
        "settings": setup.settings,
        "example": setup.example,
        "interventions": interventions.to_text(setup.interventions, setup.problem.network),
    }


def _setup(step: Mapping[str, Any], problem: Problem) -> Setup:
    setup = Setup(problem, interventions=interventions.from_text(step["interventions"], problem))
    if step["recipe"]:
        *sizes, costs, capacities = step["recipe"]
        nodes, links, requests, receivers, seed = sizes
        recipe = Recipe(nodes, links, requests, receivers, seed, tuple(costs), tuple(capacities))
        setup = replace(setup, recipe=recipe)
    # A setting that this release does not know must not cost the problem.
    with suppress(InputError):
        setup = setup.with_settings(step["settings"])
        if step["example"]:
            own, brought = (setup.with_settings(settings).settings for settings in step["example"])
            setup = replace(setup, example=(own, brought))
    return setup


def _words(old: Setup, new: Setup) -> str:
    if new.problem is old.problem and new.interventions != old.interventions:
        return "Changed the run."
    if new.problem.network == old.problem.network and new.problem.requests != old.problem.requests:
        return "Changed the requests."
    return f"Loaded {new.problem.title or 'another network'}."
