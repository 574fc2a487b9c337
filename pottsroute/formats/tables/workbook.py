"""Excel workbooks (.xlsx), as one table a sheet."""

import io
import re
import warnings
import zipfile
from typing import Any

from pottsroute.formats.limits import MAX_UNPACKED_BYTES, check_table_size
from pottsroute.formats.tables.table import Row, Table, trimmed, without_margin
from pottsroute.model import InputError


def read_sheets(data: bytes) -> dict[str, Table]:
    """The sheets that hold anything, by name. A formula gives the value that was last saved with it."""
    import openpyxl

    try:
        _check_archive(data)
        with warnings.catch_warnings():
            # openpyxl warns of styles and extensions that have no bearing on the values.
            warnings.simplefilter("ignore")
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True, keep_links=False)
            sheets = {sheet.title: _table(sheet) for sheet in book.worksheets}
            book.close()
    except InputError:
        raise
    except Exception as error:
        # A damaged workbook can fail anywhere in the layers of zip, XML and openpyxl.
        raise InputError("The workbook is damaged or encrypted. Save it again as .xlsx or CSV.") from error
    if not any(table.rows for table in sheets.values()):
        raise InputError("The workbook is empty.")
    return {name: table for name, table in sheets.items() if table.rows}


def _check_archive(data: bytes) -> None:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        members = archive.infolist()
        if not any(
            member.filename.startswith("xl/") and "workbook.xml" in member.filename for member in members
        ):
            raise InputError(
                "This is a zip archive or a document, but not an .xlsx workbook. Unpack it, or save the "
                "table as .xlsx or CSV."
            )
        if sum(member.file_size for member in members) > MAX_UNPACKED_BYTES:
            raise InputError(
                f"The workbook unpacks to more than {MAX_UNPACKED_BYTES // 10**6} MB. Save only the sheet "
                "with the network, as CSV."
            )
        for member in members:
            with archive.open(member) as part:
                if member.filename.endswith(".xml") and b"<!ENTITY" in part.read(10_000):
                    raise InputError("The workbook declares XML entities, which are refused. Save it again.")


def _table(sheet: Any) -> Table:
    # Some programs declare a wrong size for the sheet.
    sheet.reset_dimensions()
    rows, cells = [], 0
    for number, row in enumerate(sheet.iter_rows(), 1):
        cells += len(row)
        check_table_size(number, cells)
        if kept := trimmed([_value(cell) for cell in row]):
            check_table_size(number, columns=len(kept))
            rows.append(Row(number, kept))
    return Table(without_margin(rows), "Row")


def _value(cell: Any) -> Any:
    value = cell.value
    if value is None:
        return ""
    if type(value) is int and re.fullmatch("00+", cell.number_format or ""):
        return str(value).zfill(len(cell.number_format))  # The name 007, kept as 7 with a format.
    return value if type(value) in (int, float) else str(value).strip()
