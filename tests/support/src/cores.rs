//! Cores, from the options of the command.

use qrfec_codec::bits::Patterns;
use qrfec_codec::plan::Cover;
use qrfec_codec::{Code, Word};
use qrfec_cosim::coverage::{self, Coverage};
use qrfec_cosim::{ReferenceModel, Stimulus, Testbench};
use qrfec_formats::Variant;
use qrfec_formats::words::{MatrixKind, read_matrix};
use qrfec_hdl::{Core, CoreOptions};

/// The architectures that serve the short codes: first the smallest core of each, then faster ones.
pub const EVERY_KIND: [&str; 12] = [
    "--arch euclid --parallel 1",
    "--arch gao --parallel 1",
    "--arch table --parallel 1",
    "--arch ltd --parallel 1",
    "--arch trap --parallel 1",
    "--arch coset --parallel full",
    "--arch trap --parallel full",
    "--arch trap --parallel 4",
    "--arch ltd --parallel full",
    "--arch table --parallel full",
    "--arch gao --parallel 5",
    "--arch euclid --parallel full",
];

/// Each option of a shape, and how they combine with each other, with layouts and with each kind of core.
pub const SHAPES: [&str; 31] = [
    "--code 7 --interface plain --latency 0 --emit codeword",
    "--code gomspace --interface plain --max-errors 2 --reset active-low",
    "--code 17 --arch ltd --interface plain --fixed-latency --max-errors 1",
    "--code golay24 --latency 0",
    "--code gomspace --latency 0 --emit error --reset active-low",
    "--code 17 --latency 9 --emit codeword",
    "--code 17 --arch coset --parallel full --latency 4 --channel-width 1 --message-width 1",
    "--code 17 --arch euclid --parallel 2 --fixed-latency --emit error",
    "--code dmr-qr16 --arch ltd --fixed-latency --channel-width 8 --reset active-low",
    "--code 7 --channel-width 8 --message-width 8",
    "--code 7 --extended --arch table --parallel full --channel-width 8 --message-width 1 --emit codeword",
    "--code golay24 --channel-width 1",
    "--code golay24 --channel-width 8 --message-width 8",
    "--code gomspace --arch trap --parallel 4 --channel-width 1 --message-width 8 --emit error",
    "--code 23 --arch gao --message-width 8",
    "--code 41 --arch trap --fixed-latency --channel-width 8 --message-width 1",
    "--code 71 --extended --arch trap --parallel 8 --channel-width 8 --emit codeword",
    "--code 47 --extended --arch kasami --fixed-latency --channel-width 8 --emit error --reset active-low",
    "--code 41 --arch kasami --parallel 3 --channel-width 1 --message-width 8 --emit codeword",
    "--code 7 --soft-bits 4",
    "--code 7 --extended --soft-bits 8 --emit error --message-width 1 --reset active-low",
    "--code golay24 --soft-bits 4",
    "--code gomspace --soft-bits 2 --order 1 --emit codeword --channel-width 1 --message-width 8",
    "--code golay24 --soft-bits 4 --parallel 1",
    "--code 17 --soft-bits 5 --parallel 4 --order 0 --emit error --fixed-latency --reset active-low",
    "--code 47 --extended --soft-bits 4",
    "--code 31 --soft-bits 8 --parallel 3 --order 1 --emit error --message-width 8",
    "--code 71 --soft-bits 3 --order 0 --emit codeword --channel-width 1",
    "--code 71 --shorten 20 --mask 5a5 --soft-bits 3 --candidates 99 --min-confidence 9 --fixed-latency",
    "--code 8 --soft-bits 3 --min-confidence 1 --interface plain",
    "--code 17 --soft-bits 4 --min-confidence 2 --message-width 1",
];

/// The values of `--module`.
pub const MODULES: [&str; 5] = ["gf-multiplier", "syndromes", "solver", "datapath", "chien"];

/// Reads options as the command takes them, such as `--code 41 --extended --arch trap`.
#[track_caller]
pub fn select(options: &str) -> (Code, CoreOptions) {
    let (mut code, mut variant, mut others) = (None, Variant::default(), String::new());
    for option in options.split("--").skip(1) {
        let (name, value) = option.trim().split_once(' ').unwrap_or((option.trim(), ""));
        match name {
            "code" => code = value.parse().ok(),
            "matrix" => {
                code = Some(read_matrix(value.as_ref(), MatrixKind::Generator, true).unwrap())
            }
            "matrix-as-is" => {}
            "generator" => {
                variant.generator =
                    Some(u64::from_str_radix(value.trim_start_matches("0x"), 16).unwrap());
            }
            "extended" => variant.extended = true,
            "shorten" => variant.shorten = Some(value.parse().unwrap()),
            "mask" => variant.mask = Some(value.into()),
            "max-errors" => variant.max_errors = Some(value.parse().unwrap()),
            _ => others += &format!(" --{option}"),
        }
    }
    (variant.apply(&code.expect(options)).unwrap(), others.parse().unwrap())
}

/// Builds the cores of these options.
#[track_caller]
pub fn core(options: &str) -> Core {
    let (code, options) = select(options);
    options.core(&code).unwrap()
}

/// Returns the options for each generator of a length.
pub fn both_generators(n: usize) -> [String; 2] {
    Code::new(n)
        .unwrap()
        .generators()
        .map(|generator| format!("--code {n} --generator {generator:x}"))
}

/// Returns the number of a code's correctable patterns.
pub fn patterns(code: &Code) -> u64 {
    Patterns::total(code.n(), code.t())
}

/// Returns the lengths that have a `kasami` core.
pub fn kasami_lengths() -> impl Iterator<Item = usize> {
    Code::lengths().filter(|&n| n >= Cover::SHORTEST)
}

/// Finds the stuck-at faults of a decoder that these words detect.
pub fn fault_coverage(core: &Core, words: impl IntoIterator<Item = Word>) -> Coverage {
    let testbench =
        Testbench::of_core(core, ReferenceModel::decoder(core.code()).shaped(core.shape()))
            .unwrap();
    let words = Vec::from_iter(words.into_iter().map(|word| (word, Vec::new())));
    let count = words.len() as u64;
    coverage::measure(&testbench, (Stimulus::listed(words, None), count), &|_| (), |_| ()).unwrap()
}
