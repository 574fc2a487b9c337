"""The uploader, with its reading options and the import report. It fits a sidebar."""

from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

import streamlit as st

from pottsroute import formats
from pottsroute.formats.limits import MAX_FILE_BYTES
from pottsroute.model import InputError, Problem
from pottsroute.model.words import counted
from pottsroute.ui import state
from pottsroute.ui.network.read_options import choose_options
from pottsroute.ui.text import escape

__all__ = ["import_report", "upload_panel"]

_KEY = "pottsroute_upload"
_REQUESTS_ERROR = "pottsroute_requests_error"
_FORMATS = (
    "CSV, TSV or Excel (an edge list or a cost matrix), JSON (pottsroute, node-link or Cytoscape), GraphML, "
    "GML, GEXF, SteinLib, PACE, DIMACS or SNDlib. The simplest is a CSV with the columns "
    "`source,target,cost,capacity`."
)
# The options that decide which columns a file has.
_PARSING = ("format", "encoding", "sheet", "source", "target")


@dataclass
class _Upload:
    """Kept apart from the uploader, which forgets its file at a page change."""

    name: str
    data: bytes
    options: dict[str, Any] = field(default_factory=dict)
    survey: formats.Survey | None = None
    problem: Problem | None = None
    error: str = ""


def upload_panel() -> None:
    """A good file becomes the current problem at once. A faulty one leaves the problem as it is."""
    st.file_uploader(
        "Network file", key="network_file", help=_FORMATS, max_upload_size=_megabytes(), on_change=_receive
    )
    # In a container of its own, so that what follows keeps its place whatever this holds.
    with st.container(gap="xsmall"):
        _about_upload(st.session_state.get(_KEY))
    _requests_uploader()


def _about_upload(upload: _Upload | None) -> None:
    if upload is None:
        st.caption(_FORMATS)
    else:
        _outcome(upload)
        with st.expander("How to read the file", expanded=bool(upload.error)):
            choose_options(upload.survey, upload.options, lambda changes: _change(upload, changes))
        if upload.problem and upload.problem.notes and not upload.error:
            label = f"Import report: {counted(len(upload.problem.notes), 'note')}"
            with st.expander(label, expanded=True):
                import_report(upload.problem)


def import_report(problem: Problem) -> None:
    st.caption("\n\n".join(escape(note) for note in problem.notes))


def _megabytes() -> int:
    """The server has a limit of its own, and refuses a larger file without saying why."""
    return min(MAX_FILE_BYTES // 10**6, st.get_option("server.maxUploadSize"))


def _outcome(upload: _Upload) -> None:
    if upload.error:
        st.error(f"{escape(upload.error)}\n\nThe current problem is unchanged.")
    elif upload.problem and upload.problem.network == state.problem().network:
        network = upload.problem.network
        sizes = f"{counted(network.node_count, 'node')}, {counted(network.link_count, 'link')}"
        st.success(f"Loaded {escape(upload.name)}: {sizes}.")
    else:
        st.button(f"Load {escape(upload.name)} again", on_click=_load, args=(upload,), width="stretch")


def _receive() -> None:
    file = st.session_state.get("network_file")
    st.session_state.pop(_REQUESTS_ERROR, None)
    if file is None:
        st.session_state.pop(_KEY, None)
        return
    upload = st.session_state[_KEY] = _Upload(file.name, file.getvalue())
    _look(upload)
    _load(upload)


def _change(upload: _Upload, changes: dict[str, Any]) -> None:
    if changes.keys() & {"format", "sheet", "encoding"}:
        # The columns that were chosen may no longer exist.
        upload.options = {name: upload.options.get(name) for name in ("format", "sheet", "encoding")}
    upload.options.update(changes)
    if changes.keys() & set(_PARSING):
        _look(upload)
    _load(upload, keep_requests="demands" not in changes)


def _look(upload: _Upload) -> None:
    # Reading the file reports the same fault, and the earlier choices stay on offer.
    with suppress(InputError):
        options = {name: upload.options.get(name) for name in _PARSING}
        upload.survey = formats.survey(upload.data, upload.name, **options)


def _load(upload: _Upload, keep_requests: bool = False) -> None:
    try:
        problem = formats.read_bytes(upload.data, upload.name, **upload.options)
    except InputError as error:
        upload.error = str(error)
        return
    before, current = upload.problem, state.problem()
    upload.problem, upload.error = problem, ""
    if keep_requests and before and before.network == current.network and before.requests != current.requests:
        # Another cost column should not undo the requests that the user has made since.
        with suppress(InputError):
            problem = problem.with_requests(current.requests)
    state.set_problem(problem)


def _requests_uploader() -> None:
    with st.expander("Requests from a table"):
        st.file_uploader(
            "Requests file",
            key="requests_file",
            help="CSV or Excel, with the columns `sender` and `receivers`. It replaces the requests.",
            max_upload_size=_megabytes(),
            on_change=_receive_requests,
        )
        if error := st.session_state.get(_REQUESTS_ERROR):
            st.error(f"{escape(error)}\n\nThe current requests are unchanged.")
        elif st.session_state.get("requests_file"):
            st.caption("\n\n".join(map(escape, st.session_state.get("requests_report", ()))))
        else:
            st.caption("One request a row, under the headings `sender` and `receivers`.")


def _receive_requests() -> None:
    file = st.session_state.get("requests_file")
    st.session_state.pop(_REQUESTS_ERROR, None)
    if file is None:
        return
    upload, current = st.session_state.get(_KEY), state.problem()
    encoding = upload.options.get("encoding") if upload else None
    try:
        problem = formats.read_requests(file.getvalue(), current, file.name, encoding)
    except InputError as error:
        st.session_state[_REQUESTS_ERROR] = str(error)
        return
    st.session_state["requests_report"] = problem.notes[len(current.notes) :]
    state.set_setup(state.setup().with_requests(problem.requests))
