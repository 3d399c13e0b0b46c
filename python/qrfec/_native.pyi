from collections.abc import Sequence
from os import PathLike
from typing import TypeAlias, final

import numpy as np
from numpy.typing import NDArray

__all__ = [
    "VERSION",
    "Code",
    "FrameFormat",
    "FrameReceiver",
    "HardDecoder",
    "SoftDecoder",
    "generate",
    "main",
]

_Rows: TypeAlias = NDArray[np.uint8]
_Answers: TypeAlias = tuple[_Rows, NDArray[np.int8]]
_Found: TypeAlias = tuple[int, bool, tuple[bytes, int] | None]

VERSION: str

@final
class Code:
    @staticmethod
    def named(name: str) -> Code: ...
    @staticmethod
    def from_matrix(
        file_or_rows: str | PathLike[str], is_parity_check: bool, matrix_as_is: bool
    ) -> Code: ...
    def varied(
        self,
        generator: int | None,
        extended: bool,
        shorten: int | None,
        mask: str | None,
        max_errors: int | None,
    ) -> Code: ...
    def parameters(self) -> tuple[int, int, int, int]: ...
    def matrix(self) -> list[int]: ...
    def mask(self) -> int: ...
    def options(self) -> str: ...
    def width_of(self, emit: str) -> int: ...
    def encode(self, messages: _Rows, words: _Rows) -> None: ...

@final
class HardDecoder:
    def __new__(cls, code: Code, algorithm: str | None) -> HardDecoder: ...
    def decode(self, words: _Rows, emit: str, answers: _Answers) -> None: ...

@final
class SoftDecoder:
    def __new__(
        cls,
        code: Code,
        soft_bits: int | None,
        order: int | None,
        candidates: int | None,
        min_confidence: float | None,
    ) -> SoftDecoder: ...
    def decode(
        self, values: NDArray[np.float32], scale: float | None, emit: str, answers: _Answers
    ) -> None: ...
    def quantize(
        self, values: NDArray[np.float32], scale: float | None, quantized: NDArray[np.int8]
    ) -> None: ...

@final
class FrameFormat:
    def __new__(cls, code: Code, payload_bytes: int, crc: str, sync: str | None) -> FrameFormat: ...
    def parameters(self) -> tuple[int, int, str]: ...
    def encode(self, payload: bytes) -> bytes: ...
    def hard_receiver(self) -> FrameReceiver: ...
    def soft_receiver(
        self,
        soft_bits: int | None,
        order: int | None,
        candidates: int | None,
        min_confidence: float | None,
        scale: float | None,
    ) -> FrameReceiver: ...

@final
class FrameReceiver:
    def push(self, ratios: NDArray[np.float32]) -> list[_Found]: ...
    def cut_off(self) -> list[_Found]: ...

def generate(code: Code, out: str, keywords: dict[str, str]) -> tuple[str, str | None]: ...
def main(arguments: Sequence[str]) -> int: ...
