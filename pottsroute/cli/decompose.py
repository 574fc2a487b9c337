"""``pottsroute decompose``: the split nodes, bridges and subnetworks of a file's network."""

import argparse
import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from pottsroute.cli.solve import add_file_arguments, printable, read_problem
from pottsroute.decomposition import Exposure
from pottsroute.formats.parts import parts_to_dict, parts_to_graphml, ranking_to_csv, subnetworks_to_csv
from pottsroute.model import InputError
from pottsroute.model.words import counted, some

_MOST_LISTED = 10
_EXPORTS = {
    "csv": (subnetworks_to_csv, "the table of subnetworks, with members and split nodes"),
    "ranking": (ranking_to_csv, "all split nodes and bridges with what they cut off, as CSV"),
    "graphml": (parts_to_graphml, "the problem with each node's and link's subnetwork"),
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_file_arguments(parser)
    parser.add_argument("--json", action="store_true", help="print everything, as JSON")
    for name, (_, content) in _EXPORTS.items():
        parser.add_argument(f"--{name}", metavar="FILE", help=f"write {content}")


def run(arguments: argparse.Namespace) -> int:
    exposure = Exposure(read_problem(arguments))
    for name, (export, _) in _EXPORTS.items():
        if path := getattr(arguments, name):
            try:
                Path(path).expanduser().write_bytes(export(exposure))
            except OSError as error:
                raise InputError(f"{path} cannot be written: {error.strerror}.") from None
    report = parts_to_dict(exposure)
    if arguments.json:
        print(json.dumps(report, allow_nan=False))
    else:
        print(*map(printable, _lines(report, bool(exposure.problem.requests))), sep="\n")
    return 0


def _lines(report: dict[str, Any], with_requests: bool) -> Iterator[str]:
    def cut_off(row: dict[str, Any]) -> str:
        demand = f", {counted(row['requests_cut_off'], 'request')}, traffic {row['traffic_cut_off']:,.10g}"
        return counted(row["nodes_cut_off"], "node") + (demand if with_requests else "")

    def suggestion(row: dict[str, Any]) -> str:
        links = ", ".join(" – ".join(link["ends"]) for link in row["links"])
        if not row["nodes_cut_off"]:
            return f"{links}: removes {some(row['removes'], 5)}"
        return f"{links}: {row['split_node']} then cuts off {counted(row['nodes_cut_off'], 'node')}"

    sections = {
        "Split nodes, and what their loss cuts off": [
            f"{row['name']}: {cut_off(row)}" for row in report["split_nodes"]
        ],
        "Bridges, and what their loss cuts off": [
            f"{' – '.join(row['ends'])}: {cut_off(row)}" for row in report["bridges"]
        ],
        "Subnetworks": [
            f"{row['subnetwork']}: {counted(row['nodes'], 'node')}, {counted(row['links'], 'link')} "
            f"({some(row['members'], 5)})"
            for row in report["subnetworks"]
        ],
        "New links that go round the worst split nodes": list(map(suggestion, report["suggestions"])),
    }
    yield (
        f"{counted(len(report['split_nodes']), 'split node')}, "
        f"{counted(len(report['subnetworks']), 'subnetwork')} ({counted(len(report['bridges']), 'bridge')}), "
        f"Q = {report['reduction']:.3g}"
    )
    for heading, lines in sections.items():
        if lines:
            yield from ("", f"{heading}:", *(f"  {line}" for line in lines[:_MOST_LISTED]))
        if len(lines) > _MOST_LISTED:
            yield f"  and {len(lines) - _MOST_LISTED:,} more, which --json lists"
