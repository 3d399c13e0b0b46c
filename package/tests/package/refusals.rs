//! A package that cannot be is refused, with the cause and the fix.

use qrfec_hdl::CoreOptions;
use qrfec_package::{Lang, Package};
use qrfec_testing::{assert_mentions, select};

#[track_caller]
fn assert_refused(lang: Lang, cases: &[(&str, &str)]) {
    for (options, complaint) in cases {
        let (code, selected) = select(&format!("--code {options}"));
        let Err(error) = Package::new(&code, &selected, lang) else { panic!("{options} is taken") };
        assert_mentions(&error.to_string(), &[complaint]);
    }
}

#[test]
fn a_value_that_an_option_cannot_have_is_refused() {
    for (options, complaint) in [
        ("--arch bm", "no architecture"),
        ("--parallel 0", "from 1"),
        ("--channel-width 4", "use 1 or 8"),
        ("--emit syndrome", "codeword"),
        ("--interface avalon", "use axis or plain"),
        ("--module adder", "use one of gf-multiplier"),
        ("--reset low", "active-low"),
    ] {
        assert_mentions(&options.parse::<CoreOptions>().unwrap_err().to_string(), &[complaint]);
    }
}

#[test]
fn an_architecture_that_does_not_serve_the_length_is_refused() {
    assert_refused(
        Lang::Verilog,
        &[
            ("31 --arch kasami", "starts at length 41"),
            ("31 --arch kasami", "use trap"),
            ("47 --arch table", "1729648 entries; use euclid or gao or ltd or trap"),
            ("73 --arch ltd", "stops at length 47"),
            ("73 --arch ltd", "use euclid or gao or trap"),
        ],
    );
}

/// Seven words of 7 bits leave 7 bits of a byte. A byte of messages gives two words, which leave at most 6.
#[test]
fn a_shape_whose_filling_can_be_a_whole_word_is_refused() {
    let shapes = ["7", "7 --message-width 1", "7 --shorten 1 --message-width 8", "8 --shorten 2"];
    for shape in shapes {
        assert_refused(
            Lang::Verilog,
            &[(&format!("{shape} --channel-width 8"), "make up a message")],
        );
    }
    qrfec_testing::core("--code 7 --channel-width 8 --message-width 8");
}

#[test]
fn a_name_that_the_language_cannot_take_is_refused() {
    for name in ["9lives", "a;b", "module"] {
        assert_refused(Lang::Verilog, &[(&format!("7 --name {name}"), "no Verilog identifier")]);
    }
    for name in ["_a", "a_", "a__b"] {
        assert_refused(
            Lang::Vhdl,
            &[(&format!("7 --name {name}"), "VHDL identifier; use no underscore")],
        );
    }
    assert_refused(Lang::C, &[("23 --name a*/b", "C identifier")]);
}

#[test]
fn a_shape_that_makes_no_sense_is_refused() {
    assert_refused(
        Lang::Verilog,
        &[
            ("23 --arch euclid --latency 5", "one at a time"),
            ("23 --parallel 2 --latency 5", "--fixed-latency"),
            ("23 --arch coset --latency 0", "each ROM"),
            ("23 --latency 1 --channel-width 1", "use --latency 2 or more"),
            ("23 --latency 201", "at most 200"),
            ("17 --interface plain --channel-width 8", "use --interface axis"),
            ("17 --interface plain --message-width 1", "use --interface axis"),
        ],
    );
}

#[test]
fn what_a_soft_core_cannot_be_is_refused() {
    assert_refused(
        Lang::Verilog,
        &[
            ("23 --soft-bits 1", "use 2 to 8"),
            ("113 --soft-bits 4 --candidates 0", "from 1 to 1048576"),
            ("48 --min-confidence 6", "--min-confidence 6 is for a soft core"),
            ("47 --soft-bits 4 --order 5", "at most 4"),
            ("23 --soft-bits 4 --latency 9", "--fixed-latency"),
            ("23 --soft-bits 4 --channel-width 8", "one value in each transfer"),
            ("23 --soft-bits 4 --arch euclid", "is chase"),
            ("23 --arch chase", "pass --soft-bits"),
            ("23 --order 2", "--soft-bits"),
            ("golay24 --max-errors 2 --soft-bits 4", "for hard decisions"),
        ],
    );
}

#[test]
fn what_a_module_cannot_be_is_refused() {
    assert_refused(
        Lang::Verilog,
        &[
            ("17 --module chien --arch trap", "use euclid or gao"),
            ("23 --module chien --emit error", "no streams"),
            ("17 --module chien --interface plain", "leave out --interface"),
            ("23 --max-errors 2 --module chien", "leave out --max-errors"),
        ],
    );
}

#[test]
fn what_c_cannot_be_is_refused() {
    assert_refused(
        Lang::C,
        &[
            ("71 --frame 257", "from 1 to 256"),
            ("41 --arch coset", "use --arch trap"),
            ("23 --arch kasami", "starts at length 41"),
            ("23 --arch euclid", "trap (small) or coset"),
            ("23 --soft-bits 4", "leave out"),
            ("23 --emit error", "leave out"),
            ("23 --module chien", "leave out"),
            ("17 --interface plain", "leave out"),
        ],
    );
}
