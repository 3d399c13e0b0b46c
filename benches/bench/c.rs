//! The generated C: its flash on a Cortex-M0, and its speed on this computer.

use crate::report::{table, time};
use qrfec_testing::Scratch;

const PROGRAMS: [(&str, &[&str]); 6] = [
    ("hamming7", &["trap", "coset"]),
    ("dmr-qr16", &["trap", "coset"]),
    ("golay24", &["trap", "coset"]),
    ("gomspace", &["trap", "coset"]),
    ("41", &["trap"]),
    ("48", &["trap", "kasami"]),
];

pub fn flash_and_speed() {
    table("C", "code | `--arch` | flash, bytes | stack, bytes | a word");
    for (code, arch) in
        PROGRAMS.iter().flat_map(|(code, all)| all.iter().map(move |arch| (code, arch)))
    {
        let printed = Scratch::new().run(&format!(
            "qrfec generate --code {code} --lang c --arch {arch} --name codec --out . >&2
            arm-none-eabi-gcc -mcpu=cortex-m0 -mthumb -Os -fstack-usage -c codec.c
            arm-none-eabi-size codec.o | awk 'END {{ print $4 }}'
            awk '!/encode/ {{ sum += $2 }} END {{ print sum }}' codec.su
            cc -O2 -I. codec.c $ROOT/benches/bench/codec_timer.c; ./a.out"
        ));
        let [flash, stack, nanoseconds] = printed.lines().collect::<Vec<_>>()[..] else {
            panic!("{printed}")
        };
        println!(
            "| {code} | `{arch}` | {flash} | {stack} | {} |",
            time(nanoseconds.parse().unwrap())
        );
    }
}
