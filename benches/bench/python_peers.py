"""Times one decoder on random codewords with t errors, and prints nanoseconds for a word.

Usage: python_peers.py CODE WORDS integers|bits|komm|galois
"""

import sys
import time
from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

import qrfec

Array: TypeAlias = NDArray[Any]
Step: TypeAlias = Callable[[Array], Array]

SECONDS = 0.7


def coder(code: qrfec.Code, kind: str) -> tuple[Step, Step]:
    """An encoder and a decoder. Each peer has its own order of bits."""
    if kind == "komm":
        import komm

        theirs = komm.GolayCode(extended=True) if code.n == 24 else komm.HammingCode(3)
        return theirs.encode, komm.SyndromeTableDecoder(theirs).decode
    if kind == "galois":
        import galois

        bch = galois.BCH(code.n, code.k)
        return lambda messages: np.array(bch.encode(messages)), bch.decode
    return code.encode, lambda words: code.decode(words)[0]


def as_integers(bits: Array) -> Array:
    width = bits.shape[1]
    numbers = bits @ (np.uint64(1) << np.arange(width, dtype=np.uint64)[::-1])
    return np.asarray(numbers, np.min_scalar_type((1 << width) - 1))


def nanoseconds(code: qrfec.Code, count: int, kind: str) -> float:
    generator, (encode, decode) = np.random.default_rng(1), coder(code, kind)
    messages = generator.integers(2, size=(count, code.k), dtype=np.uint8)
    errors = generator.permuted(np.tile(np.arange(code.n) < code.t, (count, 1)), axis=1)
    words = encode(messages) ^ errors
    if kind == "integers":
        messages, words = as_integers(messages), as_integers(words)
    # This first call also builds tables, and lets galois compile.
    assert np.array_equal(decode(words), messages)
    passes: list[float] = []
    while sum(passes) < SECONDS:
        started = time.perf_counter()
        decode(words)
        passes.append(time.perf_counter() - started)
    return 1e9 * min(passes) / count


if __name__ == "__main__":
    print(nanoseconds(qrfec.Code(sys.argv[1]), int(sys.argv[2]), sys.argv[3]))
