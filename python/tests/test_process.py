"""Threads, Ctrl-C and the command."""

import signal
import subprocess
import sys

# It would run for days. The second thread can speak only if the decoder has let go of the GIL.
ENDLESS = """
import sys, threading, numpy, qrfec
code = qrfec.Code(103)
code.generate("core")
words = numpy.broadcast_to(numpy.uint64(0x5A5A_1234_5678_9ABC), 1_000_000).copy()
decoder = code._hard("bm")
rows, answers = words.view("u1").reshape(-1, 8), (numpy.empty((len(words), 8), "u1"), numpy.empty(len(words), "i1"))
sys.setswitchinterval(1e6)
inside = threading.Event()
threading.Thread(target=lambda: inside.wait() and print("running", flush=True)).start()
try:
    inside.set()
    decoder.decode(rows, "message", answers)
except KeyboardInterrupt:
    print("caught")
"""


def interrupted(arguments, first_line, folder, feed=""):
    # A background job would ignore Ctrl-C, and a failure must not leave it running.
    limits = ["env", "--default-signal=INT", "prlimit", "--cpu=300"]
    with subprocess.Popen(
        [*limits, sys.executable, *arguments],
        cwd=folder,
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        text=True,
    ) as process:
        process.stdin.write(feed)
        process.stdin.flush()
        assert process.stdout.readline() == first_line
        process.send_signal(signal.SIGINT)
        return process.stdout.read(), process.wait()


def test_a_long_call_lets_other_threads_run_and_ends_with_keyboard_interrupt(tmp_path):
    assert interrupted(["-c", ENDLESS], "running\n", tmp_path) == ("caught\n", 0)


def test_the_first_array_runs_no_python_code_that_ctrl_c_could_stop(tmp_path):
    first_call = """
import sys, numpy, qrfec
decoder, rows = qrfec.Code(7)._hard("table"), numpy.zeros((1, 1), "u1")
answers, calls = (rows.copy(), numpy.empty(1, "i1")), []
sys.setprofile(lambda frame, event, _: event == "call" and calls.append(frame.f_code.co_name))
decoder.decode(rows, "message", answers)
sys.exit(str(calls) if calls else 0)
"""
    subprocess.run([sys.executable, "-c", first_call], cwd=tmp_path, check=True)


def test_ctrl_c_ends_a_command_that_waits_for_input(tmp_path):
    arguments = ["-m", "qrfec", "decode", "--code", "golay24"]
    assert interrupted(arguments, "d78 3\n", tmp_path, "d78808\n") == ("", -signal.SIGINT)


def test_the_command_has_its_exit_statuses_and_its_last_bytes(tmp_path):
    def run(options):
        command = [sys.executable, "-m", "qrfec", *options.split()]
        done = subprocess.run(
            command, input=b"d78\n", capture_output=True, cwd=tmp_path, check=False
        )
        return done.returncode, done.stdout

    assert run("encode --code golay24 --output-format raw") == (0, b"\xd7\x88\x0f")
    assert run("encode --code 7")[0] == run("encode")[0] == 2
    stuck = "--stuck engine.solver.multiplier.product[3]=0"
    assert run(f"sim --code 17 --arch euclid --exhaustive {stuck}")[0] == 1
