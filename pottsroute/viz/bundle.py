"""Join JavaScript modules into one script, so that figures need no build step and no network."""

import re
from functools import cache
from pathlib import Path

__all__ = ["WEB", "bundle"]

# The modules and styles that every component may use.
WEB = Path(__file__).with_name("web")

_IMPORT = re.compile(r'^import\s*\{([^}]*)\}\s*from\s*"(\.[^"]+)";', re.MULTILINE)
_EXPORT = re.compile(r"^export ((?:async )?(?:function|class|const) (\w+))", re.MULTILINE)


@cache
def bundle(entry: Path) -> str:
    """A JavaScript expression whose value holds the exports of the module ``entry``.

    Each module keeps its own scope. The forms understood are ``import { a, b } from "./file.js";`` and
    ``export`` before a function, class or const. Imports may not form a cycle.
    """
    names: dict[Path, str] = {}
    definitions: list[str] = []

    def include(path: Path) -> str:
        if path not in names:
            names[path] = f"module{len(names)}"
            source = _IMPORT.sub(
                lambda found: f"const {{{found[1]}}} = {include((path.parent / found[2]).resolve())};",
                path.read_text(encoding="utf-8"),
            )
            exports = ", ".join(name for _, name in _EXPORT.findall(source))
            body = _EXPORT.sub(r"\1", source)
            definitions.append(f"const {names[path]} = (() => {{\n{body}\nreturn {{ {exports} }};\n}})();")
        return names[path]

    last = include(entry.resolve())
    return "\n".join(['(() => {\n"use strict";', *definitions, f"return {last};\n}})()"])
