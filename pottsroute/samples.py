"""The sample problems, and the folder that holds them and the app."""

from functools import cache
from pathlib import Path

from pottsroute.formats import read
from pottsroute.model import InputError, Problem
from pottsroute.model.errors import suggestion

__all__ = ["app_folder", "load", "names"]


def app_folder() -> Path:
    """The folder with app.py, pages/, sample_networks/ and .streamlit/: the checkout, or the wheel's copy."""
    package = Path(__file__).resolve().parent
    in_checkout = all((package.parent / name).exists() for name in ("app.py", "sample_networks"))
    return package.parent if in_checkout else package / "_bundled"


def names() -> list[str]:
    """The samples' names, in the order of the app's menu.

    >>> names()[0]
    'three-bridges'
    """
    return list(_files())


@cache
def load(name: str) -> Problem:
    """The sample with this name. Its ``description`` says what to notice."""
    files = _files()
    if name not in files:
        offer = suggestion(name, files) or f" The samples are {', '.join(files)}."
        raise InputError(f"There is no sample {name!r}.{offer}")
    return read(files[name])


@cache
def _files() -> dict[str, Path]:
    """A file's name is its place in the menu, an underscore, and the sample's name."""
    paths = sorted((app_folder() / "sample_networks").glob("*_*.json"))
    return {path.stem.partition("_")[2]: path for path in paths}
