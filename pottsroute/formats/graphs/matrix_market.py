"""Matrix Market files, parsed by SciPy. Row i and column j give the arc from i to j."""

import io
import re

from pottsroute.formats.graphs.steinlib import add_numbered_nodes
from pottsroute.formats.limits import check_table_size
from pottsroute.model import InputError
from pottsroute.model.importing.raw import RawNetwork
from pottsroute.model.limits import check_size

_BANNER = re.compile(r"^[ \t]*%%?[ \t]*MatrixMarket\b", re.IGNORECASE | re.MULTILINE)


def recognises(start: str) -> bool:
    return bool(_BANNER.search(start))


def parse(text: str) -> RawNetwork:
    from scipy.io import mminfo, mmread
    from scipy.sparse import coo_array

    raw = RawNetwork("Matrix Market", cost_column="cost")
    data = ("%%MatrixMarket" + _BANNER.split(text.replace("\xa0", " "), 1)[-1].rstrip() + "\n").encode()
    try:
        rows, columns, entries, layout, kind, symmetry = mminfo(io.BytesIO(data))
        if rows != columns or kind == "complex":
            raise InputError(
                f"This Matrix Market matrix is {rows:,} by {columns:,} and {kind}. "
                "A network's is square and real."
            )
        add_numbered_nodes(raw, rows)
        check_table_size(0, entries)
        check_size(arcs=entries if layout == "coordinate" else 0)
        matrix = coo_array(mmread(io.BytesIO(data), spmatrix=False))
    except InputError:
        raise
    except (ValueError, OverflowError, IndexError) as error:
        raise InputError(f"This is not a valid Matrix Market file. {str(error).rstrip('.'):.200}.") from None
    one_way = symmetry != "symmetric"
    for tail, head, cost in zip(matrix.row.tolist(), matrix.col.tolist(), matrix.data.tolist(), strict=True):
        if one_way or tail >= head:
            raw.add_edge(
                tail + 1, head + 1, {} if kind == "pattern" else {"cost": cost}, one_way, "The entry"
            )
    if layout != "coordinate":
        raw.notes.append("A 0 in the matrix was read as no link.")
    return raw
