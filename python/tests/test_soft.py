import subprocess
import sys

import numpy as np
import pytest

from qrfec import Code


def noisy(code, count):
    generator = np.random.default_rng(1)
    sent = code.encode(generator.integers(2, size=(count, code.k)))
    return (1.0 - 2.0 * sent + generator.normal(scale=0.8, size=sent.shape)).astype(np.float32)


def test_at_full_order_it_finds_what_a_search_of_all_codewords_does():
    code = Code("dmr-qr16")
    values = noisy(code, 600)
    codewords = code.encode(np.unpackbits(np.arange(128, dtype="u1")[:, None], axis=1)[:, 1:])
    likeliest = np.argmax(values @ (1.0 - 2.0 * codewords).T, axis=1)
    messages, changed = code.decode_soft(values, order=code.k)
    assert np.array_equal(messages, likeliest)
    assert np.array_equal(changed, (codewords[likeliest] != (values < 0)).sum(axis=1))
    as_bits, _ = code.decode_soft(values, order=code.k, emit="codeword", bits=True)
    assert np.array_equal(as_bits, codewords[likeliest])


@pytest.mark.parametrize("scale", [None, 2.5])
def test_the_bit_true_model_gives_the_answers_of_the_command(scale):
    code = Code("golay24")
    values = noisy(code, 200)
    options = ["decode", "--code=golay24", "--soft-bits=3", "--order=1", "--input-format=f32"]
    options += ["--soft-scale", str(scale)] if scale else []
    printed = subprocess.check_output(
        [sys.executable, "-m", "qrfec", *options], input=values.tobytes()
    )
    for answers in (
        code.decode_soft(values, soft_bits=3, order=1, scale=scale),
        code.decode_soft(code.quantize(values, 3, scale=scale), soft_bits=3, order=1),
    ):
        assert printed.decode().splitlines() == [
            f"{m:03x} {e}" for m, e in zip(*answers, strict=True)
        ]


@pytest.mark.parametrize("options", [{}, {"soft_bits": 4, "candidates": 500}])
def test_noise_is_flagged_only_with_a_least_confidence(options):
    code = Code(128)
    values = np.random.default_rng(1).normal(size=(20, 128))
    values[0] = -1.0
    messages, counts = code.decode_soft(values, **options)
    flagged_messages, flagged_counts = code.decode_soft(values, min_confidence=6, **options)
    assert np.array_equal(messages, flagged_messages)
    assert counts.min() == 0
    assert flagged_counts.tolist() == [0] + [-1] * 19


def test_wide_words_and_any_order_in_memory_are_decoded():
    code = Code(72)
    values = np.asfortranarray(np.full((3, 72), -1.0))
    values[1, 5] = 0.1
    words, changed = code.decode_soft(values, emit="codeword")
    assert (words.tolist(), changed.tolist()) == ([(1 << 72) - 1] * 3, [0, 1, 0])


@pytest.mark.parametrize(
    ("values", "options", "error", "phrase"),
    [
        (np.ones(14), {}, ValueError, "reshape"),
        (np.full(7, np.nan), {"soft_bits": 4}, ValueError, "NaN"),
        (np.ones(7, "u1"), {}, TypeError, "127.5"),
        (np.ones(7, complex), {}, TypeError, "real"),
        (np.ones(7), {"soft_bits": 9}, ValueError, "2 to 8"),
        (np.ones(7), {"order": -1}, ValueError, "from 0 up"),
        (np.ones(7), {"candidates": 20}, ValueError, "soft.bits"),
        (np.ones(7), {"min_confidence": -1}, ValueError, "0 to 64"),
        (np.ones(7), {"scale": 2}, ValueError, "soft_bits too"),
        (np.ones(7), {"scale": 0, "soft_bits": 4}, ValueError, "above 0"),
    ],
)
def test_bad_values_are_refused_with_the_cause(values, options, error, phrase):
    with pytest.raises(error, match=phrase):
        Code(7).decode_soft(values, **options)
