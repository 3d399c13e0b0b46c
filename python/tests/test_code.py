"""Choosing a code, and generating for it."""

import filecmp
import json
import pickle
import subprocess
import sys

import pytest

import qrfec
from qrfec import Code

# Teletext's Hamming 8/4, in which 9 is sent as 0xc7.
ROWS = [0xC5, 0x71, 0x5C, 0x17]


def test_keywords_choose_the_variants():
    code = Code(17, generator=0x139, extended=True, shorten=2)
    assert (code.n, code.k, code.d, code.t, code.encode(0x7F)) == (16, 7, 6, 2, 0xFE5B)
    assert code == Code("dmr-qr16") != Code("17,9,5")


def test_a_matrix_is_a_file_or_integers_or_bits(tmp_path):
    bits = [[int(bit) for bit in f"{row:08b}"] for row in ROWS]
    (tmp_path / "rows").write_text("c5\n71\n5c\n17\n")
    for matrix in (ROWS, bits, tmp_path / "rows", str(tmp_path / "rows")):
        code = Code(matrix=matrix, mask=0x15)
        assert (code.matrix, code.mask, code.encode(9)) == (ROWS, 0x15, 0xC7)


def test_a_parity_check_matrix_gives_its_code_and_is_refused_as_a_generator():
    checks = [[1, 1, 1, 0, 1, 0, 0], [0, 1, 1, 1, 0, 1, 0], [1, 1, 0, 1, 0, 0, 1]]
    assert Code(parity_check=checks) == Code(parity_check=[0x74, 0x3A, 0x69]) == Code("hamming7")
    with pytest.raises(ValueError, match=r"parity_check.*matrix_as_is"):
        Code(matrix=checks)
    assert Code(matrix=checks, matrix_as_is=True).k == 3


def test_the_longest_matrix_is_taken_as_bits():
    bits = [[int(bit) for bit in f"{row:0128b}"] for row in Code(128).matrix]
    assert Code(matrix=bits) == Code(128)


def test_repr_and_pickle_give_the_same_code():
    for code in (Code("dmr-qr16", mask=5), Code("gomspace"), Code(matrix=ROWS[::-1], mask=1)):
        for copy in (eval(repr(code), {"qrfec": qrfec}), pickle.loads(pickle.dumps(code))):
            assert (copy.matrix, copy.mask) == (code.matrix, code.mask)


@pytest.mark.parametrize(
    ("keywords", "error", "phrase"),
    [
        ({}, TypeError, "either"),
        ({"code": 7, "matrix": ROWS}, TypeError, "either"),
        ({"code": 25}, ValueError, "no supported QR code"),
        ({"code": 7, "generator": 5}, ValueError, "0xb or 0xd"),
        ({"code": 7, "shorten": -1}, ValueError, "from 0 up"),
        ({"code": 7, "mask": 0x80}, ValueError, "mask"),
        ({"code": 7, "mask": -1}, ValueError, "mask"),
        ({"matrix": [0x70, 0x0F]}, ValueError, r"\(7,2,3\)"),
        ({"matrix": [[1, 0], [1]]}, ValueError, "k rows of n bits"),
        ({"matrix": "missing.txt"}, FileNotFoundError, "missing.txt"),
    ],
)
def test_a_bad_code_is_refused_with_the_cause(keywords, error, phrase):
    with pytest.raises(error, match=phrase):
        Code(**keywords)


def test_generate_writes_what_the_command_does(tmp_path):
    options = {"lang": "vhdl", "parallel": 2, "fixed_latency": True, "latency": None}
    report = Code("gomspace").generate(tmp_path / "module", **options)
    command = (
        "generate --code gomspace --lang vhdl --parallel 2 --fixed-latency --json --out command"
    )
    printed = subprocess.check_output(
        [sys.executable, "-m", "qrfec", *command.split()], cwd=tmp_path
    )
    assert report == json.loads(printed)
    assert filecmp.cmp(
        *(tmp_path / folder / "qrfec.manifest" for folder in ("module", "command")), False
    )


def test_generate_raises_and_leaves_the_folder_alone(tmp_path):
    (tmp_path / "README.md").write_text("mine")
    for options, error, phrase in [
        ({}, ValueError, "not written by qrfec"),
        ({"arch": "fast"}, ValueError, "no architecture"),
        ({"paralel": 2}, ValueError, "parallel"),
        ({"extended": True}, TypeError, "Code"),
    ]:
        with pytest.raises(error, match=phrase):
            Code(7).generate(tmp_path, **options)
    assert [path.name for path in tmp_path.iterdir()] == ["README.md"]


def test_a_limit_on_corrections_holds_in_decode_in_copies_and_in_cores(tmp_path):
    code = Code("golay24", max_errors=1)
    assert [code.decode(word) for word in (0xD7880E, 0xD7880C)] == [(0xD78, 1), (0xD78, -1)]
    assert (code.t, code.d) == (1, 8)
    assert eval(repr(code), {"qrfec": qrfec}) == pickle.loads(pickle.dumps(code)) == code
    assert code != Code("golay24")
    code.generate(tmp_path, interface="plain")
    sheet = (tmp_path / "README.md").read_text()
    assert "| errors always detected | 6 |" in sheet and "`out_uncorrectable`" in sheet
    with pytest.raises(ValueError, match="for hard decisions"):
        code.decode_soft([1.0] * 24)
    with pytest.raises(ValueError, match="from 0 to 3"):
        Code("golay24", max_errors=4)
