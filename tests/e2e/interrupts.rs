//! Ctrl-C, SIGTERM and SIGHUP, and what a long run shows until then.

use qrfec_testing::{Depth, Scratch, assert_mentions, at_both_depths};
use std::io::{BufRead, BufReader};

/// Each signal stands with the exit status that a shell would report for it.
const SIGNALS: [(&str, i32); 3] = [("INT", 130), ("TERM", 143), ("HUP", 129)];

/// Signals a command once the shell test `ready` holds. Returns what it leaves in its folder.
fn interrupt(command: &str, ready: &str, (signal, status): (&str, i32)) -> String {
    let scratch = Scratch::new();
    let mut child = scratch
        .command(&format!("TMPDIR=$PWD exec timeout -s KILL 200 env --default-signal {command}"))
        .spawn()
        .unwrap();
    scratch.run(&format!("timeout 100 bash -c 'until {ready}; do sleep 0.02; done'; kill -{signal} $(cat /proc/{0}/task/{0}/children)", child.id()));
    assert_eq!(child.wait().unwrap().code(), Some(status), "{command}");
    scratch.run("ls -A")
}

fn no_signal_leaves_anything_behind(depth: Depth) {
    for signal in depth.first(1, SIGNALS) {
        let synth = "qrfec synth --code 47 --extended --target ice40";
        assert_eq!(interrupt(synth, "test -s .tmp*/yosys.log", signal), "");
        let trace = "qrfec sim --code 41 --arch euclid --random 600 --vcd-words 600 --vcd t.vcd";
        assert_eq!(interrupt(trace, "test -s .qrfec-*", signal), "");
    }
}

#[test]
fn ctrl_c_does_not_wait_for_a_slow_word() {
    let ber = "qrfec ber --code 127 --soft --order 20 --ebn0 -3 --threads 1 --plot rates.svg";
    assert_eq!(interrupt(ber, "sleep 1", SIGNALS[0]), "");
}

/// Sends signals once the first of two points is finished. Returns the exit status.
fn interrupt_the_second_point(prefix: &str, signals: &str) -> Option<i32> {
    let scratch = Scratch::new();
    let ber = "qrfec ber --code 23 --ebn0 0:30:30 --max-words 100000000000 --plot rates.svg";
    let mut child =
        scratch.command(&format!("exec env --default-signal {prefix} {ber}")).spawn().unwrap();
    let mut lines = BufReader::new(child.stdout.take().unwrap()).lines();
    assert_mentions(&lines.nth(1).unwrap().unwrap(), &["(23,12,7) hard"]);
    scratch.run(&format!("pid={}; {signals}", child.id()));
    let status = child.wait().unwrap().code();
    assert!(lines.next().is_none());
    assert_mentions(&scratch.read("rates.svg"), &["(23,12,7) hard", "</svg>"]);
    status
}

#[test]
fn each_signal_keeps_the_finished_points() {
    for (signal, status) in SIGNALS {
        assert_eq!(interrupt_the_second_point("", &format!("kill -{signal} $pid")), Some(status));
    }
    assert_eq!(interrupt_the_second_point("", "kill -TERM $pid $pid $pid"), Some(143));
}

#[test]
fn nohup_still_shields_a_run() {
    assert_eq!(
        interrupt_the_second_point("nohup", "kill -HUP $pid; sleep 0.5; kill -TERM $pid"),
        Some(143)
    );
}

mod verify_clients {
    use super::*;

    #[test]
    #[ignore = "long"]
    fn a_slow_run_never_claims_that_no_time_is_left() {
        for command in ["ber --code 127 --soft --order 20 --ebn0 -3", "faults --code 103"] {
            let printed = Scratch::new().run(&format!(
                "TERM=xterm script -qec 'stty cols 120; timeout 3 qrfec {command}' log || true"
            ));
            assert!(printed.contains("% in 1s") && !printed.contains(" 0s left"), "{printed}");
        }
    }
}

at_both_depths! {
    verify_tools:
    no_signal_leaves_anything_behind,
}
