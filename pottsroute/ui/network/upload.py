"""The uploader, with its reading options and the import report. It fits a sidebar."""

from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import streamlit as st

from pottsroute import formats
from pottsroute.formats.limits import MAX_FILE_BYTES
from pottsroute.formats.request_files import looks_like_requests
from pottsroute.model import InputError, Problem
from pottsroute.model.importing.words import CAUTION
from pottsroute.model.words import counted
from pottsroute.ui import state
from pottsroute.ui.network.read_options import choose_options, choose_reading, choose_roles
from pottsroute.ui.text import escape
from pottsroute.ui.traffic import open_problem

__all__ = ["import_report", "upload_panel"]

_KEY = "pottsroute_upload"
_SEEN = "pottsroute_files_seen"
_REQUESTS_ERROR = "pottsroute_requests_error"
_SIMPLEST = "The simplest is a CSV with the columns `source,target,cost,capacity`. Drop its demands with it."
_FORMATS = (
    "CSV, TSV or Excel (edges or a cost matrix), JSON, GraphML, GML, GEXF, DOT, Pajek, Matrix Market, "
    "SteinLib, DIMACS, SNDlib, REPETITA, TNTP or Net2Plan, also gzipped."
)


class _File(NamedTuple):
    name: str
    data: bytes


@dataclass
class _Upload:
    """Kept apart from the uploader, which forgets its files at a page change."""

    network: _File
    demands: _File | None = None
    options: dict[str, Any] = field(default_factory=dict)
    survey: formats.Survey | None = None
    problem: Problem | None = None
    error: str = ""

    @property
    def name(self) -> str:
        return " and ".join(file.name for file in (self.network, self.demands) if file)

    @property
    def is_current(self) -> bool:
        return self.problem is not None and self.problem.network == state.problem().network


def upload_panel() -> None:
    """A good file becomes the current problem at once. A faulty one leaves the problem as it is."""
    st.file_uploader(
        "Network file, and its demands",
        key="network_file",
        help=f"{_FORMATS} {_SIMPLEST}",
        accept_multiple_files=True,
        max_upload_size=_megabytes(),
        on_change=_receive,
    )
    # In a container of its own, so that what follows keeps its place whatever this holds.
    with st.container(gap="xsmall"):
        _about_upload(st.session_state.get(_KEY))
        if error := st.session_state.get(_REQUESTS_ERROR):
            st.error(f"{escape(error)}\n\nThe current requests are unchanged.")
    _requests_uploader()


def import_report(problem: Problem) -> None:
    """What may change the answer, and below it the routine notes."""
    _cautions(problem)
    _routine_notes(problem)


def _cautions(problem: Problem) -> None:
    if cautions := [note.removeprefix(CAUTION) for note in problem.notes if note.startswith(CAUTION)]:
        st.warning("\n\n".join(["**This may change the answer**", *map(escape, cautions)]))


def _routine_notes(problem: Problem) -> None:
    st.caption("\n\n".join(escape(note) for note in problem.notes if not note.startswith(CAUTION)))


def _about_upload(upload: _Upload | None) -> None:
    if upload is None:
        st.caption(f"{_FORMATS} {_SIMPLEST}")
        return

    def change(changes: dict[str, Any]) -> None:
        _change(upload, changes)

    _outcome(upload)
    problem, survey = None if upload.error else upload.problem, upload.survey
    if survey:
        choose_reading(survey, change)
    if problem:
        _cautions(problem)
    if survey and survey.first_rows:
        with st.expander("Columns", expanded=True), st.container(gap="xsmall"):
            choose_roles(survey, change)
    with st.expander(
        "How to read the file", expanded=bool(upload.error) and not (survey and survey.readings)
    ):
        choose_options(survey, upload.options, upload.demands is not None, change)
    if problem and problem.notes:
        with st.expander("Import report", expanded=True):
            _routine_notes(problem)


def _megabytes() -> int:
    """The server has a limit of its own, and refuses a larger file without saying why."""
    return min(MAX_FILE_BYTES // 10**6, st.get_option("server.maxUploadSize"))


def _outcome(upload: _Upload) -> None:
    if upload.error:
        st.error(f"{escape(upload.error)}\n\nThe current problem is unchanged.")
    elif upload.problem and upload.is_current:
        network, requests = upload.problem.network, len(upload.problem.requests)
        sizes = f"{counted(network.node_count, 'node')}, {counted(network.link_count, 'link')}"
        sizes += f", {counted(requests, 'request')}" if requests else ""
        st.success(f"Loaded {escape(upload.name)}: {sizes}.")
    else:
        st.button(f"Load {escape(upload.name)} again", on_click=_load, args=(upload,), width="stretch")


def _receive() -> None:
    """The uploader keeps earlier files in its list, and may hand over a pair one by one, in either order."""
    listed = st.session_state.get("network_file") or []
    seen, st.session_state[_SEEN] = st.session_state.get(_SEEN, ()), [file.file_id for file in listed]
    new = [_File(file.name, file.getvalue()) for file in listed if file.file_id not in seen]
    st.session_state.pop(_REQUESTS_ERROR, None)
    if not new:
        _forget_removed({file.name for file in listed})
    demands = [file for file in new if looks_like_requests(file.data, file.name if len(new) > 1 else "")]
    networks = [file for file in new if file not in demands]
    before = st.session_state.get(_KEY)
    if networks:
        upload = _Upload(networks[-1], demands[-1] if demands else None)
        if not demands and before and looks_like_requests(before.network.data, before.name):
            with suppress(InputError):
                _read(_Upload(upload.network, before.network), True)
                upload.demands = before.network
        _open(upload)
        if left := [file.name for file in networks[:-1] + demands[:-1]]:
            st.session_state[_REQUESTS_ERROR] = (
                f"Not read: {', '.join(left)}. A file of demands is known by a column such as volume or "
                "receivers, or by a name such as demands.csv."
            )
    elif demands and before and (before.is_current or before.problem is None):
        _add_demands(before, demands[-1])
    elif demands:
        _open(_Upload(demands[-1]))


def _forget_removed(names: set[str]) -> None:
    upload = st.session_state.get(_KEY)
    if upload and not names:
        del st.session_state[_KEY]
    elif upload and upload.network.name in names and upload.demands and upload.demands.name not in names:
        upload.demands = None
        _load(upload)


def _open(upload: _Upload) -> None:
    st.session_state[_KEY] = upload
    _look(upload)
    _load(upload)


def _add_demands(upload: _Upload, file: _File) -> None:
    """The network is read again, since volumes decide the unit of its capacities."""
    upload.demands = file
    _load(upload)


def _change(upload: _Upload, changes: dict[str, Any]) -> None:
    if changes.keys() & {"format", "sheet", "encoding", "header"}:
        # The columns that were chosen may no longer exist.
        kept = ("format", "sheet", "encoding", "header", "volumes")
        upload.options = {name: upload.options.get(name) for name in kept}
    upload.options.update(changes)
    _look(upload)
    _load(upload, keep_requests=not changes.keys() & {"demands", "volumes"})


def _look(upload: _Upload) -> None:
    # Reading the file reports the same fault, and the earlier choices stay on offer.
    with suppress(InputError):
        upload.survey = formats.survey(upload.network.data, upload.network.name, **upload.options)


def _read(upload: _Upload, volumes: bool) -> Problem:
    options: dict[str, Any] = upload.options | {"volumes": volumes}
    name, data = upload.network
    if upload.demands is None:
        return formats.read_bytes(data, name, **options)
    problem = formats.read_bytes(data, name, **options | {"demands": None})
    return formats.read_requests(upload.demands.data, problem, upload.demands.name, **options)


def _load(upload: _Upload, keep_requests: bool = False) -> None:
    chosen = upload.options.get("volumes")
    try:
        problem = _read(upload, chosen is not False)
        if chosen is None and not problem.has_volumes and upload.survey and upload.survey.has_rates:
            # Requests of volume 1 would never fill a capacity in bit/s.
            problem = _read(upload, False)
    except InputError as error:
        upload.error = str(error)
        return
    own = state.problem().requests
    keep = keep_requests and upload.problem and upload.is_current and upload.problem.requests != own
    upload.problem, upload.error = problem, ""
    if keep:
        # Another cost column should not undo the requests that the user has made since.
        with suppress(InputError):
            problem = problem.with_requests(own)
    open_problem(problem)


def _requests_uploader() -> None:
    with st.expander("Requests from a table"):
        st.file_uploader(
            "Requests file",
            key="requests_file",
            help="CSV or Excel, a square traffic matrix, or a file of demands. It replaces the requests.",
            max_upload_size=_megabytes(),
            on_change=_receive_requests,
        )
        if st.session_state.get("requests_file") and not st.session_state.get(_REQUESTS_ERROR):
            st.caption("\n\n".join(map(escape, st.session_state.get("requests_report", ()))))
        else:
            st.caption("One request a row, under the headings `sender`, `receivers` and perhaps `volume`.")


def _receive_requests() -> None:
    file = st.session_state.get("requests_file")
    st.session_state.pop(_REQUESTS_ERROR, None)
    if file is None:
        return
    upload, current = st.session_state.get(_KEY), state.problem()
    options = upload.options if upload else {}
    shared = {"encoding": options.get("encoding"), "decimal": options.get("decimal")}
    try:
        volumes = options.get("volumes") is not False
        problem = formats.read_requests(file.getvalue(), current, file.name, volumes=volumes, **shared)
    except InputError as error:
        st.session_state[_REQUESTS_ERROR] = str(error)
        return
    st.session_state["requests_report"] = [note for note in problem.notes if note not in current.notes]
    if upload and upload.is_current:
        _add_demands(upload, _File(file.name, file.getvalue()))
    elif problem.has_volumes:
        open_problem(problem)
    else:
        state.set_setup(state.setup().with_requests(problem.requests))
