"""JSON, parsed within the limits."""

import json
import re
from typing import Any

import numpy as np

from pottsroute.formats.limits import check_nesting
from pottsroute.model import InputError

_STRING = re.compile(r'"(?:[^"\\]++|\\.?)*+"?')


def parse_json(text: str) -> Any:
    brackets = np.frombuffer(re.sub(r"[^\[\]{}]+", "", _STRING.sub("", text)).encode(), np.uint8)
    steps = np.where((brackets == ord("[")) | (brackets == ord("{")), np.int8(1), np.int8(-1))
    check_nesting(int(steps.cumsum(dtype=np.int32).max(initial=0)))
    try:
        return json.loads(text, strict=False, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        raise InputError(
            f"Line {error.lineno}, column {error.colno} is not valid JSON: {error.msg.removesuffix(' at')}."
        ) from None
    except InputError:
        raise
    except ValueError:
        raise InputError("The JSON holds a number with too many digits.") from None


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    merged = dict(pairs)
    if len(merged) < len(pairs):
        for key, value in pairs:
            if value is not merged[key] and value != merged[key]:
                raise InputError(f"A JSON object gives {key!r:.60} twice, with different values. Keep one.")
    return merged
