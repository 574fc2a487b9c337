"""The results log: a header line, then one JSON line for each finished task, written as it arrives."""

import json
import threading
from pathlib import Path

from pottsroute.experiments.task import Outcome, Task
from pottsroute.model import InputError

_FORMAT, _VERSION = "pottsroute results log", 1
_HEADER = json.dumps({"format": _FORMAT, "version": _VERSION}).encode() + b"\n"


class ResultsLog:
    """Outcomes by task. Without a path they are kept in memory only.

    A task names everything that decides its outcome, so one log can serve any number of runs.
    """

    def __init__(self, path: str | Path | None = None) -> None:
        self.path = None if path is None else Path(path)
        self.outcomes: dict[Task, Outcome] = {}
        self._lock = threading.Lock()
        # Where a last line begins that an interruption cut off.
        self._torn_at: int | None = None
        if self.path is not None:
            self._load(self.path)

    def add(self, task: Task, outcome: Outcome) -> None:
        with self._lock:
            self.outcomes[task] = outcome
            self._append(_line(task, outcome))

    def forget(self, tasks: list[Task]) -> None:
        """Drop these outcomes, so that they are measured again."""
        with self._lock:
            known = [task for task in tasks if self.outcomes.pop(task, None) is not None]
            self._append(b"".join(_line(task, None) for task in known))

    def check_writable(self) -> None:
        with self._lock:
            self._append(b"")

    def _append(self, lines: bytes) -> None:
        if self.path is None:
            return
        try:
            with self.path.open("ab") as file:
                if self._torn_at is not None:
                    file.seek(file.truncate(self._torn_at))
                    self._torn_at = None
                file.write(lines if file.tell() else _HEADER + lines)
        except OSError as error:
            raise InputError(f"The results log {self.path} cannot be written: {error.strerror}.") from None

    def _load(self, path: Path) -> None:
        try:
            content = path.read_bytes()
        except FileNotFoundError:
            return
        except OSError as error:
            raise InputError(f"The results log {path} cannot be read: {error.strerror}.") from None
        *lines, torn = content.split(b"\n")
        if not _HEADER.startswith(content):
            _check_header(lines[0] if lines else b"", path)
        if torn:
            self._torn_at = len(content) - len(torn)
        for number, line in enumerate(lines[1:], 2):
            try:
                record = json.loads(line)
                task = Task.from_json(record["task"])
                if record["outcome"] is None:
                    self.outcomes.pop(task, None)
                    continue
                outcome = self.outcomes[task] = Outcome.from_json(record["outcome"])
                if outcome.trials.keys() != {entry.method for entry in task.entries}:
                    raise KeyError(task)
            except (ValueError, TypeError, LookupError, AttributeError):
                raise InputError(
                    f"Line {number} of {path} is damaged. Delete that line, and it is measured again."
                ) from None


def _line(task: Task, outcome: Outcome | None) -> bytes:
    return json.dumps({"task": task, "outcome": outcome and outcome.to_json()}).encode() + b"\n"


def _check_header(line: bytes, path: Path) -> None:
    try:
        header = json.loads(line)
    except ValueError:
        header = None
    if not isinstance(header, dict) or header.get("format") != _FORMAT:
        raise InputError(f"{path} is not a results log, so it is left as it is. Name another file.")
    if header.get("version") != _VERSION:
        raise InputError(
            f"{path} is a results log of version {header.get('version')}, and this pottsroute reads version "
            f"{_VERSION}. Upgrade pottsroute, or name another file."
        )
