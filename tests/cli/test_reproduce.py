import argparse
from pathlib import Path

import pytest

import pottsroute as pr
from pottsroute.cli import reproduce
from pottsroute.experiments import plans


def parse(line):
    parser = argparse.ArgumentParser()
    reproduce.add_arguments(parser)
    return parser.parse_args(line.split())


@pytest.fixture(autouse=True)
def _in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_rows_are_printed_exported_and_not_measured_twice(capsys):
    line = "--row 5,10,5,1:2 --row 15,20 --instances 3 --workers 1 --csv figures.csv --instances-csv each.csv"
    assert reproduce.run(parse(line)) == 0
    first = capsys.readouterr().out
    assert all(text in first for text in ("Table 1", "Table 2", "PMU, paper", "71.3", "Gap to the optimum"))
    assert "reduction" in Path("figures.csv").read_text("utf-8")
    assert Path("each.csv").read_text("utf-8").count("branch-and-bound") == 2
    assert reproduce.run(parse(line)) == 0
    again = capsys.readouterr()
    assert again.out == first
    assert "5 tasks, 5 of them already" in again.err


def test_a_sweep_has_a_line_for_each_value(capsys):
    assert reproduce.run(parse("--sweep kappa --values 1,10 --row 6,9,1,3:2 --workers 1")) == 0
    assert [line.split()[1] for line in capsys.readouterr().out.splitlines()[4:6]] == ["1", "10"]


@pytest.mark.parametrize(
    ("option", "setting"),
    [
        ("--as-printed", "schedule carry_load_penalty additions,sequential False False"),
        ("--sweep asleep --values 0.5", "asleep schedule,0.5 random"),
    ],
)
def test_other_parameters_are_measured_anew_and_named(option, setting, capsys):
    line = "--row 4,5,2,1:1 --workers 1 --instances-csv each.csv"
    reproduce.run(parse(line))
    for known in (0, 1):
        capsys.readouterr()
        assert reproduce.run(parse(f"{line} {option}")) == 0
        assert (" 0 of them" not in capsys.readouterr().err) == known
    assert f"potts,{setting}," in Path("each.csv").read_text("utf-8")


def test_an_interruption_still_prints_what_there_is(monkeypatch, capsys):
    def interrupted(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr("pottsroute.experiments.run_tasks", interrupted)
    assert reproduce.run(parse("")) == 130
    printed = capsys.readouterr()
    assert printed.out.count("## Table") == 4
    assert "The same command goes on" in printed.err


def test_the_help_gives_the_real_time_limits():
    parser = argparse.ArgumentParser()
    reproduce.add_arguments(parser)
    text = " ".join(parser.format_help().split())
    assert f"--milp-seconds S limit on each instance (default {plans.MILP_SECONDS:g})" in text
    assert f"--bb-seconds S limit on each instance (default {plans.BRANCHING_SECONDS:g})" in text


@pytest.mark.parametrize(
    ("line", "complaint"),
    [
        ("--row ten", "not a size"),
        ("--row 5,10,5:many", "must follow the colon"),
        ("--row 5,3,5", "number of links"),
        ("--instances 0", "number of instances"),
        ("--workers 0", "number of workers"),
        ("--milp-seconds nan", "time limit"),
        ("--also magic", "no method"),
        ("--values 1,2", "--sweep"),
        ("--sweep k --values a,b", "not numbers"),
        ("--sweep k --table 2", "one size"),
        ("--csv missing/figures.csv", "folder that exists"),
        ("--csv same --log same", "different files"),
    ],
)
def test_bad_input_is_refused_before_any_work(line, complaint):
    with pytest.raises(pr.InputError, match=complaint):
        reproduce.run(parse(line))
    assert list(Path().iterdir()) == []
