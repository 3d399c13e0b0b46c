use crate::{Scratch, assert_mentions};

/// Both ways in one test, as they share a build folder. It is unoptimized, to save time.
#[test]
fn installed_from_git_or_from_its_packages_it_works_outside_the_checkout() {
    let scratch = Scratch::new();
    let setting = format!(
        "export CARGO_TARGET_DIR={}/install CARGO_PROFILE_DEV_OPT_LEVEL=0; ",
        env!("CARGO_TARGET_TMPDIR")
    );
    scratch.run(&format!(
        "{setting}
        mkdir source; tar -C $ROOT --exclude=./{{target,build,.venv,.git}} -c . | tar -C source -x
        git -C source init -q; git -C source add .; git -C source -c user.name=test -c user.email=test@example.invalid commit -qm Copy
        cargo install --git file://$PWD/source --locked --debug --root from-git qrfec

        (cd source; cargo package --workspace --locked --no-verify --target-dir ../packaged)
        for crate in packaged/package/*.crate; do tar -xf $crate; done
        rm -rf source
        for library in codec hdl sim; do patches+=(--config \"patch.crates-io.qrfec-$library.path='$(echo $PWD/qrfec-$library-*)'\"); done
        cargo install --path qrfec-[0-9]* --locked --debug --root from-packages \"${{patches[@]}}\"
        rm -rf qrfec-*"
    ));
    for root in ["from-git", "from-packages"] {
        let script = format!(
            "cd {root}; bin/qrfec generate --code 17 --arch euclid --out core; bin/qrfec sim --code 17 --arch euclid --exhaustive; make -C core lint"
        );
        assert_mentions(&scratch.run(&script), &["154 decoded", "mismatches   0"]);
    }
}
