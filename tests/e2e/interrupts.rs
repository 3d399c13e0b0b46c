//! Ctrl-C, and what a long run shows until then.

use crate::{Scratch, assert_mentions};
use std::io::{BufRead, BufReader};

/// Interrupts a command once the shell test `ready` holds. Returns what it leaves in its folder.
fn interrupt(command: &str, ready: &str) -> String {
    let scratch = Scratch::new();
    let mut child = scratch
        .command(&format!("TMPDIR=$PWD exec timeout -s KILL 200 {command}"))
        .spawn()
        .unwrap();
    scratch.run(&format!("timeout 100 bash -c 'until {ready}; do sleep 0.02; done'; kill -INT $(cat /proc/{0}/task/{0}/children)", child.id()));
    assert_eq!(child.wait().unwrap().code(), Some(130), "{command}");
    scratch.run("ls -A")
}

#[test]
fn ctrl_c_leaves_nothing_behind() {
    let synth = "qrfec synth --code 47 --extended --target ice40";
    assert_eq!(interrupt(synth, "test -s .tmp*/yosys.log"), "");
    let trace = "qrfec sim --code 41 --arch euclid --random 600 --vcd-words 600 --vcd t.vcd";
    assert_eq!(interrupt(trace, "test -s .qrfec-*"), "");
}

#[test]
fn ctrl_c_does_not_wait_for_a_slow_word() {
    let ber = "qrfec ber --code 127 --soft --order 20 --ebn0 -3 --threads 1 --plot rates.svg";
    assert_eq!(interrupt(ber, "sleep 1"), "");
}

#[test]
fn ctrl_c_keeps_the_finished_points() {
    let scratch = Scratch::new();
    let mut child = scratch
        .command(
            "exec qrfec ber --code 23 --ebn0 0:30:30 --max-words 100000000000 --plot rates.svg",
        )
        .spawn()
        .unwrap();
    let mut lines = BufReader::new(child.stdout.take().unwrap()).lines();
    assert_mentions(&lines.nth(1).unwrap().unwrap(), &["(23,12,7) hard"]);
    scratch.run(&format!("kill -INT {}", child.id()));
    assert_eq!(child.wait().unwrap().code(), Some(130));
    assert!(lines.next().is_none());
    assert_mentions(&scratch.read("rates.svg"), &["(23,12,7) hard", "</svg>"]);
}

#[test]
fn a_slow_run_never_claims_that_no_time_is_left() {
    for command in ["ber --code 127 --soft --order 20 --ebn0 -3", "faults --code 103"] {
        let printed = Scratch::new().run(&format!(
            "TERM=xterm script -qec 'stty cols 120; timeout 3 qrfec {command}' log || true"
        ));
        assert!(printed.contains("% in 1s") && !printed.contains(" 0s left"), "{printed}");
    }
}
