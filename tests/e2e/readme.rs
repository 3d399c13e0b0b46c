//! The commands that the README and the guides show, in their order.

use crate::installing::{COPY_SOURCE, QUICK_BUILDS};
use qrfec_testing::{Depth, Scratch, assert_mentions, at_both_depths};

const README: &str = include_str!("../../README.md");

/// This script copies the only files of a clone that the quick commands read.
const COPY_DATA: &str = "mkdir -p source/tests; cp -r $ROOT/tests/data source/tests";
/// Commands with these words take seconds or minutes, so only `make verify` runs them.
const SLOW_COMMANDS: [&str; 7] = [
    "make demo",
    " install ",
    "qrfec synth",
    "qrfec ber",
    "--all-words",
    "--ebn0",
    "make -C golay",
];

/// Returns the language and the text of each fenced block.
fn blocks(page: &'static str) -> impl Iterator<Item = (&'static str, &'static str)> {
    page.split("```").skip(1).step_by(2).map(|block| block.split_once('\n').unwrap())
}

fn run_line(depth: Depth, scratch: &Scratch, line: &str) {
    let (command, comment) = line.split_once(" # ").unwrap_or((line, ""));
    // That command is running now.
    if command.trim() == "make test" {
        return assert_mentions(include_str!("../../.ci/run"), &["\nmake test\n"]);
    }
    if depth == Depth::Quick && SLOW_COMMANDS.iter().any(|slow| command.contains(slow)) {
        return;
    }
    // The `qrfec` of the tests is optimized, so it stays first on the path, and `make demo` takes it.
    let printed = scratch.run(&format!(
        "{QUICK_BUILDS} QRFEC=qrfec CARGO_INSTALL_ROOT=$PWD/installed
        environment=$PWD/environment; pip() {{ $environment/bin/pip \"$@\"; }}
        cd source; {command}"
    ));
    assert_mentions(&printed, comment.strip_prefix("prints ").as_slice());
}

fn every_command_works_and_prints_what_it_says(depth: Depth) {
    let scratch = Scratch::new();
    scratch.run(&depth.pick(
        COPY_DATA.into(),
        format!("{COPY_SOURCE}; $ROOT/.venv/bin/python -m venv environment"),
    ));
    for (language, text) in blocks(README) {
        match (language, depth) {
            ("sh", _) => text.lines().for_each(|line| run_line(depth, &scratch, line)),
            // The tests of the Python module run these lines too.
            ("pycon", Depth::Quick) => {}
            ("pycon", Depth::Full) => {
                scratch.write("lines.txt", text);
                scratch.run("environment/bin/python -m doctest lines.txt");
            }
            _ => panic!("no way to run a block of `{language}`"),
        }
    }
    if depth == Depth::Full {
        scratch.run("installed/bin/qrfec codes; environment/bin/qrfec codes; test -s source/build/qr41.gtkw");
    }
}

fn the_commands_of_the_guides_work_and_print_what_they_say(depth: Depth) {
    let pages = [
        include_str!("../../docs/guides/unknown-words.md"),
        include_str!("../../docs/guides/protecting-a-ram.md"),
        include_str!("../../docs/guides/building-a-link.md"),
        include_str!("../../docs/guides/following-the-paper.md"),
    ];
    for page in depth.first(2, pages) {
        let scratch = Scratch::new();
        scratch.run(COPY_DATA);
        let scripts = blocks(page).filter(|(language, _)| *language == "sh");
        scripts
            .flat_map(|(_, script)| script.lines())
            .for_each(|line| run_line(Depth::Full, &scratch, line));
    }
}

fn the_worked_examples_of_other_designs_print_what_they_say(depth: Depth) {
    for page in depth.first(
        1,
        [
            include_str!("../../docs/guides/checking-traces.md"),
            include_str!("../../docs/guides/own-verilog.md"),
        ],
    ) {
        let [("sh", script), ("text", report)] = Vec::from_iter(blocks(page))[..] else {
            panic!("{page}")
        };
        let printed = Scratch::new().fail(
            1,
            &format!("mkdir examples; cp -r $ROOT/examples/own-design examples\n{script}"),
        );
        assert_mentions(&printed, &[report, "mismatches   1\n"]);
    }
}

at_both_depths! {
    verify_install:
    the_commands_of_the_guides_work_and_print_what_they_say,
    the_worked_examples_of_other_designs_print_what_they_say,
    every_command_works_and_prints_what_it_says,
}
