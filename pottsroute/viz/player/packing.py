"""Arrays as short text. ``unpack.js`` reads them."""

import base64
import zlib
from collections.abc import Iterable

import numpy as np

from pottsroute.model.arrays import Floats


def pack_shares(frames: Iterable[Floats]) -> str:
    """Values from 0 to 1 as bytes from 0 to 255, each frame as its difference from the one before."""
    packer, parts = zlib.compressobj(3), []
    before = np.zeros(1, np.uint8)
    for values in frames:
        now = np.rint(np.clip(np.nan_to_num(values.astype(np.float32)), 0, 1) * 255).astype(np.uint8).ravel()
        parts.append(packer.compress((now - before).tobytes()))
        before = now
    return base64.b64encode(b"".join([*parts, packer.flush()])).decode()


def pack_floats(values: Floats) -> str:
    """Single precision, infinities and NaN included."""
    with np.errstate(over="ignore"):
        return base64.b64encode(zlib.compress(values.astype("<f4").tobytes(), 3)).decode()
