//! A file's own SHA-256, kept in a comment near its start. It covers all bytes but its own digits.

use sha2::{Digest, Sha256};
use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};

const MARK: &str = "qrfec sha256 ";
const DIGITS: usize = 64;
/// The checksum must end within so many bytes of the start of the file.
const REACH: u64 = 1024;

pub(super) fn blank() -> String {
    format!("{MARK}{}", "0".repeat(DIGITS))
}

/// Returns the place of the digits, the digits that stand there, and the right ones.
fn read(file: &mut File) -> io::Result<Option<(u64, Vec<u8>, String)>> {
    let mut head = Vec::new();
    file.rewind()?;
    file.take(REACH).read_to_end(&mut head)?;
    let mark =
        head.windows(MARK.len() + DIGITS).position(|window| window.starts_with(MARK.as_bytes()));
    let Some(start) = mark.map(|mark| mark + MARK.len()) else { return Ok(None) };
    let found = head.drain(start..start + DIGITS).collect();
    let mut hash = Sha256::new_with_prefix(head);
    io::copy(file, &mut hash)?;
    Ok(Some((start as u64, found, format!("{:x}", hash.finalize()))))
}

/// Fills in the blank checksum, if the file has one.
pub(super) fn apply(file: &mut File) -> io::Result<()> {
    let Some((start, _, digits)) = read(file)? else { return Ok(()) };
    file.seek(SeekFrom::Start(start))?;
    file.write_all(digits.as_bytes())
}

/// Says whether the checksum matches, or returns `None` if the file has none.
pub(super) fn is_intact(file: &mut File) -> io::Result<Option<bool>> {
    Ok(read(file)?.map(|(_, found, right)| found == right.as_bytes()))
}
