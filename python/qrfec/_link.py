"""Frames, which carry payloads through an endless stream of symbols."""

from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native, _values
from ._code import Code

Bytes: TypeAlias = bytes | bytearray | memoryview


class Frame(NamedTuple):
    """A frame whose CRC is right."""

    payload: bytes
    corrected: int
    """The bits that were corrected in all its words."""
    position: int
    """The symbols of the stream before its sync word."""
    is_inverted: bool


class Receiver:
    """Takes a stream in pieces of any size, in constant memory. `Link` makes one.

    Attributes:
        good: The frames that it has given so far.
        dropped: The frames whose sync word it has found, and whose CRC was wrong.
    """

    def __init__(
        self, native: _native.FrameReceiver, read: Callable[[Any], NDArray[np.float32]]
    ) -> None:
        self._native, self._read = native, read
        self.good = self.dropped = 0

    @property
    def pending(self) -> int:
        """The frames that have begun and not ended. The end of the stream would cut them off."""
        return len(self._native.cut_off())

    def push(self, symbols: Bytes | ArrayLike) -> list[Frame]:
        """The good frames that end among these next symbols. An array's rows follow each other."""
        found = self._native.push(self._read(symbols).reshape(-1))
        frames = [Frame(*good, position, inverted) for position, inverted, good in found if good]
        self.good += len(frames)
        self.dropped += len(found) - len(frames)
        return frames


class Link:
    """The frames of `--frame`, `--crc` and `--sync`, bit for bit as the cores and the C have them.

    Args:
        code: A `Code`, or its length, triple or preset.
        payload_bytes: From 1 to 256.
        crc: 16 or 32.
        sync: The sync word in hex, with four bits for each digit.

    >>> link = Link("golay24", 5)
    >>> bits = link.encode(b"hello")
    >>> bits[100] ^= 1
    >>> link.decode(bits)
    [Frame(payload=b'hello', corrected=1, position=0, is_inverted=False)]
    """

    def __init__(
        self, code: Code | str | int, payload_bytes: int, *, crc: int = 32, sync: str | None = None
    ) -> None:
        _values.check_unsigned(payload_bytes=payload_bytes)
        if not isinstance(sync, str | None):
            raise TypeError("give sync as a text of hex digits, as those say its length")
        self._code = code if isinstance(code, Code) else Code(code)
        self._payload_bytes, self._crc = payload_bytes, crc
        self._native = _native.FrameFormat(self._code._native, payload_bytes, str(crc), sync)
        self._words, self._length, self._sync = self._native.parameters()

    @property
    def code(self) -> Code:
        """The code of each word."""
        return self._code

    @property
    def payload_bytes(self) -> int:
        """The bytes in a payload."""
        return self._payload_bytes

    @property
    def words(self) -> int:
        """The codewords in a frame."""
        return self._words

    @property
    def length(self) -> int:
        """The symbols in a frame."""
        return self._length

    @property
    def options(self) -> str:
        """The options of the `qrfec` command that select this code and these frames."""
        frames = f"--frame {self.payload_bytes} --crc {self._crc} --sync {self._sync}"
        return f"{self.code.options} {frames}"

    def encode(self, payloads: Bytes | ArrayLike) -> NDArray[np.uint8]:
        """The frame of a payload, as zeros and ones. `numpy.packbits` makes bytes of them.

        A list of payloads, or an array with one in each row, gives a frame in each row.
        """
        array = _read_bytes(payloads)
        if array.shape[-1:] != (self.payload_bytes,):
            raise ValueError(
                f"a payload has {self.payload_bytes} bytes, but the shape is {array.shape}; "
                "fill it up, or split it into a list of payloads"
            )
        rows = array.reshape(-1, self.payload_bytes)
        bits = bytearray().join(self._native.encode(row.tobytes()) for row in rows)
        return np.frombuffer(bits, np.uint8).reshape(*array.shape[:-1], self.length)

    def decode(self, bits: Bytes | ArrayLike) -> list[Frame]:
        """The good frames anywhere in a stream of hard decisions, in either polarity.

        An array holds zeros and ones. `bytes` hold eight bits each, the highest first.
        """
        return self.receiver().push(bits)

    def decode_soft(self, values: ArrayLike, **options: Any) -> list[Frame]:
        """The same for log-likelihood ratios, with the keywords of `soft_receiver`."""
        return self.soft_receiver(**options).push(values)

    def receiver(self) -> Receiver:
        """A receiver of hard decisions, which it takes as `decode` does."""
        return Receiver(self._native.hard_receiver(), _read_bits)

    def soft_receiver(
        self,
        *,
        order: int | None = None,
        soft_bits: int | None = None,
        candidates: int | None = None,
        min_confidence: float | None = None,
        scale: float | None = None,
    ) -> Receiver:
        """A receiver of log-likelihood ratios. The keywords are those of `Code.decode_soft`.

        A word with less than `min_confidence` drops its frame.
        """
        _values.check_unsigned(order=order, soft_bits=soft_bits, candidates=candidates)
        _values.check_scale(scale, soft_bits)
        native = self._native.soft_receiver(soft_bits, order, candidates, min_confidence, scale)
        return Receiver(native, partial(_values.read, n=None))

    def __repr__(self) -> str:
        keywords = f"crc={self._crc}, sync={self._sync!r}"
        return f"qrfec.Link({self.code!r}, {self.payload_bytes}, {keywords})"

    def __reduce__(self) -> tuple[Callable[..., "Link"], tuple[Code, int]]:
        return partial(Link, crc=self._crc, sync=self._sync), (self.code, self.payload_bytes)


def _read_bytes(given: Bytes | ArrayLike) -> NDArray[np.uint8]:
    if isinstance(given, Bytes):
        return np.frombuffer(bytes(given), np.uint8)
    if isinstance(given, list | tuple) and given and all(isinstance(row, Bytes) for row in given):
        if len({len(row) for row in given}) > 1:
            raise ValueError("the payloads differ in length; fill them up to that of the link")
        return np.stack([_read_bytes(row) for row in given])
    array = np.asarray(given)
    if array.dtype.kind not in "iu":
        raise TypeError(f"a payload is bytes or whole numbers, not {array.dtype}")
    if np.any((array < 0) | (array > 255)):
        raise ValueError("a payload holds a number that is no byte; give numbers from 0 to 255")
    return array.astype(np.uint8)


def _read_bits(given: Bytes | ArrayLike) -> NDArray[np.float32]:
    """Hard decisions as ratios."""
    bits = np.unpackbits(_read_bytes(given)) if isinstance(given, Bytes) else np.asarray(given)
    if bits.dtype.kind not in "biuf" or np.any((bits != 0) & (bits != 1)):
        raise ValueError(
            "hard decisions are zeros and ones; give packed bits as bytes, and ratios to decode_soft"
        )
    return np.where(bits, np.float32(-1), np.float32(1))
