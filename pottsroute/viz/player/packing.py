"""Arrays as short text. ``unpack.js`` reads them."""

import base64
import hashlib
import json
import math
import zlib
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from pottsroute.model.arrays import Floats


def pack_shares(frames: Iterable[Floats]) -> str:
    """Values from 0 to 1 as bytes from 0 to 255, each frame as its difference from the one before."""
    shares = np.array(list(frames), np.float32)
    # Unlike clip, these turn NaN into 0.
    np.fmin(np.fmax(shares, 0, out=shares), 1, out=shares)
    shares *= 255
    levels = np.rint(shares, out=shares).astype(np.uint8)
    return _packed(np.diff(levels, axis=0, prepend=np.uint8(0)))


def pack_floats(values: Floats) -> str:
    """Single precision, infinities and NaN included."""
    with np.errstate(over="ignore"):
        return _packed(values.astype("<f4"))


def pack_lists(lists: Iterable[Sequence[int]]) -> str:
    """Lists of whole numbers, each after its length."""
    return _packed(np.array([value for values in lists for value in (len(values), *values)], "<i4"))


def rough(values: Floats) -> Floats:
    """Cut to three or four digits, which pack far better than seven."""
    mantissas, exponents = np.frexp(values)
    return np.ldexp(np.rint(mantissas * 2048) / 2048, exponents)


def finite(value: float) -> float | None:
    """JSON has neither infinity nor NaN."""
    return float(value) if math.isfinite(value) else None


def signed(content: dict[str, Any]) -> dict[str, Any]:
    """The content with an ``id`` that changes whenever it does."""
    digest = hashlib.blake2b(json.dumps(content, allow_nan=False).encode(), digest_size=10)
    return {**content, "id": digest.hexdigest()}


def _packed(values: np.ndarray) -> str:
    return base64.b64encode(zlib.compress(values.tobytes(), 3)).decode()
