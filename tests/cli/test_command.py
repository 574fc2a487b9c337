import argparse
import json
import os
import signal
import socket
import subprocess
import sys
import urllib.request

import pytest

import pottsroute as pr
from pottsroute.cli import launch, main


@pytest.fixture
def file(diamond, tmp_path):
    pr.write(diamond, tmp_path / "diamond.json")
    return str(tmp_path / "diamond.json")


def test_solve_prints_the_routing(file, capsys):
    assert main(["solve", file, "--request", "a:s,t", "--method", "MILP"]) == 0
    out, err = capsys.readouterr()
    assert "Total cost: 2\n" in out
    assert {"  a → s", "  a → t"} <= set(out.splitlines())
    assert "replaces" in err


def test_volumes_are_kept_on_request(tmp_path, capsys):
    (tmp_path / "links.csv").write_text("from,to,km,capacity\na,b,2,10\n")
    (tmp_path / "od.csv").write_text("O,D,Trips\na,b,7.5\n")
    command = ["solve", str(tmp_path / "links.csv"), "--requests", str(tmp_path / "od.csv")]
    assert main([*command, "--volumes", "--method", "independent"]) == 0
    assert "Total cost: 15\nHighest utilisation: 75.0%\n" in capsys.readouterr().out


def test_ctrl_c_ends_a_solve_with_its_best_routing(file, capsys, monkeypatch):
    answers = []

    def interrupted(*given, progress, **options):
        answers.append(progress(None))
        signal.raise_signal(signal.SIGINT)
        answers.append(progress(None))
        return pr.solve(*given, **options)

    monkeypatch.setattr("pottsroute.cli.solve.solve", interrupted)
    usual = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        assert main(["solve", file, "--method", "sequential"]) == 130
    finally:
        assert signal.signal(signal.SIGINT, usual) is signal.default_int_handler
    assert answers == [False, True]
    assert "Total cost: 6" in capsys.readouterr().out


def test_running_out_of_memory_has_its_own_exit_code(file, capsys, monkeypatch):
    monkeypatch.setattr("pottsroute.cli.solve.solve", lambda *_, **__: bytearray(2**60))
    assert main(["solve", file]) == 3
    assert "not enough memory" in capsys.readouterr().err


def test_json_is_all_that_goes_to_standard_output(tmp_path, capsys):
    (tmp_path / "links.csv").write_text("from,to,km\nOslo,Lund,2\nLund,Kiel,3\nOslo,Oslo,1\n")
    assert (
        main(["solve", str(tmp_path / "links.csv"), "--request", "Oslo:Kiel", "--cost", "km", "--json"]) == 0
    )
    out, err = capsys.readouterr()
    answer = json.loads(out)
    assert [answer[key] for key in ("legal", "cost", "status", "lower_bound")] == [True, 5, "optimal", 5]
    assert answer["routes"] == [[["Oslo", "Lund"], ["Lund", "Kiel"]]]
    assert "note:" in err


def test_an_illegal_routing_exits_with_1(file, capsys):
    assert main(["solve", file, "--parameter", "alpha=0", "--parameter", "quench=true", "--json"]) == 1
    out, err = capsys.readouterr()
    assert json.loads(out)["cost"] is None
    assert "Overloaded: s → a" in err


@pytest.mark.parametrize(
    ("extra", "complaint"),
    [
        (["--request", "s:nowhere"], "nowhere"),
        (["--method", "magic"], "magic"),
        (["--parameter", "cooling"], "NAME=VALUE"),
        (["--parameter", "cooling=2"], "cooling"),
        (["--seed", "-1"], "seed"),
        (["--requests", "missing.csv"], "missing.csv"),
    ],
)
def test_bad_input_exits_with_2(file, capsys, extra, complaint):
    assert main(["solve", file, *extra]) == 2
    out, err = capsys.readouterr()
    assert not out
    assert complaint in err


def test_a_nodes_name_cannot_steer_the_terminal(tmp_path, capsys):
    network = pr.Network.from_arcs([("a", "\x1b[2Jb", 1, 1)])
    pr.write(pr.Problem(network, [pr.Request("a", ["\x1b[2Jb"])]), tmp_path / "escape.json")
    assert main(["solve", str(tmp_path / "escape.json")]) == 0
    assert "\x1b" not in capsys.readouterr().out


def test_the_app_listens_on_loopback_and_keeps_to_itself():
    parser = argparse.ArgumentParser()
    launch.add_arguments(parser)
    flags = launch.streamlit_arguments(parser.parse_args([]))
    assert {"--server.address=127.0.0.1", "--browser.gatherUsageStats=false"} <= set(flags)


@pytest.mark.skipif(os.name == "nt", reason="sends a POSIX signal")
def test_the_app_ends_quietly_on_ctrl_c():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    command = [sys.executable, "-u", "-m", "pottsroute", "--no-browser", "--port", str(port)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True) as app:
        try:
            address = next(line for line in app.stdout if "URL:" in line).split()[-1]
            assert address == f"http://127.0.0.1:{port}"
            direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
            with direct.open(f"{address}/_stcore/health", timeout=60) as answer:
                assert answer.status == 200
            app.send_signal(signal.SIGINT)
            output, _ = app.communicate(timeout=60)
        finally:
            app.kill()
    assert (app.returncode, "Traceback" in output) == (0, False)


def test_a_port_in_use_is_named(capsys):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        assert main(["--port", str(port), "--no-browser"]) == 2
    assert f"port {port}" in capsys.readouterr().err


def test_the_benchmark_scores_every_entrant_against_a_published_optimum(tmp_path, capsys):
    # Three terminals around a hub: the star costs 9, and networkx's two direct links cost 10.
    links = "E 1 4 3\nE 2 4 3\nE 3 4 3\nE 1 2 5\nE 2 3 5\nE 1 3 5\n"
    terminals = "SECTION Terminals\nTerminals 3\nT 1\nT 2\nT 3\nEND\n"
    (tmp_path / "hub1.gr").write_text(f"SECTION Graph\nNodes 4\nEdges 6\n{links}END\n{terminals}EOF\n")
    (tmp_path / "optima.csv").write_text("file,optimum\nhub1.gr,9\n")
    assert (
        main(["benchmark", "--optima", str(tmp_path / "optima.csv"), "--row", "6,10,3,2:1", "--memory"]) == 0
    )
    lines = [[cell.strip() for cell in line.split("|")] for line in capsys.readouterr().out.splitlines()]
    gaps = dict(zip(lines[2], next(line for line in lines if "hub*" in line), strict=True))
    assert (gaps["`potts-plus`"], gaps["polish, no neurons"], gaps["HiGHS"]) == ("0.000",) * 3
    assert gaps["networkx"] == "11.111"
