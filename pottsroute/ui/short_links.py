"""Queries that the server keeps under a short name, in files, so that they outlast a restart."""

import base64
import hashlib
import re
import threading
from pathlib import Path

from pottsroute.model import InputError
from pottsroute.ui.cache import cache_folder

__all__ = ["MAX_LENGTH", "load", "save"]

MAX_LENGTH = 10_000_000
# Beyond these, the links that have gone unused for longest are dropped.
_MAX_BYTES, _MAX_LINKS = 200 * 2**20, 2000

_lock = threading.Lock()


def save(query: str) -> str:
    """The name comes from the content, so it cannot be guessed, and a link never changes its meaning."""
    name = base64.b32encode(hashlib.sha256(query.encode()).digest()).decode().lower()[:12]
    try:
        with _lock:
            folder = _folder()
            (folder / name).write_text(query, encoding="ascii")
            _trim(folder)
    except OSError as error:
        raise InputError(f"The server cannot keep a short link: {error.strerror}. Share the file.") from None
    return name


def load(name: str) -> str:
    if not re.fullmatch("[a-z2-7]{12}", name):
        raise InputError(f"A short link's name is 12 letters and digits, not {name!r:.40}.")
    try:
        with _lock:
            path = _folder() / name
            query = path.read_text(encoding="ascii", errors="replace")
            path.touch()
    except OSError:
        raise InputError(
            "This server does not have that short link. It works only on the server that made it."
        ) from None
    return query


def _folder() -> Path:
    folder = cache_folder() / "links"
    folder.mkdir(mode=0o700, exist_ok=True)
    return folder


def _trim(folder: Path) -> None:
    files = {path: path.stat() for path in folder.iterdir()}
    total = 0
    for count, path in enumerate(sorted(files, key=lambda path: -files[path].st_mtime_ns), 1):
        total += files[path].st_size
        if total > _MAX_BYTES or count > _MAX_LINKS:
            path.unlink()
