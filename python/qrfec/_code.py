"""A code, with all that can be done with it."""

import json
import os
import sys
from collections.abc import Callable
from functools import cache, partial
from typing import Any, Literal, TypeAlias, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native, _values, _words

Emit: TypeAlias = Literal["message", "codeword", "error"]
Integer: TypeAlias = int | np.integer[Any]
Path: TypeAlias = str | os.PathLike[str]

_OF_THE_CODE = (
    "code",
    "matrix",
    "parity_check",
    "matrix_as_is",
    "generator",
    "extended",
    "shorten",
    "mask",
    "max_errors",
)


class Code:
    """A binary quadratic residue code, as the options of the `qrfec` command choose it.

    Args:
        code: A length (`41`), a triple (`"41,21,9"`) or a preset (`"golay24"`).
        matrix: A generator matrix in place of `code`, the highest message bit's row first: a file,
            a list of integers, or k rows of n bits.
        parity_check: A parity-check matrix in place of `code`, in the same forms or as an alist.
            The message lies in the highest bits that can hold it.
        matrix_as_is: Takes `matrix` or `parity_check` as it is, although it looks like the other.
        generator: One of the length's two generator polynomials.
        extended: Appends an even overall parity bit as the lowest bit.
        shorten: So many of the top message bits are zero and not sent.
        mask: Is XORed onto every codeword.
        max_errors: From 0 to t. `decode` and the cores correct no more errors than this, and so
            detect more.

    Messages and words come in three forms, and results have the form that came in:

    - An integer.
    - A one-dimensional array or list of integers. Results have the narrowest unsigned type that
      holds them, and above 64 bits the type `object`, with Python's integers.
    - A bit matrix, with a row for each word and the highest bit first. An array of two or more
      dimensions, or of booleans, is taken as one. `bits=True` or `bits=False` overrules that.

    Bad input raises `ValueError` or `TypeError`, and a file that fails `OSError`. The work is done
    without the GIL, and threads may share a code.
    """

    def __init__(
        self,
        code: str | int | None = None,
        *,
        matrix: Path | ArrayLike | None = None,
        parity_check: Path | ArrayLike | None = None,
        matrix_as_is: bool = False,
        generator: int | None = None,
        extended: bool = False,
        shorten: int | None = None,
        mask: int | None = None,
        max_errors: int | None = None,
    ) -> None:
        if sum(given is not None for given in (code, matrix, parity_check)) != 1:
            raise TypeError("give either a code, such as 'golay24', a matrix or a parity_check")
        _values.check_unsigned(generator=generator, shorten=shorten, max_errors=max_errors)
        rows = parity_check if matrix is None else matrix
        if rows is None:
            plain = _native.Code.named(str(code))
        else:
            try:
                plain = _native.Code.from_matrix(_file_or_rows(rows), matrix is None, matrix_as_is)
            except ValueError as error:
                raise ValueError(_with_keywords(str(error))) from None
        self._native = plain.varied(
            generator, extended, shorten, hex(mask) if mask else None, max_errors
        )
        self._n, self._k, self._d, self._t = self._native.parameters()
        self._hard = cache(partial(_native.HardDecoder, self._native))
        self._soft = cache(partial(_native.SoftDecoder, self._native))

    @property
    def n(self) -> int:
        """The bits in a word."""
        return self._n

    @property
    def k(self) -> int:
        """The bits in a message."""
        return self._k

    @property
    def d(self) -> int:
        """The minimum distance, before any shortening."""
        return self._d

    @property
    def t(self) -> int:
        """The errors that hard decisions correct in a word, under any `max_errors`."""
        return self._t

    @property
    def matrix(self) -> list[int]:
        """The codeword of each message bit, the highest first, without the mask."""
        return self._native.matrix()

    @property
    def mask(self) -> int:
        """What is XORed onto every codeword."""
        return self._native.mask()

    @property
    def options(self) -> str:
        """The options of the `qrfec` command that select this code."""
        return self._native.options()

    @overload
    def encode(self, messages: Integer, *, bits: None = None) -> int: ...
    @overload
    def encode(self, messages: ArrayLike, *, bits: bool | None = None) -> NDArray[Any]: ...
    def encode(self, messages: ArrayLike, *, bits: bool | None = None) -> Any:
        """The codeword of each message.

        >>> Code("hamming7").encode([[1, 0, 0, 1]])
        array([[1, 0, 0, 1, 1, 1, 0]], dtype=uint8)
        """
        rows, form = _words.read(messages, self.k, "message", bits)
        words = _words.empty_rows(len(rows), self.n)
        self._native.encode(rows, words)
        return form.words(words, self.n)

    @overload
    def decode(
        self, words: Integer, *, emit: Emit = ..., algorithm: str | None = None, bits: None = None
    ) -> tuple[int, int]: ...
    @overload
    def decode(
        self,
        words: ArrayLike,
        *,
        emit: Emit = ...,
        algorithm: str | None = None,
        bits: bool | None = None,
    ) -> tuple[NDArray[Any], NDArray[np.int8]]: ...
    def decode(
        self,
        words: ArrayLike,
        *,
        emit: Emit = "message",
        algorithm: str | None = None,
        bits: bool | None = None,
    ) -> tuple[Any, Any]:
        """The message of each word, and the number of bits that were wrong.

        A count of -1 means uncorrectable; the message is then the received message bits. `emit`
        puts the codeword or the error in the message's place. Every `algorithm` gives the same
        answers, and the default is the fastest.

        >>> Code("golay24").decode([0xD78808, 0xD78800])
        (array([3448, 3448], dtype=uint16), array([ 3, -1], dtype=int8))
        """
        rows, form = _words.read(words, self.n, "word", bits)
        return self._answers(partial(self._hard(algorithm).decode, rows), len(rows), form, emit)

    def decode_soft(
        self,
        values: ArrayLike,
        *,
        order: int | None = None,
        soft_bits: int | None = None,
        candidates: int | None = None,
        min_confidence: float | None = None,
        scale: float | None = None,
        emit: Emit = "message",
        bits: bool = False,
    ) -> tuple[Any, Any]:
        """The likeliest message that is found for each word, and the hard decisions changed.

        Args:
            values: Rows of n log-likelihood ratios: the highest bit's first, positive meaning 0,
                and zero an erasure. One row by itself gives integers in place of arrays.
            order: The effort, as `--order` of `qrfec decode`.
            soft_bits: From 2 to 8. Gives the very answers of that soft core, on the values as
                `quantize` rounds them.
            candidates: With `soft_bits`, the most codewords that are weighed for a word.
            min_confidence: A word whose answer has fewer bits of confidence is flagged as
                uncorrectable, and gives its likeliest message.
            scale: See `quantize`.
            emit: Puts the codeword or the error in the message's place.
            bits: Gives a bit matrix in place of integers.

        >>> Code("hamming7").decode_soft([-0.4, 3, 2.5, -0.2, 4, 3.5, 2])
        (0, 2)
        """
        _values.check_unsigned(order=order, soft_bits=soft_bits, candidates=candidates)
        _values.check_scale(scale, soft_bits)
        array = _values.read(values, self.n)
        decoder = self._soft(soft_bits, order, candidates, min_confidence)
        decode = partial(decoder.decode, array.reshape(-1), scale)
        form = _words.Form(array.shape[:-1], is_bits=bits)
        return self._answers(decode, array.size // self.n, form, emit)

    def quantize(
        self, values: ArrayLike, soft_bits: int, *, scale: float | None = None
    ) -> NDArray[np.int8]:
        """Rows of n values as a soft core takes them: times `scale`, rounded, and clipped.

        Without a scale, a row of whole numbers that fit stays as it is, and any other row's median
        magnitude becomes half of full scale.

        >>> Code("hamming7").quantize([0.1, -0.9, 5, -5, 1, 1, 1], 4, scale=4)
        array([ 0, -4,  7, -8,  4,  4,  4], dtype=int8)
        """
        _values.check_unsigned(soft_bits=soft_bits)
        _values.check_scale(scale, soft_bits)
        array = _values.read(values, self.n)
        quantized = np.empty(array.shape, np.int8)
        decoder = self._soft(soft_bits, None, None, None)
        decoder.quantize(array.reshape(-1), scale, quantized.reshape(-1))
        return quantized

    def generate(self, out: Path, **options: str | float | bool | None) -> dict[str, Any]:
        """Writes a package into the folder `out`, and gives the report of `qrfec generate --json`.

        The keywords are that command's options, with `_` for `-`: `lang="vhdl"`, `arch="trap"`,
        `parallel=4`, `name="link"`, `soft_bits=4`, `fixed_latency=True` and so on.
        """
        for keyword in options:
            if keyword in _OF_THE_CODE:
                raise TypeError(f"{keyword} belongs to the code; pass it to Code()")
        given = {
            keyword: str(value)
            for keyword, value in options.items()
            if value is not None and value is not False
        }
        text, hint = _native.generate(self._native, os.fspath(out), given)
        if hint is not None:
            print(f"note: {hint}", file=sys.stderr)
        report: dict[str, Any] = json.loads(text)
        return report

    def _answers(
        self, decode: Callable[[str, Any], None], count: int, form: _words.Form, emit: Emit
    ) -> tuple[Any, Any]:
        width = self._native.width_of(emit)
        emitted, errors = _words.empty_rows(count, width), np.empty(count, np.int8)
        decode(emit, (emitted, errors))
        return form.words(emitted, width), form.numbers(errors)

    def _keywords(self) -> dict[str, Any]:
        """Those that make this code again."""
        parsers: dict[str, Callable[[str], Any]] = {
            "generator": partial(int, base=16),
            "mask": partial(int, base=16),
            "shorten": int,
            "max-errors": int,
            "extended": lambda _: True,
            "matrix-as-is": lambda _: True,
        }
        pairs = (option.strip().partition(" ") for option in self.options.split("--")[1:])
        return {name.replace("-", "_"): parsers.get(name, str)(value) for name, _, value in pairs}

    def __repr__(self) -> str:
        keywords = (
            f"{name}={hex(value) if name in ('generator', 'mask') else repr(value)}"
            for name, value in self._keywords().items()
        )
        return f"qrfec.Code({', '.join(keywords).removeprefix('code=')})"

    def __reduce__(self) -> tuple[Callable[[], "Code"], tuple[()]]:
        return partial(Code, **self._keywords()), ()

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Code) and self.options == other.options

    def __hash__(self) -> int:
        return hash(self.options)


def _file_or_rows(matrix: Path | ArrayLike) -> Path:
    """What `--matrix` takes."""
    if isinstance(matrix, (str, os.PathLike)):
        return matrix
    rows = np.array(matrix, dtype=object)
    if rows.ndim == 2 and rows.size and np.all((rows == 0) | (rows == 1)):
        return ",".join("0b" + "".join(str(int(bit)) for bit in row) for row in rows)
    if rows.ndim == 1 and rows.size and all(_is_row(row) for row in rows):
        return ",".join(hex(row) for row in rows)
    raise ValueError("a matrix is a file, a list of integers from 0 up, or k rows of n bits")


def _is_row(row: object) -> bool:
    return isinstance(row, (int, np.integer)) and int(row) >= 0


def _with_keywords(message: str) -> str:
    """Returns a message about a matrix, with our keywords in place of the command's options."""
    return (
        message.replace("as --parity-check", "as parity_check=")
        .replace("as --matrix", "as matrix=")
        .replace("--matrix-as-is", "matrix_as_is=True")
    )
