"""From bytes to text: the one place that knows about encodings."""

import codecs
import re

from pottsroute.model import InputError
from pottsroute.model.importing.words import shown

# UTF-32 comes first, because its little-endian mark starts like UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_DECLARED = re.compile(rb"""\s*<\?xml[^>]{0,100}?encoding\s*=\s*["']([\w.-]+)["']""", re.IGNORECASE)
_CONTROL = re.compile("[\x00-\x08\x0e-\x19]")
_CODE_PAGES = ("cp1250", "cp1251", "cp1253", "cp932", "gbk", "cp949", "mac_roman")
# Western text has its accented letters among plain ones. Other code pages read as Western give long runs of
# accents, or symbols inside words.
_NOT_WESTERN = re.compile(
    r"[^\x00-\x7f\s]{4}|(?<![A-Za-zÀ-ÿ])[À-ÿ]{3}(?![A-Za-z])|[ÃÂ][\x80-¿]|[ƒ„†‡ˆ‰‹›˜¤¥¦¨¬¯¶¸¼¾Ÿ]|[£³¹][a-zà-ÿ]|[a-z][£³¹]"
)


class UnknownEncodingError(InputError):
    """The file is text, but in an encoding that it does not show."""


def decode(data: bytes, encoding: str | None, notes: list[str]) -> str:
    """The text of a file, with "\\n" line ends. A guess at the encoding is added to ``notes``."""
    marked = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    if certain := marked or encoding or _unmarked_utf16(data):
        text = _strictly(data, certain)
    elif b"\0" in data:
        text = data.decode("latin-1")
    else:
        text = _declared(data) or _guessed(data, notes)
    # Old DOS programs end a file with Ctrl-Z.
    text = text.lstrip("\ufeff").rstrip("\x1a")
    if _is_binary(text):
        raise InputError("This is a binary file, not a network. Export the network as CSV, GraphML or JSON.")
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise InputError(f"Line {line} holds a zero byte, so the file is binary or damaged. Export it again.")
    if not text.strip():
        raise InputError("The file is empty.")
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def _is_binary(text: str) -> bool:
    start = text[:2000]
    return len(_CONTROL.findall(start)) > max(1, len(start) // 50)


def _strictly(data: bytes, encoding: str) -> str:
    try:
        return data.decode(encoding)
    except UnicodeError as error:
        line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
        raise InputError(
            f"Line {line} is not valid {encoding} text. Save the file as UTF-8, or set the option encoding."
        ) from None


def _unmarked_utf16(data: bytes) -> str | None:
    """UTF-16 shows by the zero byte beside each digit, separator and Latin letter."""
    even, odd = data[0:2000:2].count(0), data[1:2000:2].count(0)
    if len(data) % 2 or max(even, odd) < min(len(data), 2000) / 16 or min(even, odd) * 10 > max(even, odd):
        return None
    return "utf-16-le" if odd > even else "utf-16-be"


def _declared(data: bytes) -> str | None:
    """UTF-8 if it fits, since editors re-save XML without changing its declaration; else as declared."""
    declared = _DECLARED.match(data)
    for encoding in ("utf-8", *([declared[1].decode()] if declared else [])):
        try:
            if not encoding.lower().startswith(("utf-16", "utf-32")):
                return data.decode(encoding)
        except (UnicodeError, LookupError):
            continue
    return None


def _guessed(data: bytes, notes: list[str]) -> str:
    text = data.decode("cp1252", errors="replace")
    if _is_binary(text):
        return text
    mostly = data.decode("utf-8", errors="replace")
    if len(re.findall(r"[^\x00-\x7f]", mostly)) > 3 * mostly.count("\ufffd"):
        line = mostly.count("\n", 0, mostly.index("\ufffd")) + 1
        raise UnknownEncodingError(
            f"The file is UTF-8 but for a stray byte on line {line}. Retype that line."
        )
    foreign = re.search("\ufffd", text) or _NOT_WESTERN.search(text)
    first = foreign or re.search(r"[^\x00-\x7f]", text)
    start = text.rfind("\n", 0, first.start() if first else 0) + 1
    line, sample = text.count("\n", 0, start) + 1, data[start : start + 50].splitlines()[0].strip()
    if foreign:
        readings = "; ".join(f"{name}: {shown(sample.decode(name, 'replace'))}" for name in _CODE_PAGES)
        raise UnknownEncodingError(
            "The file is not UTF-8, and its encoding cannot be told. Save it as UTF-8, or set the option "
            f"encoding to the one in which line {line} reads rightly ({readings})."
        )
    notes.append(
        f"The file is not UTF-8 and was read as Western European (cp1252), so line {line} reads "
        f"{shown(sample.decode('cp1252'))}. If that is wrong, set the option encoding."
    )
    return text
