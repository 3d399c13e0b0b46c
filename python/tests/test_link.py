"""Frames, against the format as the manual states it, and against the simulated transmitter."""

import binascii
import pickle
import subprocess
import zlib

import numpy as np
import pytest

import qrfec


def reflected(value, bits):
    return int(f"{value:0{bits}b}"[::-1], 2)


def frame_by_the_manual(code, payload, crc, sync):
    """The CRCs are those of Python's library. That of zlib is the same one, reflected."""
    if crc == 16:
        check = binascii.crc_hqx(payload, 0xFFFF)
    else:
        check = reflected(zlib.crc32(bytes(reflected(byte, 8) for byte in payload)), 32)
    bits = np.unpackbits(np.frombuffer(payload + check.to_bytes(crc // 8, "big"), np.uint8))
    body = code.encode(np.pad(bits, (0, -len(bits) % code.k)).reshape(-1, code.k)).T.reshape(-1)
    scrambler = [1] * 8
    while len(scrambler) < len(body):
        scrambler.append(scrambler[-1] ^ scrambler[-3] ^ scrambler[-5] ^ scrambler[-8])
    assert np.packbits(scrambler[:40]).tobytes().hex() == "ff480ec09a"
    return [int(bit) for bit in f"{int(sync, 16):0{4 * len(sync)}b}"] + list(body ^ scrambler)


@pytest.mark.parametrize(
    ("name", "size", "crc", "sync"),
    [
        ("golay24", 8, 32, "034776c7272895b0"),
        ("gomspace", 256, 16, "1acffc1d"),
        ("7", 1, 16, "0b5"),
        ("127", 9, 32, "0123456789abcdef5555333311110000"),
    ],
)
def test_a_frame_is_what_the_manual_says(name, size, crc, sync):
    link = qrfec.Link(name, size, crc=crc, sync=sync)
    payload = np.random.default_rng(1).bytes(size)
    assert list(link.encode(payload)) == frame_by_the_manual(link.code, payload, crc, sync)
    assert pickle.loads(pickle.dumps(link)).options == eval(repr(link)).options == link.options


def test_payloads_and_streams_come_as_bytes_and_as_arrays():
    link = qrfec.Link(qrfec.Code(23), 2)
    frames = link.encode([b"ab", b"cd"])
    assert frames.shape == (2, link.length)
    assert np.array_equal(frames, link.encode(np.array([[97, 98], [99, 100]])))
    expected = [qrfec.Frame(b"ab", 0, 0, False), qrfec.Frame(b"cd", 0, link.length, False)]
    for stream in (frames, frames.astype(bool), list(frames.flat), np.packbits(frames).tobytes()):
        assert link.decode(stream) == expected
    assert [frame.is_inverted for frame in link.decode(1 - frames)] == [True, True]


def test_a_soft_receiver_takes_a_noisy_stream_in_pieces_and_counts_its_frames():
    link, random = qrfec.Link(104, 8), np.random.default_rng(1)
    payloads = [random.bytes(8) for _ in range(20)]
    symbols = 1 - 2.0 * link.encode(payloads)
    symbols[5, 64:] = 0
    stream = (symbols + 0.65 * random.standard_normal(symbols.shape)).reshape(-1)[:-1]
    receiver = link.soft_receiver(soft_bits=4, scale=4)
    found = [frame for piece in np.array_split(stream, 77) for frame in receiver.push(piece)]
    assert [frame.payload for frame in found] == payloads[:5] + payloads[6:19]
    assert (receiver.good, receiver.dropped, receiver.pending) == (18, 1, 1)
    assert found == link.decode_soft(stream, soft_bits=4, scale=4)
    assert len(link.decode(stream < 0)) < 18 == len(link.decode_soft(stream))


def test_python_takes_the_frames_of_the_simulated_transmitter(tmp_path):
    link = qrfec.Link(104, 8)
    link.code.generate(tmp_path, frame=8, name="radio")
    (tmp_path / "send.v").write_text("""
        module send;
            reg clk = 0, rst = 1;
            reg [127:0] text = "from the FPGA...";
            wire ready, valid;
            wire [7:0] symbol;
            radio_transmitter transmitter (
                .clk(clk), .rst(rst), .s_axis_tdata(text[127:120]), .s_axis_tvalid(text != 0),
                .s_axis_tready(ready), .m_axis_tdata(symbol), .m_axis_tvalid(valid),
                .m_axis_tready(1'b1), .m_axis_tlast());
            always @(posedge clk) begin
                rst <= 0;
                if (!rst && ready) text <= text << 8;
                if (!rst) $write("%b", valid && symbol[0]);
            end
            initial repeat (2400) #1 clk = !clk;
        endmodule""")
    run = "iverilog -s send -f radio.f send.v && vvp a.out"
    printed = subprocess.run(run, shell=True, cwd=tmp_path, check=True, capture_output=True).stdout
    found = link.decode([digit == ord("1") for digit in printed])
    assert b"".join(frame.payload for frame in found) == b"from the FPGA..."


@pytest.mark.parametrize(
    ("call", "error", "cause"),
    [
        (lambda link: qrfec.Link(7, 257), ValueError, "from 1 to 256"),
        (lambda link: qrfec.Link(7, -1), ValueError, "from 0 up"),
        (lambda link: qrfec.Link(7, 1, crc=8), ValueError, "16 or 32"),
        (lambda link: qrfec.Link(7, 1, sync=0x1ACF), TypeError, "hex digits"),
        (lambda link: link.encode(b"abc"), ValueError, "a payload has 2 bytes"),
        (lambda link: link.encode([b"ab", b"c"]), ValueError, "differ in length"),
        (lambda link: link.encode([1, 256]), ValueError, "no byte"),
        (lambda link: link.encode("ab"), TypeError, "bytes or whole numbers"),
        (lambda link: link.decode([0.5, -1]), ValueError, "decode_soft"),
        (lambda link: link.decode(np.array([3, 71], np.uint8)), ValueError, "as bytes"),
        (lambda link: link.decode_soft([np.nan]), ValueError, "NaN"),
        (lambda link: link.decode_soft([1.0], scale=2), ValueError, "soft_bits"),
    ],
)
def test_bad_input_is_refused(call, error, cause):
    with pytest.raises(error, match=cause):
        call(qrfec.Link(7, 2))
