"""cocotb and cocotbext-axi send frames through encoder, error injector and decoder.

Run it in a generated package named `link`, with the word length, message length and t as arguments.
"""

import os
import random
import sys
from pathlib import Path

import cocotb
from cocotb.clock import Clock
from cocotb.triggers import ClockCycles, RisingEdge
from cocotb_tools.check_results import get_results
from cocotb_tools.runner import get_runner
from cocotbext.axi import AxiStreamBus, AxiStreamSink, AxiStreamSource


def pauses():
    while True:
        yield random.random() < 0.4


async def inject_errors(dut, n, t, weights):
    while True:
        weight = random.randint(0, t)
        dut.error.value = sum(1 << bit for bit in random.sample(range(n), weight))
        await RisingEdge(dut.clk)
        if dut.error_used.value == 1:
            weights.append(weight)


@cocotb.test(timeout_time=10, timeout_unit="ms")
async def frames_arrive_whole_with_their_error_counts(dut):
    n, k, t = map(int, os.environ["CODE"].split())
    dut.rst.value = 1
    dut.s_axis_tvalid.value = 0
    Clock(dut.clk, 10, unit="ns").start()
    await ClockCycles(dut.clk, 2)
    source = AxiStreamSource(AxiStreamBus.from_prefix(dut, "s_axis"), dut.clk, byte_lanes=1)
    sink = AxiStreamSink(AxiStreamBus.from_prefix(dut, "m_axis"), dut.clk, byte_lanes=1)
    source.set_pause_generator(pauses())
    sink.set_pause_generator(pauses())
    dut.rst.value = 0
    weights = []
    cocotb.start_soon(inject_errors(dut, n, t, weights))

    frames = [[random.getrandbits(k) for _ in range(random.randint(1, 8))] for _ in range(12)]
    for frame in frames:
        await source.send(frame)
    statuses = []
    for frame in frames:
        received = await sink.recv(compact=False)
        assert list(received.tdata) == frame
        statuses += received.tuser
    assert statuses == [2 * weight for weight in weights]
    assert max(weights) == t


if __name__ == "__main__":
    runner = get_runner("icarus")
    runner.build(
        sources=[*Path("rtl").glob("*.v"), "example/link_example.v"], hdl_toplevel="link_example"
    )
    results = runner.test(
        "axi_link", "link_example", seed=1, extra_env={"CODE": " ".join(sys.argv[1:])}
    )
    assert get_results(results) == (1, 0)
