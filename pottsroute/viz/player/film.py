"""A run with interventions as one film: each solve plays until the next one takes over."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from pottsroute.model import Problem, Result
from pottsroute.solve.interventions import Intervention, to_text
from pottsroute.viz import palette
from pottsroute.viz.player.scene import scene

# Where a viewer is: any of "view", "focus" (a request), "frame" (of the film) and "neuron" (a node).
Bookmark = Mapping[str, str | int]


@dataclass(frozen=True)
class Film:
    """A chain of solves. Each intervention leads from one result to the next."""

    results: tuple[Result, ...]
    interventions: tuple[Intervention, ...] = ()

    @property
    def result(self) -> Result:
        """The last: it is about the network as the interventions left it."""
        return self.results[-1]


def film_data(subject: Film | Result | Problem, energy_cells: int = 0) -> dict[str, Any]:
    """What ``film.js`` reads: the first scene, and a sequel for each intervention."""
    if isinstance(subject, Problem):
        return {"scene": scene(subject)}
    film = subject if isinstance(subject, Film) else Film((subject,))
    first = film.results[0]
    sequels, requests_so_far = [], len(first.problem.requests)
    for change, before, after in zip(film.interventions, film.results[:-1], film.results[1:], strict=True):
        start = change.resume(before)
        requests_so_far += change.add is not None
        sequels.append(
            {
                "scene": scene(after, energy_cells, start=start),
                "after": start.frame,
                "text": to_text([change], before.problem.network),
                "words": change.words(before),
                "icon": "cut"
                if change.arcs
                else "plus"
                if change.add
                else "heat"
                if change.drop is None
                else "minus",
                "drop": change.drop,
                "held": change.temperature if change.hold else None,
                "nextColour": palette.colour(requests_so_far),
            }
        )
    # Its duration tells a solve from every other, even when its nodes have since been moved.
    return {"scene": scene(first, energy_cells), "sequels": sequels, "run": first.seconds}
