//! Which files a trace or a plot may replace.

use qrfec_testing::{ROOT, Samples, Scratch, assert_mentions};

const SIM: &str = "qrfec sim --code 7 --random 6 --vcd";
const BER: &str = "qrfec ber --code 7 --ebn0 1 --plot";
const STORED_WITHOUT_CHECKSUMS: &str =
    "cp $ROOT/tests/data/released/07dbfa9/{trace.vcd,trace.gtkw,rates.svg} .";
const STORED_WITH_CHECKSUMS: &str = "cp $ROOT/tests/data/released/6619959/{trace.*,rates.svg} .";

#[test]
fn no_output_replaces_a_file_of_the_users() {
    let (foreign, changed) = ("was not written by qrfec", "has been changed");
    for (setup, command, why) in [
        (
            "echo 4e > cap.hex".into(),
            "qrfec sim --code 7 --input cap.hex --vcd cap.hex".into(),
            foreign,
        ),
        ("echo 'module top;' > top.v; ln -s top.v t.vcd".into(), format!("{SIM} t.vcd"), foreign),
        ("ln -s nowhere t.vcd".into(), format!("{SIM} t.vcd"), foreign),
        (
            "qrfec generate --code 7 --out .; make waves".into(),
            format!("{SIM} qr7_tb.vcd"),
            foreign,
        ),
        ("echo '<svg/>' > logo.svg".into(), format!("{BER} logo.svg"), foreign),
        (format!("{SIM} t.vcd; echo '#9999' >> t.vcd"), format!("{SIM} t.vcd"), changed),
        (format!("{SIM} t.fst; echo >> t.fst"), format!("{SIM} t.fst"), changed),
        (format!("{SIM} t.vcd.gz; echo >> t.vcd.gz"), format!("{SIM} t.vcd.gz"), changed),
        (format!("{BER} r.svg; sed -i s/0072B2/FF0000/ r.svg"), format!("{BER} r.svg"), changed),
        (
            format!("{STORED_WITH_CHECKSUMS}; sed -i '$s/7/8/' trace.vcd"),
            format!("{SIM} trace.vcd"),
            changed,
        ),
        (STORED_WITHOUT_CHECKSUMS.into(), format!("{SIM} trace.vcd"), foreign),
        (
            format!("{STORED_WITHOUT_CHECKSUMS}; sed -i 's/^0$/1/' rates.svg"),
            format!("{BER} rates.svg"),
            foreign,
        ),
        (
            format!("{SIM} >(cat > piped.vcd); wait $!"),
            format!("{SIM} piped.vcd"),
            "not with a checksum; delete it",
        ),
    ] {
        let (scratch, command): (_, String) = (Scratch::new(), command);
        let (setup, snapshot): (String, _) =
            (setup, "find . -type f -exec sha256sum {} + | sort; find . | sort");
        scratch.run(&setup);
        let before = scratch.run(snapshot);
        assert_mentions(&scratch.fail(2, &command), &[why, "another name"]);
        assert_eq!(scratch.run(snapshot), before, "{setup}");
    }
}

#[test]
fn empty_files_and_earlier_outputs_are_replaced() {
    let outputs = format!("{SIM} trace.vcd; {SIM} a.fst; {SIM} b.vcd.gz; {BER} rates.svg");
    let sums = "sha256sum trace.* a.fst b.vcd.gz rates.svg";
    let fresh = Scratch::new().run(&format!("({outputs}) > log; {sums}"));
    for setup in [
        "touch trace.vcd trace.gtkw a.fst b.vcd.gz rates.svg".into(),
        outputs.replace("--random 6", "--random 2").replace("--ebn0 1", "--ebn0 2"),
        format!("{STORED_WITH_CHECKSUMS}; mv trace.fst a.fst; mv trace.vcd.gz b.vcd.gz"),
    ] {
        let setup: String = setup;
        assert_eq!(
            Scratch::new().run(&format!("({setup}; {outputs}) > log; {sums}")),
            fresh,
            "{setup}"
        );
    }
}

#[test]
fn an_edited_save_file_is_kept_and_the_trace_is_still_written() {
    for setup in [format!("{SIM} trace.vcd"), STORED_WITHOUT_CHECKSUMS.into()] {
        let scratch = Scratch::new();
        scratch.run(&format!(
            "{setup}; printf '@28\\nqr7_decoder.last\\n' >> trace.gtkw; rm trace.vcd"
        ));
        let before = scratch.read("trace.gtkw");
        assert_mentions(
            &scratch.run(&format!("{SIM} trace.vcd 2>&1; test -s trace.vcd")),
            &["trace.gtkw", "kept"],
        );
        assert_eq!(scratch.read("trace.gtkw"), before);
    }
}

#[test]
fn the_stored_traces_still_open() {
    let (scratch, released) = (Scratch::new(), format!("{ROOT}/tests/data/released"));
    for (folder, trace) in [
        ("07dbfa9", "trace.vcd"),
        ("6619959", "trace.vcd"),
        ("6619959", "trace.vcd.gz"),
        ("6619959", "trace.fst"),
    ] {
        // The `vcd` crate reads the words that we must find.
        let samples = Samples::read(format!("{released}/{folder}/trace.vcd").as_ref());
        let column = samples.variables.keys().find(|name| name.ends_with("decoder.s_axis_tdata"));
        let words = samples.values(column.unwrap()).into_iter().flatten();
        scratch.write("words", String::from_iter(words.map(|word| format!("{word:02x}\n"))));
        let found = scratch.run(&format!(
            "qrfec decode --code 8 --clock clk --column s_axis_tdata --as-is {released}/{folder}/{trace}"
        ));
        // The last cycle of a trace has no clock edge that takes its word.
        let expected = scratch.run("head -n -1 words | qrfec decode --code 8");
        assert!(found.lines().count() > 3 && found == expected, "{folder}/{trace}: {found}");
    }
}
