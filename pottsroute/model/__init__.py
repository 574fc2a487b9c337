"""The data that every layer shares, and the one legality check."""

from pottsroute.model.errors import InputError
from pottsroute.model.legality import Route, Verdict, check
from pottsroute.model.network import Arc, Label, Network
from pottsroute.model.problem import Kind, Problem, Request
from pottsroute.model.recording import Energies, Frame, Recorder, Recording
from pottsroute.model.result import Result, Resume, Status
from pottsroute.model.run import Attempt, Progress, ProgressCallback, Run, Start
from pottsroute.model.settings import Parameters, Setting, setting

__all__ = [
    "Arc",
    "Attempt",
    "Energies",
    "Frame",
    "InputError",
    "Kind",
    "Label",
    "Network",
    "Parameters",
    "Problem",
    "Progress",
    "ProgressCallback",
    "Recorder",
    "Recording",
    "Request",
    "Result",
    "Resume",
    "Route",
    "Run",
    "Setting",
    "Start",
    "Status",
    "Verdict",
    "check",
    "setting",
]
