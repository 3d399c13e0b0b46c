"""Between users' words and the native part's: a row of little-endian bytes for each."""

import operator
import warnings
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

Rows: TypeAlias = NDArray[np.uint8]


@dataclass(frozen=True)
class Form:
    """How words came in, which is how their results go out."""

    shape: tuple[int, ...]
    is_bits: bool

    def words(self, rows: Rows, width: int) -> Any:
        if self.is_bits:
            bits = np.unpackbits(rows.reshape(-1), bitorder="little")
            highest_first = bits.reshape(len(rows), 8 * rows.shape[1])[:, width - 1 :: -1]
            return np.ascontiguousarray(highest_first).reshape(*self.shape, width)
        if width > 64:
            low, high = rows.view("<u8").astype(object).T
            return self.numbers(high << 64 | low)
        return self.numbers(rows.view(f"<u{rows.shape[1]}"))

    def numbers(self, numbers: NDArray[Any]) -> Any:
        return numbers.reshape(self.shape) if self.shape else numbers.item()


def empty_rows(count: int, width: int) -> Rows:
    return np.empty((count, _size(width)), np.uint8)


def read(given: ArrayLike, width: int, noun: str, bits: bool | None) -> tuple[Rows, Form]:
    """The rows of messages or words of `width` bits. `bits=None` goes by the shape."""
    array = _as_array(given)
    if bits is None:
        bits = array.ndim > 1 or array.dtype == bool
        if not bits and width > 2 and array.shape == (width,) and np.isin(array, (0, 1)).all():
            warnings.warn(
                f"these are taken as {width} {noun}s; pass bits=True if they are the bits of one, "
                "or else bits=False",
                stacklevel=3,
            )
    if bits:
        return _of_bits(array, width, noun), Form(array.shape[:-1], is_bits=True)
    return _of_integers(array.reshape(-1), width, noun), Form(array.shape, is_bits=False)


def _size(width: int) -> int:
    return next(size for size in (1, 2, 4, 8, 16) if width <= 8 * size)


def _as_array(given: ArrayLike) -> NDArray[Any]:
    if isinstance(given, (str, bytes)):
        raise TypeError(
            "give integers or bits, not text or bytes; convert with int(text, 16), or with "
            "numpy.unpackbits(numpy.frombuffer(data, 'u1'))"
        )
    array = np.asarray(given)
    # NumPy makes floats of a list that is empty, or has integers on both sides of 2^63.
    if array.dtype.kind == "f" and isinstance(given, (list, tuple, range)):
        return np.array(given, dtype=object)
    return array


def _of_bits(array: NDArray[Any], width: int, noun: str) -> Rows:
    if array.shape[-1:] != (width,):
        raise ValueError(
            f"a {noun} is a row of {width} bits, but the shape is {array.shape}; "
            "pass bits=False if each element is a whole one"
        )
    is_bit = (array == 0) | (array == 1)
    if not np.all(is_bit):
        raise ValueError(
            f"{array[~is_bit].tolist()[0]!r} is no bit; give zeros and ones, or pass bits=False "
            f"if each element is a whole {noun}"
        )
    padded = np.zeros((array.size // width, 8 * _size(width)), np.uint8)
    padded[:, width - 1 :: -1] = array.reshape(-1, width)
    return np.packbits(padded.reshape(-1), bitorder="little").reshape(-1, _size(width))


def _of_integers(array: NDArray[Any], width: int, noun: str) -> Rows:
    if array.dtype == object:
        array = np.array([operator.index(value) for value in array], dtype=object)
    elif array.dtype.kind not in "iu" and array.size:
        raise TypeError(f"a {noun} is an integer, not {array.dtype}; soft values go to decode_soft")
    if array.size and not _fits(array, width):
        index = next(index for index, value in enumerate(array.tolist()) if value >> width)
        raise ValueError(
            f"{noun} {index} is {int(array[index]):#x}; give one from 0 to {(1 << width) - 1:#x}"
        )
    if array.dtype == object:
        halves = np.stack([array & (1 << 64) - 1, array >> 64], axis=-1)
        return halves.astype("<u8").view(np.uint8)
    little = np.ascontiguousarray(array, array.dtype.newbyteorder("<"))
    return little.view(np.uint8).reshape(-1, little.itemsize)


def _fits(array: NDArray[Any], width: int) -> bool:
    if array.dtype.kind == "i":
        # Read as unsigned, a negative number is too large as well, so one pass finds both.
        unsigned = array.view(array.dtype.str.replace("i", "u"))
        return _fits(unsigned, min(width, 8 * array.itemsize - 1))
    return int(array.max()) >> width == 0 and (array.dtype != object or array.min() >= 0)
