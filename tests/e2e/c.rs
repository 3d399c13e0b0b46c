//! `generate --lang c`, under compilers for this computer and for a Cortex-M0.

use qrfec_codec::bits::{Patterns, random_pattern};
use qrfec_codec::{Algorithm, Code, Decoder, Message, Word};
use qrfec_testing::{Depth, Scratch, assert_mentions, at_both_depths};
use rand::{Rng, SeedableRng};
use rand_xoshiro::SplitMix64;

pub const WARNINGS: &str = "-Wall -Wextra -pedantic -Wconversion -Wshadow -Werror";
pub const SANITIZED: &str = "-O1 -fsanitize=undefined -fno-sanitize-recover";
pub const CORTEX_M0: &str = "arm-none-eabi-gcc -mcpu=cortex-m0 -mthumb -std=c99 -ffreestanding";

/// Makes a package named `codec`, with its filter built.
fn built(code: &Code, arch: &str, optimization: &str) -> Scratch {
    let scratch = Scratch::new();
    scratch.run(&format!(
        "qrfec generate {} --lang c --arch {arch} --name codec --out .
        cc -std=c99 {WARNINGS} {optimization} -c codec.c
        c++ {optimization} -I. $ROOT/tests/clients/codec_filter.cpp codec.o -o filter",
        code.options()
    ));
    scratch
}

#[track_caller]
fn assert_answers_as_the_reference(scratch: &Scratch, code: &Code, inputs: &[Word]) {
    let bytes: Vec<u8> = inputs.iter().flat_map(|input| input.to_le_bytes()).collect();
    let (output, reference) = (scratch.feed("./filter", &bytes), Decoder::fastest(code));
    assert_eq!(
        output.stdout.len(),
        48 * inputs.len(),
        "{}",
        String::from_utf8_lossy(&output.stderr)
    );
    for (&input, found) in inputs.iter().zip(output.stdout.as_chunks::<16>().0.chunks(3)) {
        let decoded = reference.decode(input);
        let expected = [
            decoded.message.into(),
            decoded.errors.map_or(u64::MAX, u64::from).into(),
            code.encode(input as Message),
        ];
        assert_eq!(found, expected.map(Word::to_le_bytes), "{} on {input:x}", code.options());
    }
}

/// Returns random codewords with these errors, and with noise in the spare bits.
fn noisy(code: &Code, errors: impl Iterator<Item = Word>) -> Vec<Word> {
    let mut random = SplitMix64::seed_from_u64(1);
    let spare = |noise: u64| Word::from(noise).unbounded_shl(code.n() as u32);
    errors.map(|error| code.encode(random.next_u64()) ^ error ^ spare(random.next_u64())).collect()
}

fn code(name: &str, shorten: usize) -> Code {
    name.parse::<Code>().unwrap().shortened(shorten).unwrap()
}

fn every_length_preset_and_form_answers_as_the_reference_with_no_warning_and_no_library(
    depth: Depth,
) {
    let mut codes: Vec<Code> = Code::presets()
        .chain(["8", "17", "31", "32", "41", "42", "47", "48"])
        .chain(["71", "72", "73", "79", "89", "97", "98", "103", "104", "113", "127", "128"])
        .map(|name| code(name, 0))
        .collect();
    codes.extend(
        [
            ("7", 3),
            ("17", 1),
            ("41", 9),
            ("71", 7),
            ("80", 16),
            ("103", 40),
            ("127", 63),
            ("97", 1),
        ]
        .map(|(name, bits)| code(name, bits)),
    );
    let limits =
        [("golay24", 0, 0), ("23", 0, 2), ("41", 0, 0), ("47", 0, 1), ("48", 0, 2), ("79", 15, 5)];
    codes
        .extend(limits.map(|(name, bits, limit)| code(name, bits).with_max_errors(limit).unwrap()));
    let reversed: Vec<u128> =
        code("47", 0).matrix().iter().map(|row| row.reverse_bits() >> (128 - 47)).collect();
    codes.push(Code::from_matrix(47, &reversed).unwrap().with_mask(0x7123_4567_89ab).unwrap());
    let reversed =
        Vec::from_iter(code("80", 0).matrix().iter().map(|row| row.reverse_bits() >> (128 - 80)));
    codes.push(Code::from_matrix(80, &reversed).unwrap().with_mask(0x9 << 76 | 0x123).unwrap());
    let mut random = SplitMix64::seed_from_u64(2);
    // The quick codes have all three forms between them, one has a layout, and one wide words.
    for code in &depth.pick(vec![code("gomspace", 0), code("41", 9), code("71", 0)], codes) {
        let errors = (0..if code.n() > 64 { 400 } else { 4000 })
            .map(|index| random_pattern(code.n(), index % (code.t() + 3), || random.next_u64()));
        let inputs = noisy(code, errors);
        for algorithm in [Algorithm::Trap, Algorithm::Coset, Algorithm::Kasami] {
            // The self-test of `trap` on the longest words would take hours.
            if !algorithm.serves(code)
                || algorithm == Algorithm::Trap && code.t() > 7 && code.k() > 40
            {
                continue;
            }
            let scratch = built(code, &algorithm.to_string(), SANITIZED);
            assert_answers_as_the_reference(&scratch, code, &inputs);
            let symbols = scratch.run(&format!(
                "make -s test CFLAGS='-std=c99 {WARNINGS} {SANITIZED}' >&2; c++ -x c++ {WARNINGS} -c codec.c
                for level in s 2; do {CORTEX_M0} {WARNINGS} -O$level -c codec.c; arm-none-eabi-nm -P codec.o; done
                {CORTEX_M0} -Os -DCODEC_NO_MAIN -c test/codec_test.c; arm-none-eabi-nm -Pu codec_test.o | sed /^codec_/d"
            ));
            // GCC copies some structures by `memcpy`, which it takes for granted even with no library.
            let is_code_or_constant = |line: &str| {
                "Ttr".contains(line.split(' ').nth(1).unwrap())
                    || code.n() > 64 && line.starts_with("memcpy U")
            };
            assert!(symbols.lines().all(is_code_or_constant), "{}\n{symbols}", code.options());
        }
    }
}

fn both_forms_of_golay24_answer_as_the_reference_on_all_inputs(depth: Depth) {
    let code = code("golay24", 0);
    for arch in depth.first(1, ["trap", "coset"]) {
        let scratch = built(&code, arch, "-O2");
        for part in depth.first(1, (0..256).rev()) {
            assert_answers_as_the_reference(
                &scratch,
                &code,
                &Vec::from_iter(part << 16..(part + 1) << 16),
            );
        }
    }
}

fn the_longer_codes_correct_every_pattern(depth: Depth) {
    for (name, arch) in
        depth.first(1, [("31", "trap"), ("41", "trap"), ("47", "trap"), ("48", "kasami")])
    {
        let code = code(name, 0);
        assert_answers_as_the_reference(
            &built(&code, arch, "-O2"),
            &code,
            &noisy(&code, Patterns::new(code.n(), code.t())),
        );
    }
}

#[test]
fn golay24_fits_a_kilobyte_of_a_cortex_m0_and_its_self_test_runs_on_arm() {
    let scratch = Scratch::new();
    scratch.run("qrfec generate --code golay24 --lang c --name codec --out .");
    let sizes =
        scratch.run(&format!("{CORTEX_M0} -Os -c codec.c; arm-none-eabi-size codec.o | tail -1"));
    assert!(sizes.split_whitespace().nth(3).unwrap().parse::<u32>().unwrap() <= 1024, "{sizes}");
    let on_arm = format!(
        "{CORTEX_M0} -Os -nostdlib -DCODEC_NO_MAIN codec.c test/*.c $ROOT/tests/clients/arm_start.c -o arm; qemu-arm arm"
    );
    scratch.run(&on_arm);
    scratch.tamper("codec.c", "window->flips >= 1", "window->flips >= 2");
    assert_eq!(scratch.fail(1, &on_arm), "");
    assert_mentions(&scratch.fail(2, "make test"), &["FAIL"]);
}

#[test]
fn the_data_sheet_repeats_the_command_and_two_codes_share_a_program() {
    let scratch = Scratch::new();
    let report = scratch.json("qrfec generate --code gomspace --lang c --out a");
    assert_eq!((&report["name"], &report["arch"]), (&"qr24".into(), &"trap".into()));
    scratch.write("main.c", "#include \"a/qr24.h\"\n#include \"c/qr7.h\"\nint main(void) { return qr7_encode(9) != 0x4e || QR24_T != 3; }\n");
    scratch.run(
        "$(grep 'qrfec generate' a/README.md | sed s/DIR/b/); diff -r a b
        qrfec generate --code 7 --lang c --out c; cc main.c a/*.c c/*.c; ./a.out",
    );
}

at_both_depths! {
    verify_clients:
    every_length_preset_and_form_answers_as_the_reference_with_no_warning_and_no_library,
    both_forms_of_golay24_answer_as_the_reference_on_all_inputs,
    the_longer_codes_correct_every_pattern,
}
