"""Excel workbooks (.xlsx), as one table a sheet."""

import io
import re
import warnings
import zipfile
from itertools import repeat
from typing import Any

from pottsroute.formats.limits import MAX_UNPACKED_BYTES, check_table_size
from pottsroute.formats.tables.table import Row, Table, trimmed, without_margin
from pottsroute.model import InputError
from pottsroute.model.importing.numbers import UNSAVED


def read_sheets(data: bytes) -> tuple[dict[str, Table], list[str]]:
    """The sheets that hold anything, by name, and the names of the hidden ones, which come last.

    A formula gives the value that was last saved with it.
    """
    import openpyxl

    try:
        has_formulas = _check_archive(data)
        with warnings.catch_warnings():
            # openpyxl warns of styles and extensions that have no bearing on the values.
            warnings.simplefilter("ignore")
            book, written = (
                openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=values, keep_links=False)
                for values in (True, False)
            )
            hidden = [sheet.title for sheet in book.worksheets if sheet.sheet_state != "visible"]
            sheets = {
                sheet.title: _table(sheet, written[sheet.title] if has_formulas else None)
                for sheet in sorted(book.worksheets, key=lambda sheet: sheet.title in hidden)
            }
    except InputError:
        raise
    except Exception as error:
        # A damaged workbook can fail anywhere in the layers of zip, XML and openpyxl.
        raise InputError("The workbook is damaged or encrypted. Save it again as .xlsx or CSV.") from error
    if not any(table.rows for table in sheets.values()):
        raise InputError("The workbook is empty.")
    return {name: table for name, table in sheets.items() if table.rows}, hidden


def _check_archive(data: bytes) -> bool:
    """Returns whether any sheet may hold a formula."""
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
        sheets = (member for member in members if "worksheets/" in member.filename)
        return any(re.search(rb"<(\w+:)?f[ >]", archive.read(member)) for member in sheets)


def _table(sheet: Any, formulas: Any) -> Table:
    # Some programs declare a wrong size for the sheet.
    sheet.reset_dimensions()
    if formulas:
        formulas.reset_dimensions()
    sources = formulas.iter_rows(values_only=True) if formulas else repeat(repeat(None))
    rows, cells = [], 0
    for number, (row, written) in enumerate(zip(sheet.iter_rows(), sources, strict=False), 1):
        cells += len(row)
        check_table_size(number, cells)
        if kept := trimmed(list(map(_value, row, written))):
            check_table_size(number, columns=len(kept))
            rows.append(Row(number, kept))
    return Table(without_margin(rows), "Row")


def _value(cell: Any, formula: Any) -> Any:
    value = cell.value
    if value is None:
        # A formula that gives empty text is saved with the type of text.
        unsaved = formula not in (None, "") and cell.data_type == "n"
        return f"{UNSAVED}{getattr(formula, 'text', formula)}" if unsaved else ""
    if type(value) is int and re.fullmatch("00+", cell.number_format or ""):
        return str(value).zfill(len(cell.number_format))  # The name 007, kept as 7 with a format.
    return value if type(value) in (int, float) else str(value).strip()
