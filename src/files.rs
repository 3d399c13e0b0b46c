//! Output files that appear whole or not at all.

use anyhow::{Context, Result, ensure};
use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use tempfile::{Builder, TempPath};

/// Written beside its destination, and moved there by [`commit`](Self::commit).
pub struct PendingFile {
    writer: BufWriter<File>,
    /// Absent for a pipe or a device, which is written directly.
    temporary: Option<TempPath>,
    path: PathBuf,
}

impl PendingFile {
    pub fn create(path: &Path) -> Result<Self> {
        ensure!(!path.is_dir(), "{} is a folder; name a file", path.display());
        // Write through a symbolic link, not over it.
        let destination = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
        let opened = if is_pipe(path) {
            File::create(path).map(|file| (file, None))
        } else {
            let folder = destination.parent().unwrap_or(Path::new("."));
            let made =
                Builder::new().prefix(".qrfec-").make_in(folder, |name| File::create_new(name));
            made.map(|made| made.into_parts()).map(|(file, name)| (file, Some(name)))
        };
        let (file, temporary) = opened.with_context(|| cannot_write(path))?;
        Ok(Self { writer: BufWriter::new(file), temporary, path: destination })
    }

    /// Finds a bad path before long work, and leaves nothing behind if that work is interrupted.
    pub fn check(path: &Path) -> Result<()> {
        if is_pipe(path) { Ok(()) } else { Self::create(path).map(drop) }
    }

    pub fn commit(mut self) -> Result<()> {
        self.writer.flush().with_context(|| cannot_write(&self.path))?;
        let moved = self.temporary.map_or(Ok(()), |temporary| temporary.persist(&self.path));
        moved.with_context(|| cannot_write(&self.path))
    }
}

impl Write for PendingFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.writer.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.writer.flush()
    }
}

/// A pipe or a device.
pub fn is_pipe(path: &Path) -> bool {
    path.exists() && !path.is_file() && !path.is_dir()
}

pub fn cannot_write(path: &Path) -> String {
    format!("cannot write {}; choose a place that exists and that you may write to", path.display())
}
