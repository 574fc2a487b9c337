import numpy as np
import pytest

from pottsroute.cli import main
from pottsroute.exact.relaxation import least_split_utilisation
from pottsroute.experiments import traffic
from pottsroute.experiments.trial import Trial
from pottsroute.model import Run


@pytest.mark.parametrize(("name", "level"), [("polska", 1 / 1.1), ("topozoo/Abilene", 0.9)])
def test_a_backbone_gets_the_stated_tightness(name, level):
    problem = traffic.traffic_problem(name, seed=1)
    assert least_split_utilisation(problem, Run(np.random.default_rng(0))).value == pytest.approx(level)


def test_the_command_shows_every_entrant_and_none_beats_the_proof(capsys):
    assert main(["benchmark", "--traffic", "polska"]) == 0
    header, _, row = (
        [cell.strip() for cell in line.split("|")] for line in capsys.readouterr().out.splitlines()[2:5]
    )
    cells = dict(zip(header, row, strict=True))
    optimum = float(cells["HiGHS"].removesuffix("*"))
    assert cells["HiGHS"].endswith("*")
    assert "HiGHS" in cells["Cheapest"]
    assert (
        0 < optimum <= min(float(cells[name]) for name in ("`potts-plus`", "`negotiated`", "relax and round"))
    )


def test_a_mean_says_how_many_problems_it_covers():
    relaxation = Trial("optimal", bound=100.0)
    trials = [Trial("legal", 101.0), Trial("not-found")]
    scores = [traffic.TrafficScore("x", 9, relaxation, {"milp": trial}) for trial in trials]
    assert "1.000 (1 of 2)" in traffic.traffic_tables(scores)
    assert "none found" in traffic.traffic_tables(scores)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [(["polsca"], "no network"), (["polska", "--only", "potts"], "no entrant"), (["absent.graph"], "absent")],
)
def test_bad_arguments_are_explained(capsys, arguments, words):
    assert main(["benchmark", "--traffic", *arguments]) != 0
    assert words in capsys.readouterr().err
