//! The folder `examples`.

use qrfec_testing::{Scratch, assert_mentions};

#[test]
fn the_packages_are_what_generate_writes_today() {
    Scratch::new().run(
        "make -f $ROOT/Makefile examples QRFEC=qrfec
        for package in golay24 qr41-vhdl golay24-c; do
            diff examples/$package/qrfec.manifest $ROOT/examples/$package || { echo 'run `make examples`'; exit 1; }
            (cd $ROOT/examples/$package; sha256sum --check --quiet qrfec.manifest)
        done",
    );
}

#[test]
fn the_board_design_becomes_a_bitstream() {
    let scratch = Scratch::new();
    let printed = scratch.run("cp -r $ROOT/examples/icebreaker .; cd icebreaker; make clean lint; make; cat build/nextpnr.log");
    assert_mentions(&printed, &["PASS at 12.00 MHz"]);
    assert_mentions(&scratch.run("iceunpack icebreaker/build/link.bin"), &[".device 5k"]);
}

#[test]
fn the_protected_ram_outlasts_its_upsets_only_with_its_scrubber() {
    let scratch = Scratch::new();
    assert_mentions(
        &scratch.run("cp $ROOT/examples/scrubbed-ram/{*.v,Makefile} .; make lint sim"),
        &["PASS"],
    );
    let whole = scratch.read("scrubbed_ram.v");
    for (from, to) in [("else if (!read)", "else if (1'b0)"), (" && !was_written_reg", "")] {
        scratch.tamper("scrubbed_ram.v", from, to);
        assert_mentions(&scratch.fail(2, "make sim"), &["FAIL"]);
        scratch.write("scrubbed_ram.v", &whole);
    }
}

mod verify_clients {
    use super::*;

    #[test]
    #[ignore = "long"]
    fn the_board_design_echoes_through_errors() {
        let scratch = Scratch::new();
        let printed =
            scratch.run("cp -r $ROOT/examples/icebreaker .; make -C icebreaker clean sim");
        assert_mentions(&printed, &["PASS: 25 bytes"]);
        scratch.tamper(
            "icebreaker/build/radio/rtl/radio_verifier.v",
            "assign out_data = ",
            "assign out_data = ~",
        );
        assert_mentions(&scratch.fail(2, "make -C icebreaker sim"), &["FAIL: wrong echo"]);
    }
}
