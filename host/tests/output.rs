//! What an output file may replace.

use qrfec_host::output::{PendingFile, why_foreign};
use qrfec_host::{Error, Foreign};
use std::fs;
use std::io::Write;
use std::os::unix::fs::symlink;
use std::path::Path;

fn write(path: &Path, text: &str) -> Result<(), Error> {
    let mut file = PendingFile::create(path)?;
    writeln!(file, "# {}\n{text}", file.checksum_field()).unwrap();
    file.commit()
}

fn released(file: &str) -> Vec<u8> {
    fs::read(format!("{}/../tests/data/released/{file}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

#[track_caller]
fn assert_kept(contents: &[u8], expected: Foreign) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("file");
    fs::write(&path, contents).unwrap();
    for refusal in [PendingFile::check(&path), write(&path, "new")] {
        assert!(matches!(refusal, Err(Error::InTheWay { reason, .. }) if reason == expected));
    }
    assert_eq!(fs::read(&path).unwrap(), contents);
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
}

#[test]
fn an_empty_file_and_an_unchanged_one_of_ours_are_replaced() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("file");
    fs::write(&path, "").unwrap();
    for text in ["first\n", "second\n"] {
        write(&path, text.trim()).unwrap();
        assert!(fs::read_to_string(&path).unwrap().ends_with(text));
    }
}

#[test]
fn a_change_of_any_byte_makes_a_file_the_users() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("file");
    write(&path, "some text").unwrap();
    let whole = fs::read(&path).unwrap();
    for place in 0..whole.len() {
        let mut changed = whole.clone();
        changed[place] ^= 1;
        let is_in_the_mark = ("# ".len().."# qrfec sha256 ".len()).contains(&place);
        assert_kept(&changed, if is_in_the_mark { Foreign::NoChecksum } else { Foreign::Changed });
    }
}

#[test]
fn the_stored_files_with_a_checksum_are_ours_until_they_are_changed() {
    for name in ["rates.svg", "trace.vcd", "trace.vcd.gz", "trace.fst", "trace.gtkw"] {
        let (stored, file) = (released(&format!("6619959/{name}")), tempfile::NamedTempFile::new());
        let file = file.unwrap();
        fs::write(&file, &stored).unwrap();
        assert_eq!(why_foreign(file.path()), None, "{name}");
        assert_kept(&[&stored[..], b"\n"].concat(), Foreign::Changed);
    }
}

#[test]
fn a_file_with_no_checksum_is_kept_however_much_it_looks_like_ours() {
    for name in ["rates.svg", "trace.vcd", "trace.gtkw"] {
        assert_kept(&released(&format!("07dbfa9/{name}")), Foreign::NoChecksum);
    }
}

#[test]
fn a_link_is_followed_to_a_file_of_ours_and_to_no_other() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name);
    write(&path("ours"), "old").unwrap();
    fs::write(path("theirs"), "module top;").unwrap();
    for (target, is_replaced) in [("ours", true), ("theirs", false), ("nowhere", false)] {
        let link = path(&format!("to-{target}"));
        symlink(target, &link).unwrap();
        assert_eq!(write(&link, "new").is_ok(), is_replaced, "{target}");
        let text = fs::read_to_string(path(target)).unwrap_or_default();
        assert!(link.is_symlink() && text.contains("new") == is_replaced, "{target}");
    }
}

#[test]
fn a_file_that_is_not_committed_leaves_nothing_behind() {
    let folder = tempfile::tempdir().unwrap();
    PendingFile::create(&folder.path().join("file")).unwrap().write_all(b"half").unwrap();
    assert!(matches!(PendingFile::check(folder.path()), Err(Error::IsFolder(_))));
    let in_no_folder = PendingFile::check(&folder.path().join("no/file"));
    assert!(matches!(in_no_folder, Err(Error::CannotWrite { .. })));
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 0);
}
