//! What sigrok-cli itself prints of a capture.

use qrfec_testing::{Scratch, assert_mentions};

const SIGROK: &str = "sigrok-cli -i spi.bin -I binary:numchannels=3:samplerate=1000000";
const ANSWERS: &str = "d78 0\nabc 0\n";

/// Returns a folder with two Golay words on SPI. The channels 0, 1 and 2 are data, clock and select.
fn spi() -> Scratch {
    let bits = (0..48).rev().map(|place| (0xd7880f_abc23c_u64 >> place) as u8 & 1);
    let samples = bits.flat_map(|bit| [bit, bit | 2]);
    let scratch = Scratch::new();
    scratch.write("spi.bin", Vec::from_iter([4].into_iter().chain(samples).chain([0, 4])));
    scratch
}

#[test]
fn its_samples_are_read_with_any_labels_and_columns() {
    let scratch = spi();
    for (output, options) in [
        ("csv", "--column 0 --where 1"),
        ("csv:label=channel", "--column 0 --where 1"),
        ("csv:label=off", "--column 0 --where 1"),
        ("csv:trigger=true", "--column 0 --where 1"),
        ("csv:time=true:trigger=true:label=channel", "--column 0 --where 1"),
        ("csv:header=false", "--column 1 --where 2"),
        ("vcd", "--column 0 --clock 1"),
    ] {
        let decode = format!("qrfec decode --code golay24 --input-format bits {options} capture");
        assert_eq!(
            scratch.run(&format!("{SIGROK} -O {output} > capture; {decode} 2>&1")),
            ANSWERS,
            "{output}"
        );
    }
    let unlabelled =
        format!("{SIGROK} -O csv:trigger=true:label=off > capture; qrfec decode --code 24 capture");
    assert_mentions(&scratch.fail(2, &unlabelled), &["label=channel"]);
}

#[test]
fn its_annotations_are_read_if_they_are_of_one_kind() {
    let scratch = spi();
    let script = |kind: &str| {
        let decode = "qrfec decode --code golay24 --input-format hex-bytes capture";
        format!("{SIGROK} -P spi:clk=1:mosi=0:cs=2 {kind} > capture; {decode}")
    };
    for kind in ["-A spi=mosi-data", "-A spi=mosi-transfer --protocol-decoder-samplenum"] {
        assert_eq!(scratch.run(&script(kind)), ANSWERS, "{kind}");
    }
    assert_mentions(&scratch.fail(2, &script("")), &["line 9", "-A spi=mosi-data"]);
    assert_mentions(&scratch.fail(2, &script("-A spi=mosi-bits")), &["--input-format bits"]);
}
