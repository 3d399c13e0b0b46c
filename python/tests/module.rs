//! Runs the Python tests on the module as Cargo has built it. `make verify-install` runs them on a wheel.

use qrfec_testing::Scratch;
use std::env::consts::{DLL_PREFIX, DLL_SUFFIX};

#[test]
fn the_module_passes_its_tests_and_the_lines_of_the_readme() {
    let library =
        std::env::current_exe().unwrap().with_file_name(format!("{DLL_PREFIX}_native{DLL_SUFFIX}"));
    let readme = include_str!("../../README.md");
    let scratch = Scratch::new();
    scratch
        .write("lines.txt", readme.split_once("```pycon").unwrap().1.split_once("```").unwrap().0);
    scratch.run(&format!(
        "mkdir site; cp -r $ROOT/python/qrfec site; ln -sf '{}' site/qrfec/_native.abi3.so
        export PATH=$ROOT/.venv/bin:$PATH PYTHONPATH=$PWD/site
        $ROOT/python/tests/run; python -m doctest lines.txt",
        library.display()
    ));
}
