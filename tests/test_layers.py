"""Imports point only downward."""

import ast
import subprocess
import sys
from pathlib import Path

import pytest

import pottsroute as pr

ROOT = Path(__file__).resolve().parents[1]
ALGORITHMS = {"potts", "heuristics", "exact", "decomposition", "generate"}
LAYERS = [
    {"model"},
    {"search"},
    ALGORITHMS,
    {"solve"},
    {"formats"},
    {"experiments", "samples"},
    {"viz"},
    {"ui"},
    {"cli"},
]
LEVEL = {part: level for level, parts in enumerate(LAYERS) for part in parts}
PARTS = sorted(
    path.stem for path in (ROOT / "pottsroute").iterdir() if path.stem[0] != "_" and path.stem != "py"
)


def imports(*paths):
    files = [file for path in paths for file in (path.rglob("*.py") if path.is_dir() else [path])]
    nodes = [node for file in files for node in ast.walk(ast.parse(file.read_text(encoding="utf-8")))]
    named = {alias.name for node in nodes if isinstance(node, ast.Import) for alias in node.names}
    members = (node for node in nodes if isinstance(node, ast.ImportFrom))
    return named | {f"{node.module}.{alias.name}" for node in members for alias in node.names}


def imports_of(part):
    folder = ROOT / "pottsroute" / part
    return imports(folder if folder.is_dir() else folder.with_suffix(".py"))


def own_parts(names):
    return {name.split(".")[1] for name in names if name.startswith("pottsroute.")}


def libraries(names):
    return {name.split(".")[0] for name in names} - sys.stdlib_module_names - {"pottsroute"}


@pytest.mark.parametrize("part", PARTS)
def test_a_part_imports_only_from_lower_layers(part):
    names = imports_of(part)
    assert "pottsroute" not in names
    assert {other for other in own_parts(names) - {part} if LEVEL[other] >= LEVEL[part]} == set()
    assert "streamlit" not in libraries(names) or part in ("ui", "cli")
    assert "plotly" not in libraries(names) or part in ("ui", "viz")


def test_the_core_is_plain_numpy():
    assert libraries(imports_of("potts")) == libraries(imports_of("search")) == {"numpy"}
    assert libraries(imports_of("model")) == {"numpy", "networkx"}


def test_pages_use_only_the_widgets_and_the_public_names():
    assert own_parts(imports(ROOT / "app.py", ROOT / "pages")) <= {"ui", *pr.__all__}


def test_importing_the_package_loads_nothing_that_draws():
    script = "import sys, pottsroute; print(sorted({'streamlit', 'plotly', 'pandas'} & set(sys.modules)))"
    done = subprocess.run(
        [sys.executable, "-c", script], cwd=ROOT, capture_output=True, text=True, check=True
    )
    assert done.stdout.strip() == "[]"
