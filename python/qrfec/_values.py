"""Users' soft values and numbers, checked."""

import operator

import numpy as np
from numpy.typing import ArrayLike, NDArray


def read(given: ArrayLike, n: int | None) -> NDArray[np.float32]:
    """An array whose last axis holds the n values of a word. With no n, it may have any shape."""
    array = np.asarray(given)
    if array.dtype.kind not in "fi":
        raise TypeError(
            f"soft values are signed real numbers, not {array.dtype}; positive means 0, "
            "so for bytes from 0 (surely 0) to 255 (surely 1) give 127.5 - values"
        )
    if n is not None and array.shape[-1:] != (n,):
        raise ValueError(
            f"a soft word is a row of {n} values, but the shape is {array.shape}; "
            f"reshape a stream to (-1, {n})"
        )
    if np.isnan(array).any():
        raise ValueError("a soft value is NaN; give 0 for an erasure")
    with np.errstate(over="ignore"):
        return np.require(array, np.float32, ["C_CONTIGUOUS", "ALIGNED"])


def check_scale(scale: float | None, soft_bits: int | None) -> None:
    if scale is not None and soft_bits is None:
        raise ValueError("scale is for quantized values; pass soft_bits too")
    limits = np.finfo(np.float32)
    if scale is not None and not float(limits.tiny) <= scale <= float(limits.max):
        raise ValueError(f"the scale is {scale}; give a number above 0, such as 4 or 0.0625")


def check_unsigned(**numbers: int | None) -> None:
    for name, number in numbers.items():
        if number is not None and operator.index(number) >> 64:
            raise ValueError(f"{name} is {number}; give a number from 0 up, of at most 64 bits")
