import pytest

from pottsroute.ui import work
from pottsroute.ui.anneal import stage
from pottsroute.ui.cache import BoundedCache


@pytest.fixture(autouse=True)
def _fresh_server(monkeypatch, tmp_path):
    """No test sees the results or the files that another left."""
    monkeypatch.setattr(work, "RESULTS", BoundedCache(2**28, 20))
    monkeypatch.setattr(stage, "_HEAD_START", 0)
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
