//! Each way to install, from a copy of the sources that is gone before the result runs.

use qrfec_testing::{Scratch, assert_mentions};

/// The builds share a folder, and are unoptimized, to save time.
pub const QUICK_BUILDS: &str = concat!(
    "export CARGO_PROFILE_RELEASE_OPT_LEVEL=0 CARGO_TARGET_DIR='",
    env!("CARGO_TARGET_TMPDIR"),
    "/install'"
);

/// This script makes `source`, a git repository of the files as they are now.
pub const COPY_SOURCE: &str = "
    mkdir source; tar -C $ROOT --exclude=./{target,build,.venv,.git} -c . | tar -C source -x
    git -C source init -q; git -C source add .
    git -C source -c user.name=test -c user.email=test@example.invalid commit -qm Copy";

#[track_caller]
fn assert_does_the_main_job(scratch: &Scratch, root: &str) {
    let printed = scratch.run(&format!(
        "cd {root}; bin/qrfec generate --code 17 --arch euclid --out core
        bin/qrfec sim --code 17 --arch euclid --exhaustive; make -C core lint"
    ));
    assert_mentions(&printed, &["154 decoded", "mismatches   0"]);
}

mod verify_install {
    use super::*;

    #[test]
    #[ignore = "long"]
    fn cargo_installs_it_from_git_and_from_its_packages() {
        let scratch = Scratch::new();
        scratch.run(&format!(
        "{QUICK_BUILDS}; {COPY_SOURCE}
        cargo install --git file://$PWD/source --locked --root from-git qrfec

        (cd source; cargo package --workspace --exclude qrfec-testing --locked --no-verify --target-dir ../packaged)
        for crate in packaged/package/*.crate; do tar -xf $crate; done
        rm -rf source
        for crate in qrfec-*; do cmp $ROOT/LICENSE $crate/LICENSE; test -s $crate/README.md; done
        for library in qrfec-[a-z]*; do [[ $library = qrfec-python* ]] || patches+=(--config \"patch.crates-io.${{library%-*}}.path='$PWD/$library'\"); done
        cargo install --path qrfec-[0-9]* --locked --root from-packages \"${{patches[@]}}\"
        program=(--config \"patch.crates-io.qrfec.path='$(echo $PWD/qrfec-[0-9]*)'\")
        cargo build --release --manifest-path qrfec-python-*/Cargo.toml \"${{patches[@]}}\" \"${{program[@]}}\"
        rm -rf qrfec-*"
    ));
        assert_does_the_main_job(&scratch, "from-git");
        assert_does_the_main_job(&scratch, "from-packages");
    }

    #[test]
    #[ignore = "long"]
    fn pip_makes_one_wheel_from_git_which_passes_the_python_tests() {
        let scratch = Scratch::new();
        scratch.run(&format!(
            "{QUICK_BUILDS}; {COPY_SOURCE}
        $ROOT/.venv/bin/python -m venv from-wheel
        from-wheel/bin/pip wheel --quiet --no-deps git+file://$PWD/source
        rm -rf source
        from-wheel/bin/pip install --quiet --no-compile --constraint $ROOT/tests/requirements.txt \
            qrfec-*-cp310-abi3-*.whl pytest mypy cocotb"
        ));
        assert_does_the_main_job(&scratch, "from-wheel");
        let printed = scratch.run(
            "source from-wheel/bin/activate; $ROOT/python/tests/run; python -m mypy.stubtest qrfec._native
            cp -r $ROOT/python/examples .; python examples/cocotb_golay.py | tr -s ' '",
        );
        assert_mentions(
            &printed,
            &[
                "hard_core_answers_as_the_model PASS",
                "soft_core_answers_as_its_bit_true_model PASS",
            ],
        );
    }

    #[test]
    #[ignore = "long"]
    fn pip_installs_it_from_its_source_package() {
        let scratch = Scratch::new();
        scratch.run(&format!(
        "{QUICK_BUILDS}; {COPY_SOURCE}
        (cd source; maturin sdist --out ..); rm -rf source
        $ROOT/.venv/bin/python -m venv from-source
        from-source/bin/pip install --quiet --no-compile --constraint $ROOT/tests/requirements.txt qrfec-*.tar.gz"
    ));
        assert_does_the_main_job(&scratch, "from-source");
    }
}
