"""Reading and writing files, one module a format."""

from pottsroute.formats.files import read, read_bytes, write, write_bytes
from pottsroute.formats.native import problem_from_dict, problem_to_dict
from pottsroute.formats.request_text import parse_request
from pottsroute.formats.results import result_to_csv, result_to_dict, result_to_json
from pottsroute.formats.spreadsheet import table_to_csv

__all__ = [
    "parse_request",
    "problem_from_dict",
    "problem_to_dict",
    "read",
    "read_bytes",
    "result_to_csv",
    "result_to_dict",
    "result_to_json",
    "table_to_csv",
    "write",
    "write_bytes",
]
