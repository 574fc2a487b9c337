"""Packed files, and the formats that are known but not read, so that a refusal names the true cause."""

import bz2
import gzip
import io
import lzma
import re
import zlib

from pottsroute.formats.limits import MAX_FILE_BYTES, check_file_size
from pottsroute.model import InputError

_EXPORT = "Export the network as CSV, GraphML or JSON."
_PACKED = ((b"\x1f\x8b", gzip.open), (b"BZh91AY", bz2.open), (b"\xfd7zXZ", lzma.open))
_BINARY = {
    rb"\xd0\xcf\x11\xe0": "an old .xls workbook, or an encrypted one. Save it as .xlsx or CSV.",
    rb"7z\xbc\xaf|Rar!\x1a|\x28\xb5\x2f\xfd|.{257}ustar[\0 ]": "an archive. Unpack it first.",
    rb"%PDF-": f"a PDF, not a network. {_EXPORT}",
    rb"PAR1[\0-\x1f]|ARROW1\0": f"a Parquet or Arrow table. {_EXPORT}",
    rb"\x89HDF|MATLAB \d\.\d MAT-file": f"an HDF5 or MATLAB file. {_EXPORT}",
    rb"\x93NUMPY|\x80[\x02-\x05][\x95c}\]]": f"a NumPy array or a Python pickle. {_EXPORT}",
    rb"SQLite format 3\0": f"an SQLite database or a GeoPackage. {_EXPORT}",
    rb"\0\0\x27\x0a\0\0": f"a shapefile. {_EXPORT}",
    rb"version https://git-lfs": "a Git LFS pointer, not the file itself. Fetch it with 'git lfs pull'.",
}
# Each pattern is a line of the file, or its start.
_TEXT = {
    "BRITE": r"Topology: *\( *\d+ Nodes",
    "UCINET's DL": r"dl([ ,]+n[rc]? *=.*)?$(?=\n.*(=|:))",
    "GDF": r"nodedef>",
    "LEDA's": r"LEDA\.GRAPH",
    "TSPLIB's": r"(NODE_COORD|EDGE_WEIGHT)_SECTION",
    "Tulip's": r'\(tlp "',
    "GraphStream's DGS": r"DGS00\d$",
    "graph6 or sparse6": r">>(di)?(graph|sparse)6<<",
    "Mermaid": r"(graph|flowchart) +(TD|TB|LR|RL|BT);?$",
    "DIMACS's flow": r"p +(max|min|asn) +\d+ +\d+$",
    "Rocketfuel's .cch": r"-?\d+ +@\S+ .*-> ",
    "Netdraw's VNA": r"\*(node|tie) data$",
    "Trivial Graph Format (TGF)": r"1( .*)?\n(\d+( .*)?\n){1,5000}+#\n\d+ \d",
}
_XML_ROOTS = {
    "osm": "OpenStreetMap",
    "kml": "KML",
    "net": "SUMO",
    "graph": "XGMML",
    "gxl": "GXL",
    "svg": "SVG",
}
_XML_ROOTS |= {"mxfile": "draw.io", "rspec": "GENI's RSpec"}


def unpacked(data: bytes) -> bytes:
    """The content of a file, which may be packed with gzip, bzip2 or xz."""
    check_file_size(len(data))
    for signature, opened in _PACKED:
        if data.startswith(signature):
            try:
                with opened(io.BytesIO(data)) as stream:
                    data = stream.read(MAX_FILE_BYTES + 1)
            except (OSError, EOFError, zlib.error, lzma.LZMAError):
                raise InputError("This compressed file is damaged or cut short. Fetch it again.") from None
            check_file_size(len(data))
    for pattern, what in _BINARY.items():
        if re.match(pattern, data, re.DOTALL):
            raise InputError(f"This is {what}")
    return data


def check_text(start: str) -> None:
    for name, pattern in _TEXT.items():
        if re.search(rf"^[ \t]*{pattern}", start[:20_000], re.MULTILINE | re.IGNORECASE):
            raise InputError(f"This file is in the {name} format, which is not read. {_EXPORT}")


def xml_refusal(root: str) -> InputError:
    what = _XML_ROOTS.get(root, f"a {root!r:.60} document")
    return InputError(f"This XML is {what}. GraphML, GEXF, SNDlib and Net2Plan are read.")


def json_refusal(document: object, own_format: str) -> InputError:
    members = document if isinstance(document, dict) else {}
    if members.get("type") in ("FeatureCollection", "Feature", "Topology", "GeometryCollection"):
        return InputError(
            f"This is GeoJSON or TopoJSON, which holds shapes but no nodes and edges. {_EXPORT}"
        )
    if "adjacency" in members or (members and all(isinstance(row, list | dict) for row in members.values())):
        kind = "This JSON seems to hold adjacency lists, which are not read."
    else:
        kind = "This JSON is not a network in a known form."
    return InputError(
        f'{kind} It needs "links" or "edges" (node-link), "elements" (Cytoscape), '
        f'or "format": "{own_format}".'
    )
