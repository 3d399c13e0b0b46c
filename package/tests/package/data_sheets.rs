//! What a package says of its cores.

use crate::{data_sheet, package};
use qrfec_package::{Design, Lang};
use qrfec_testing::{MODULES, SHAPES, assert_mentions, core};

#[test]
fn the_command_in_each_file_makes_the_same_package_again() {
    let hdl = [
        "--code dmr-qr16 --arch gao --parallel 2",
        "--matrix 70,4c,2a,69 --mask 55 --max-errors 0 --interface plain --reset active-low --name core",
        "--code ale-b --shorten 2 --emit error --latency 5 --channel-width 1 --message-width 8",
        "--code 17 --soft-bits 3 --order 1 --parallel 1 --fixed-latency",
        "--code 23 --module chien --arch gao",
    ];
    let in_hdl =
        hdl.into_iter().flat_map(|options| [(options, Lang::Verilog), (options, Lang::Vhdl)]);
    for (options, lang) in in_hdl.chain([("--code gomspace --arch coset", Lang::C)]) {
        let first = package(options, lang);
        let mut commands = Vec::new();
        for (path, text) in
            first.files.iter().filter(|file| !file.0.ends_with(".f") && !file.0.ends_with(".awk"))
        {
            let (_, rest) = text.split_once("qrfec generate ").unwrap_or_else(|| panic!("{path}"));
            commands.push(rest.split_once(" --out").unwrap().0);
        }
        commands.dedup();
        let [command] = commands[..] else { panic!("{commands:?}") };
        let option = match lang {
            Lang::Verilog => "",
            Lang::Vhdl => " --lang vhdl",
            Lang::C => " --lang c",
        };
        assert!(
            command.contains(option)
                && package(&command.replace(option, ""), lang).files == first.files,
            "{command}"
        );
    }
}

#[test]
fn it_names_the_code_and_shows_an_instance() {
    assert_mentions(
        &data_sheet("--code dmr-qr16 --arch gao"),
        &["(16,7,6)", "0x139", "qr16_decoder decoder (", "latency"],
    );
    let vhdl = package("--code 17 --reset active-low", Lang::Vhdl);
    assert_mentions(vhdl.file("README.md").unwrap(), &["entity work.qr17_decoder port map"]);
    assert_mentions(
        &data_sheet("--code 7 --reset active-low"),
        &[".aresetn(aresetn)", "active low"],
    );
}

#[test]
fn it_gives_the_bit_order_of_an_extended_code_and_the_matrix_of_a_layout() {
    let sheet = data_sheet("--code golay24");
    assert_mentions(
        &sheet,
        &[
            "bit i + 1 is the coefficient of x^i",
            "bits 23 to 12",
            "| 0 | 0018eb |",
            "paths from this folder",
        ],
    );
    assert!(!sheet.contains("Bit i of a word"));
    assert_mentions(
        &data_sheet("--code dcs --mask 7"),
        &["| 11 | 63a800 |", "| 0 | 475001 |", "XORed with 000007"],
    );
}

#[test]
fn it_describes_the_shape() {
    assert_mentions(
        &data_sheet("--code golay24 --emit error --latency 5 --channel-width 1 --message-width 8"),
        &[
            "every 24 cycles, at a latency of 5 cycles",
            "in bit 0, each word's bits",
            "the errors' bits with no gaps",
            "## Narrow ports",
        ],
    );
    let sheet = data_sheet("--code 7 --latency 0");
    assert!(
        sheet.contains("hold no register")
            && !sheet.contains("no path")
            && !sheet.contains("Narrow")
    );
}

#[test]
fn it_names_the_bit_true_model_of_a_soft_core() {
    assert_mentions(
        &data_sheet("--code golay24 --soft-bits 4"),
        &[
            "qrfec decode --soft --code 23 --extended --soft-bits 4 --order 4",
            "±4",
            "Noise alone gets an answer",
        ],
    );
    assert_mentions(
        &data_sheet("--code 32 --soft-bits 4 --min-confidence 5"),
        &[
            "--candidates 128 --min-confidence 5",
            "| 4 dB | 5 dB | noise alone | worst case |",
            "less than 5 bits",
        ],
    );
}

#[test]
fn it_says_how_many_errors_are_always_detected() {
    for lang in [Lang::Verilog, Lang::Vhdl, Lang::C] {
        assert_mentions(
            package("--code golay24 --max-errors 1", lang).file("README.md").unwrap(),
            &["| errors corrected | 1 |", "| errors always detected | 6 |", "--max-errors 1"],
        );
    }
}

#[test]
fn it_has_the_means_and_the_worst_case_of_a_slow_core() {
    for (options, phrases) in [
        ("--code 41 --arch euclid", &["LFE5U-12F", "up to 4 errors", "needs no shift-search"][..]),
        ("--code 89 --arch gao", &["For 8 errors, shift-search flips one of 82 bits"]),
        (
            "--code 127 --arch euclid --parallel 2",
            &["--target ecp5", "For 9 errors it flips one of", "`make verilate` runs all"],
        ),
        ("--code 71 --arch kasami", &["One pass"]),
        ("--code 79 --arch kasami --parallel 2", &["7 passes"]),
    ] {
        let core = core(options);
        let mean = format!(" {} |\n", core.mean_latencies().last().unwrap());
        let worst_case = format!("worst case of {}", core.latency());
        assert_mentions(&data_sheet(options), &[phrases, &[&mean, &worst_case]].concat());
    }
}

#[test]
fn that_of_a_module_has_a_row_for_each_port() {
    for module in MODULES {
        let package = package(&format!("--code 23 --module {module} --name fec"), Lang::Verilog);
        let Design::Hardware(qrfec_hdl::Hardware::Component(component)) = &package.design else {
            panic!()
        };
        let (sheet, top) =
            (package.file("README.md").unwrap(), format!("fec_{}", module.replace('-', "_")));
        assert_mentions(sheet, &[&format!("{top} dut ("), "| speed |"]);
        assert_mentions(
            package.file(&format!("rtl/{top}.v")).unwrap(),
            &[&format!("module {top} (")],
        );
        for port in component.ports() {
            let direction = if port.is_input { "in" } else { "out" };
            assert_mentions(
                sheet,
                &[&format!("| `{}` | {direction} | {} |", port.name, port.width)],
            );
        }
    }
}

#[test]
fn a_count_of_one_has_a_singular_noun() {
    let singular = [
        ("--code 7 --shorten 3", Lang::Verilog),
        ("--code 7 --arch euclid", Lang::Verilog),
        ("--code 7 --arch trap --max-errors 0", Lang::Verilog),
        ("--code 7 --shorten 3", Lang::C),
        ("--code golay24 --max-errors 1 --interface plain --latency 1", Lang::Vhdl),
    ];
    for (options, lang) in
        singular.into_iter().chain(SHAPES[..3].iter().map(|&options| (options, Lang::Vhdl)))
    {
        for (path, text) in package(options, lang).files {
            for words in Vec::from_iter(text.split_whitespace()).windows(3) {
                let is_plural = ["errors", "bits", "cycles", "words", "values"]
                    .iter()
                    .any(|noun| words[2].starts_with(noun));
                assert!(
                    !is_plural || words[1] != "1" || ["+", "-"].contains(&words[0]),
                    "{options}, {path}: {words:?}"
                );
            }
        }
    }
}
