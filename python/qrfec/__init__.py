"""Encoders, decoders and FPGA cores for the binary quadratic residue codes of length 7 to 127.

>>> code = Code("golay24")
>>> hex(code.encode(0xD78))
'0xd7880f'
>>> code.decode(0xD78808)
(3448, 3)
"""

from ._code import Code
from ._link import Frame, Link, Receiver
from ._native import VERSION

__all__ = ["Code", "Frame", "Link", "Receiver"]
__version__: str = VERSION
