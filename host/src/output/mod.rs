//! Output files. They appear whole or not at all, and replace only what qrfec wrote and nobody has
//! changed.

mod checksum;

use crate::interrupt::{self, Deferral};
use crate::{Error, Foreign};
use std::fs::{self, File};
use std::io::{self, BufWriter, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use tempfile::{Builder, TempPath};

/// A file that is written beside its destination, and moved there by [`commit`](Self::commit).
pub struct PendingFile {
    writer: BufWriter<File>,
    /// A pipe or a device has no temporary file, as it is written directly.
    temporary: Option<(TempPath, Deferral)>,
    path: PathBuf,
}

impl PendingFile {
    /// Starts the file that will become `path`.
    pub fn create(path: &Path) -> Result<Self, Error> {
        if path.is_dir() {
            return Err(Error::IsFolder(path.to_owned()));
        }
        // A symbolic link stays, and the file that it points to is replaced.
        let destination = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
        let opened = if is_pipe(path) {
            File::create(path).map(|file| (file, None))
        } else {
            let (folder, deferral) =
                (destination.parent().unwrap_or(Path::new(".")), interrupt::defer());
            let made =
                Builder::new().prefix(".qrfec-").make_in(folder, |name| File::create_new(name));
            made.map(|made| made.into_parts()).map(|(file, name)| (file, Some((name, deferral))))
        };
        let (file, temporary) = opened.map_err(Error::writing(path))?;
        Ok(Self { writer: BufWriter::with_capacity(1 << 16, file), temporary, path: destination })
    }

    /// Checks that `path` could be written, and leaves nothing behind. Call it before long work.
    pub fn check(path: &Path) -> Result<(), Error> {
        if is_pipe(path) {
            return Ok(());
        }
        Self::create(path)?;
        refuse_if_foreign(path)
    }

    /// Returns text to put into a comment within the first kilobyte. It becomes the file's
    /// checksum, by which a later run knows that it may replace the file.
    pub fn checksum_field(&self) -> String {
        if self.temporary.is_some() { checksum::blank() } else { "qrfec".into() }
    }

    /// Fills in the checksum and moves the file into place, unless a file of the user's is there.
    pub fn commit(mut self) -> Result<(), Error> {
        let cannot_write = Error::writing(&self.path);
        self.writer.flush().map_err(&cannot_write)?;
        let Some((temporary, _deferral)) = self.temporary else { return Ok(()) };
        // The file is declared after the deferral, so that it is removed before Ctrl-C takes effect.
        let temporary = temporary;
        checksum::apply(self.writer.get_mut()).map_err(&cannot_write)?;
        refuse_if_foreign(&self.path)?;
        temporary.persist(&self.path).map_err(|failed| cannot_write(failed.error))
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

impl Seek for PendingFile {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.writer.seek(to)
    }
}

/// Says why the file at `path` is the user's. It returns `None` if there is no file, an empty one,
/// or one of ours that is unchanged.
pub fn why_foreign(path: &Path) -> Option<Foreign> {
    fs::symlink_metadata(path).ok()?;
    let verdict = || -> io::Result<Option<Foreign>> {
        let mut file = File::open(path)?;
        Ok(match checksum::is_intact(&mut file)? {
            Some(is_intact) => (!is_intact).then_some(Foreign::Changed),
            None => (file.metadata()?.len() > 0).then_some(Foreign::NoChecksum),
        })
    };
    verdict().unwrap_or(Some(Foreign::NoChecksum))
}

fn refuse_if_foreign(path: &Path) -> Result<(), Error> {
    why_foreign(path).map_or(Ok(()), |reason| Err(Error::InTheWay { path: path.into(), reason }))
}

/// Says whether `path` is a pipe or a device.
pub fn is_pipe(path: &Path) -> bool {
    path.exists() && !path.is_file() && !path.is_dir()
}
