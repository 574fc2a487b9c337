"""The paper's experiments, and comparisons between methods."""

from pottsroute.experiments.log import ResultsLog
from pottsroute.experiments.paper import TABLES, Size
from pottsroute.experiments.plans import Reproduction, Sweep
from pottsroute.experiments.runner import run_tasks
from pottsroute.experiments.summary import summarise

__all__ = ["TABLES", "Reproduction", "ResultsLog", "Size", "Sweep", "run_tasks", "summarise"]
