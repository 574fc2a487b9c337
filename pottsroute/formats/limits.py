"""How large and how deeply nested a file may be. The limits on the problem itself are the model's."""

from pottsroute.model import InputError

MAX_FILE_BYTES = 100_000_000
# A workbook is compressed, so it has a second limit on what it unpacks to.
MAX_UNPACKED_BYTES = 300_000_000
MAX_NESTING = 100
MAX_ROWS = 1_100_000
MAX_COLUMNS = 4_000
MAX_CELLS = 20_000_000


def check_file_size(size: int) -> None:
    if size > MAX_FILE_BYTES:
        raise InputError(
            f"The file is larger than the limit of {MAX_FILE_BYTES // 10**6} MB. Export a part of the "
            "network, or only its edge list with costs and capacities."
        )


def check_nesting(depth: int) -> None:
    if depth > MAX_NESTING:
        raise InputError(
            f"The file is nested more than {MAX_NESTING} levels deep. Export the network without its groups."
        )


def check_table_size(rows: int, cells: int = 0, columns: int = 0) -> None:
    if rows > MAX_ROWS or columns > MAX_COLUMNS or cells > MAX_CELLS:
        raise InputError(
            f"The table is too large. Keep at most {MAX_ROWS:,} rows, {MAX_COLUMNS:,} columns and "
            f"{MAX_CELLS:,} cells, by deleting unused columns or by listing a part of the network."
        )
