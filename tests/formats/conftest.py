import pytest

from pottsroute import InputError
from pottsroute.formats import read_bytes


@pytest.fixture
def load():
    def read(content, name="file", **options):
        return read_bytes(content.encode() if isinstance(content, str) else content, name, **options)

    return read


@pytest.fixture
def arcs(load):
    """The arcs of a file as {(tail, head): (cost, capacity)}."""

    def read(content, name="file", **options):
        rows = load(content, name, **options).network.arcs()
        return {(tail, head): (cost, capacity) for tail, head, cost, capacity in rows}

    return read


@pytest.fixture
def costs(arcs):
    """The costs of a file whose nodes have one-letter names, as {"ab": cost}."""
    return lambda *given, **options: {a + b: cost for (a, b), (cost, _) in arcs(*given, **options).items()}


@pytest.fixture
def report(load):
    return lambda *given, **options: "\n".join(load(*given, **options).notes)


@pytest.fixture
def refusal(load):
    def message(*given, **options):
        with pytest.raises(InputError) as caught:
            load(*given, **options)
        return str(caught.value)

    return message
