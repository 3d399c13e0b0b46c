//! Puts a package into a folder without harming anything else there.
//!
//! A manifest holds the SHA-256 of each file written. Only a file that is empty, or still has its
//! listed hash, is ever replaced or removed.

use qrfec_host::interrupt;

use crate::Error;
use sha2::{Digest, Sha256};
use std::collections::BTreeMap;
use std::fs;
use std::io::{self, ErrorKind};
use std::path::{Component, Path, PathBuf};

const MANIFEST: &str = "qrfec.manifest";
const MANIFEST_HEADER: &str = "# qrfec manifest, format 1";

fn hash(bytes: &[u8]) -> String {
    format!("{:x}", Sha256::digest(bytes))
}

/// Writes `files` below `folder`. Returns the files of an earlier package that it removed.
pub(crate) fn install(folder: &Path, files: &[(String, String)]) -> Result<Vec<String>, Error> {
    if folder.as_os_str().is_empty() {
        return Err(Error::NoFolder);
    }
    let earlier = read_manifest(folder)?;
    let hashes: BTreeMap<&String, String> =
        files.iter().map(|(path, text)| (path, hash(text.as_bytes()))).collect();
    let mut stale = Vec::new();
    for path in
        hashes.keys().copied().chain(earlier.keys().filter(|path| !hashes.contains_key(path)))
    {
        let Some(found) = hash_on_disk(&folder.join(path))? else { continue };
        if ![earlier.get(path), hashes.get(path), Some(&hash(b""))].contains(&Some(&found)) {
            let refusal =
                if earlier.contains_key(path) { Error::ChangedFile } else { Error::ForeignFile };
            return Err(refusal(folder.join(path)));
        }
        stale.extend(Some(path.clone()).filter(|path| !hashes.contains_key(path)));
    }

    let lines = hashes.iter().map(|(path, hash)| format!("{hash}  {path}\n"));
    let manifest =
        (MANIFEST.to_owned(), format!("{MANIFEST_HEADER}\n{}", lines.collect::<String>()));
    let (mut created, _deferral) = (Vec::new(), interrupt::defer());
    let written = write_all(
        folder,
        &files.iter().chain([&manifest]).collect::<Vec<_>>(),
        &stale,
        &mut created,
    );
    if written.is_err() {
        created.iter().rev().for_each(|made| _ = fs::remove_dir(made));
    }
    written.map_err(qrfec_host::Error::writing(folder))?;
    Ok(stale)
}

/// Returns `None` if nothing is there. A link or a folder has no hash that could match.
fn hash_on_disk(path: &Path) -> Result<Option<String>, Error> {
    match fs::symlink_metadata(path) {
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(None),
        Ok(metadata) if !metadata.is_file() => Ok(Some(String::new())),
        _ => Ok(Some(hash(&fs::read(path).map_err(qrfec_host::Error::writing(path))?))),
    }
}

fn read_manifest(folder: &Path) -> Result<BTreeMap<String, String>, Error> {
    let path = folder.join(MANIFEST);
    if fs::symlink_metadata(&path).ok().is_none_or(|found| found.is_file() && found.len() == 0) {
        return Ok(BTreeMap::new());
    }
    let text = fs::read_to_string(&path).unwrap_or_default();
    let is_inside =
        |path: &str| Path::new(path).components().all(|part| matches!(part, Component::Normal(_)));
    let entry = |line: &str| {
        line.split_once("  ")
            .filter(|(_, path)| is_inside(path))
            .map(|(hash, path)| (path.to_owned(), hash.to_owned()))
    };
    let mut lines = text.lines();
    let entries =
        (lines.next() == Some(MANIFEST_HEADER)).then(|| lines.map(entry).collect()).flatten();
    entries.ok_or(Error::BadManifest(path))
}

/// Everything is written aside first, and what it replaces is moved aside, so that a failure at
/// any point can be undone.
fn write_all(
    folder: &Path,
    files: &[&(String, String)],
    stale: &[String],
    created: &mut Vec<PathBuf>,
) -> io::Result<()> {
    for (path, _) in files {
        let path = folder.join(path);
        let missing: Vec<&Path> = path
            .ancestors()
            .skip(1)
            .take_while(|above| !above.exists() && *above != Path::new(""))
            .collect();
        created.extend(missing.iter().rev().map(PathBuf::from));
        missing.first().map_or(Ok(()), fs::create_dir_all)?;
    }
    let aside = tempfile::Builder::new().prefix(".qrfec-").tempdir_in(folder)?;
    let mut moves: Vec<(PathBuf, PathBuf)> = Vec::new();
    for (index, path) in stale.iter().chain(files.iter().map(|file| &file.0)).enumerate() {
        moves.extend(
            Some((folder.join(path), aside.path().join(format!("old{index}"))))
                .filter(|(old, _)| old.exists()),
        );
    }
    for (index, (path, text)) in files.iter().enumerate() {
        let new = aside.path().join(format!("new{index}"));
        fs::write(&new, text)?;
        moves.push((new, folder.join(path)));
    }
    for (done, (from, to)) in moves.iter().enumerate() {
        fs::rename(from, to).inspect_err(|_| {
            moves[..done].iter().rev().for_each(|(from, to)| _ = fs::rename(to, from))
        })?;
    }
    Ok(())
}
