//! What a package does to a folder.

use crate::package;
use qrfec_package::{Error, Lang};
use qrfec_testing::{ROOT, Scratch, assert_mentions};
use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

fn install(options: &str, folder: &Path) -> Result<Vec<String>, Error> {
    package(options, Lang::Verilog).install(folder)
}

/// Returns each path below a folder, with its bytes if it is a file.
fn snapshot(folder: &Path) -> BTreeMap<PathBuf, Option<Vec<u8>>> {
    let mut all = BTreeMap::new();
    for entry in fs::read_dir(folder).into_iter().flatten().map(Result::unwrap) {
        let name = PathBuf::from(entry.file_name());
        all.extend(
            snapshot(&entry.path()).into_iter().map(|(path, bytes)| (name.join(path), bytes)),
        );
        all.insert(name, fs::read(entry.path()).ok());
    }
    all
}

/// Asserts that installing `--code 17` in the folder leaves what it leaves in an empty one.
#[track_caller]
fn assert_is_replaced(folder: &Path) {
    let fresh = Scratch::new();
    install("--code 17", folder).unwrap();
    install("--code 17", &fresh.path("")).unwrap();
    assert!(snapshot(folder) == snapshot(&fresh.path("")));
}

#[test]
fn a_new_core_replaces_the_old_one_and_nothing_else() {
    let scratch = Scratch::new();
    install("--code 7 --arch euclid", &scratch.path("")).unwrap();
    scratch.write("rtl/mine.v", "mine");
    let removed = install("--code 17", &scratch.path("")).unwrap();
    assert!(removed.contains(&"rtl/qr7_euclid.v".into()) && scratch.read("rtl/mine.v") == "mine");
    fs::remove_file(scratch.path("rtl/mine.v")).unwrap();
    assert_is_replaced(&scratch.path(""));
}

#[test]
fn it_refuses_to_touch_a_file_that_is_not_its_own() {
    type Setup = fn(&Scratch);
    fn edit(scratch: &Scratch, code: &str, file: &str, line: &str) {
        install(&format!("--code {code}"), &scratch.path("d")).unwrap();
        scratch.write(file, scratch.read(file) + line);
    }
    let cases: [(Setup, &str); 9] = [
        (|scratch| scratch.write("d/README.md", "mine"), "d/README.md was not written by qrfec"),
        (|scratch| fs::create_dir(scratch.path("d/Makefile")).unwrap(), "was not written by qrfec"),
        (
            |scratch| std::os::unix::fs::symlink("../elsewhere", scratch.path("d/qr7.f")).unwrap(),
            "was not written by qrfec",
        ),
        (|scratch| scratch.write("d/qrfec.manifest", "mine"), "no manifest"),
        (|scratch| edit(scratch, "7", "d/rtl/qr7_encoder.v", "// mine\n"), "has been changed"),
        (|scratch| edit(scratch, "17", "d/rtl/qr17_encoder.v", "// mine\n"), "has been changed"),
        (
            |scratch| {
                scratch.write("outside", "");
                edit(
                    scratch,
                    "7",
                    "d/qrfec.manifest",
                    &format!("{EMPTY_FILES_HASH}  ../outside\n"),
                );
            },
            "no manifest",
        ),
        (|scratch| scratch.write("d/tb", "mine"), "cannot write"),
        (
            |scratch| {
                fs::remove_dir(scratch.path("d")).unwrap();
                scratch.write("d", "mine");
            },
            "cannot write",
        ),
    ];
    for (setup, complaint) in cases {
        let scratch = Scratch::new();
        fs::create_dir(scratch.path("d")).unwrap();
        setup(&scratch);
        let before = snapshot(&scratch.path(""));
        assert_mentions(
            &install("--code 7", &scratch.path("d")).unwrap_err().to_string(),
            &[complaint],
        );
        assert!(snapshot(&scratch.path("")) == before, "{complaint}");
    }
}

const EMPTY_FILES_HASH: &str = "e3b0c44298fc1c149afbf4c8996fb92427ae41e4649b934ca495991b7852b855";

#[test]
fn a_manifest_of_format_1_is_understood() {
    let scratch = Scratch::new();
    scratch.write("old.v", "");
    scratch.write(
        "qrfec.manifest",
        format!("# qrfec manifest, format 1\n{EMPTY_FILES_HASH}  old.v\n"),
    );
    assert_eq!(install("--code 7", &scratch.path("")).unwrap(), ["old.v"]);
}

#[test]
fn a_stored_package_and_empty_files_are_replaced() {
    let (stored, empty) = (Scratch::new(), Scratch::new());
    for (path, bytes) in snapshot(&Path::new(ROOT).join("tests/data/released/07dbfa9/package")) {
        let path = stored.path("").join(path);
        bytes.map_or_else(|| fs::create_dir(&path), |bytes| fs::write(&path, bytes)).unwrap();
    }
    assert_is_replaced(&stored.path(""));
    empty.write("README.md", "");
    empty.write("qrfec.manifest", "");
    assert_is_replaced(&empty.path(""));
}
