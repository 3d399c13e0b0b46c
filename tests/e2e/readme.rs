//! Every command that the README shows, in order, in a copy of the sources.

use crate::installing::{COPY_SOURCE, QUICK_BUILDS};
use crate::{Scratch, assert_mentions};

const README: &str = include_str!("../../README.md");

/// The language and the text of each fenced block.
fn blocks(page: &'static str) -> impl Iterator<Item = (&'static str, &'static str)> {
    page.split("```").skip(1).step_by(2).map(|block| block.split_once('\n').unwrap())
}

fn run_line(scratch: &Scratch, line: &str) {
    let (command, comment) = line.split_once(" # ").unwrap_or((line, ""));
    // That one is running now.
    if command.trim() == "make test" {
        return assert_mentions(include_str!("../../.ci/run"), &["\nmake test\n"]);
    }
    // The `qrfec` of the tests is optimized, so it stays first on the path, and `make demo` takes it.
    let printed = scratch.run(&format!(
        "{QUICK_BUILDS} QRFEC=qrfec CARGO_INSTALL_ROOT=$PWD/installed
        environment=$PWD/environment; pip() {{ $environment/bin/pip \"$@\"; }}
        cd source; {command}"
    ));
    assert_mentions(&printed, comment.strip_prefix("prints ").as_slice());
}

#[test]
fn every_command_works_and_prints_what_it_says() {
    let scratch = Scratch::new();
    scratch.run(&format!("{COPY_SOURCE}; $ROOT/.venv/bin/python -m venv environment"));
    for (language, text) in blocks(README) {
        match language {
            "sh" => text.lines().for_each(|line| run_line(&scratch, line)),
            "pycon" => {
                scratch.write("lines.txt", text);
                scratch.run("environment/bin/python -m doctest lines.txt");
            }
            _ => panic!("no way to run a block of `{language}`"),
        }
    }
    scratch.run(
        "installed/bin/qrfec codes; environment/bin/qrfec codes; test -s source/build/qr41.gtkw",
    );
}

#[test]
fn the_worked_examples_of_other_designs_print_what_they_say() {
    for page in
        [include_str!("../../docs/own-verilog.md"), include_str!("../../docs/checking-traces.md")]
    {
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
