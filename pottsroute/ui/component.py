"""Mount a canvas or SVG figure, written as JavaScript modules, in a page."""

from collections.abc import Callable, Mapping, Sequence
from functools import cache
from pathlib import Path
from typing import Any

import streamlit as st

from pottsroute.viz.bundle import WEB, bundle

__all__ = ["mount", "pending_event", "seen"]


def mount(
    script: Path,
    data: Mapping[str, Any],
    *,
    key: str,
    styles: Sequence[Path] = (),
    on_event: Callable[[Any], None] | None = None,
) -> Any:
    """Show the figure, and return what it sent since the last run, or None.

    ``script`` has ``export function create(root, send)``, which is called once and returns
    ``{ update(data), destroy() }``; ``destroy`` is optional. ``update`` is called at the start and whenever
    ``data`` or the theme changes. ``send(value)`` reruns the page; ``on_event`` gets the value before that
    run begins. The script may import other modules (see ``viz.bundle``), such as ``viz/web/dom.js``.

    ``data`` must be plain JSON: no NumPy values, bytes, NaN or infinity. Styles apply to this figure alone
    and can use the theme's ``--st-*`` variables.
    """

    def receive() -> None:
        if on_event and (event := pending_event(key)) is not None:
            on_event(event)

    return _component(script, tuple(styles))(key=key, data=dict(data), on_event_change=receive).get("event")


def pending_event(key: str) -> Any:
    """What ``mount`` will return in this run, for a page that needs it before it mounts the figure."""
    return (st.session_state.get(key) or {}).get("event")


def seen(key: str, height: int) -> bool:
    """Whether the user has ever scrolled to this place. Until then ``height`` pixels are kept free."""
    places = st.session_state.setdefault("seen_places", set())
    if key not in places:
        script = Path(__file__).with_name("in_sight.js")
        mount(script, {"height": height}, key=key, on_event=lambda _: places.add(key))
    return key in places


@cache
def _component(script: Path, styles: tuple[Path, ...]) -> Callable[..., Any]:
    host, figure = bundle(WEB / "host.js"), bundle(script)
    return st.components.v2.component(
        f"pottsroute_{script.parent.name}_{script.stem}",
        js=f"const {{ host }} = {host};\nconst {{ create }} = {figure};\n"
        "export default (component) => host(component, create);",
        css="\n".join(path.read_text(encoding="utf-8") for path in styles) or None,
    )
