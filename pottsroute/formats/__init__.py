"""Reading and writing files, one module a format."""

from pottsroute.formats.library import Backbone, backbones, load_backbone
from pottsroute.formats.native import problem_from_dict, problem_to_dict
from pottsroute.formats.reading import read, read_bytes, read_requests
from pottsroute.formats.request_text import parse_request
from pottsroute.formats.results import result_to_csv, result_to_dict, result_to_json
from pottsroute.formats.spreadsheet import table_to_csv
from pottsroute.formats.surveying import Survey, survey
from pottsroute.formats.tables.requests import requests_to_csv
from pottsroute.formats.writing import losses, write, write_bytes
from pottsroute.model.importing.options import ReadOptions

__all__ = [
    "Backbone",
    "ReadOptions",
    "Survey",
    "backbones",
    "load_backbone",
    "losses",
    "parse_request",
    "problem_from_dict",
    "problem_to_dict",
    "read",
    "read_bytes",
    "read_requests",
    "requests_to_csv",
    "result_to_csv",
    "result_to_dict",
    "result_to_json",
    "survey",
    "table_to_csv",
    "write",
    "write_bytes",
]
