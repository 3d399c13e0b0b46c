//! The input of a reader: a file, standard input, or any other stream of bytes.

use super::feed::{Batches, feed};
use crate::error::{Error, Result};
use std::fs::File;
use std::io::{self, Cursor, IsTerminal, Read};
use std::path::{Path, PathBuf};

/// The size of the buffers of input and output.
pub(super) const BUFFER_BYTES: usize = 1 << 16;

/// A stream of bytes, with the name that errors give it.
pub struct Source {
    /// What errors call the input.
    pub name: String,
    /// The path of the file, if it is one. An FST trace needs it, because it cannot be read in one
    /// pass.
    pub path: Option<PathBuf>,
    /// Whether the input may pause, as a pipe does. Each line is then answered as it arrives.
    /// Otherwise the first lines are all looked at before any is answered.
    pub is_live: bool,
    /// Whether a person is typing the input.
    pub(super) is_terminal: bool,
    /// The bytes that have been peeked at.
    head: Vec<u8>,
    rest: HookedReader,
}

impl Source {
    /// Wraps any reader. Errors call it `name`.
    pub fn new(name: &str, bytes: impl Read + Send + 'static) -> Self {
        let (name, rest) =
            (name.to_owned(), HookedReader { bytes: Box::new(bytes), hook: Box::new(|| ()) });
        Self { name, path: None, is_live: true, is_terminal: false, head: Vec::new(), rest }
    }

    /// Opens a file. No path, or `-`, is standard input.
    pub fn open(path: Option<&Path>) -> Result<Self> {
        let Some(path) = path.filter(|path| *path != Path::new("-")) else {
            let is_terminal = io::stdin().is_terminal();
            let is_live = !Path::new("/dev/stdin").is_file();
            return Ok(Self { is_live, is_terminal, ..Self::new("standard input", io::stdin()) });
        };
        let name = path.display().to_string();
        if path.is_dir() {
            return Err(Error::whole_file(
                &name,
                "is a folder; name a file, or - for standard input",
            ));
        }
        let file = File::open(path).map_err(|error| {
            Error::io(&name, format!("cannot open {name}; check the path"), error)
        })?;
        Ok(Self { path: Some(path.into()), is_live: !path.is_file(), ..Self::new(&name, file) })
    }

    /// Makes the source call `hook` before each read, since a read may have to wait.
    pub fn before_waiting(self, hook: impl FnMut() + Send + 'static) -> Self {
        Self { rest: HookedReader { hook: Box::new(hook), ..self.rest }, ..self }
    }

    /// Removes and returns the hook, for a reader whose waiting is done by another thread.
    pub(super) fn take_hook(&mut self) -> Hook {
        std::mem::replace(&mut self.rest.hook, Box::new(|| ()))
    }

    /// Returns the first bytes without consuming them. It waits for `min_bytes` of them, or for the
    /// end.
    pub fn peek(&mut self, min_bytes: usize) -> Result<&[u8]> {
        while self.head.len() < min_bytes
            && let Some(chunk) = self.chunk()?
        {
            self.head.extend(chunk);
        }
        Ok(&self.head)
    }

    /// Drops bytes that have been peeked at.
    pub(super) fn skip(&mut self, bytes: usize) {
        self.head.drain(..bytes);
    }

    /// Reads the bytes that are at hand, or gives `None` at the end.
    fn chunk(&mut self) -> Result<Option<Vec<u8>>> {
        let mut chunk = vec![0; BUFFER_BYTES];
        let count = loop {
            match self.rest.read(&mut chunk) {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                outcome => break outcome.map_err(|error| Error::cannot_read(&self.name, error))?,
            }
        };
        if count == 0 {
            // A terminal would wait for more after its end of file.
            self.rest.bytes = Box::new(io::empty());
        }
        chunk.truncate(count);
        Ok((count > 0).then_some(chunk))
    }

    /// Returns all the bytes as a reader, including those that were peeked at.
    pub fn into_reader(self) -> Box<dyn Read + Send> {
        Box::new(Cursor::new(self.head).chain(self.rest))
    }

    /// Returns all the bytes, in batches that are never empty.
    pub(super) fn into_batches(mut self) -> Batches<u8> {
        let head = Some(std::mem::take(&mut self.head)).filter(|head| !head.is_empty());
        Box::new(head.map(Ok).into_iter().chain(feed(move || self.chunk())))
    }
}

pub(super) type Hook = Box<dyn FnMut() + Send>;

/// A reader that calls its hook before each read.
struct HookedReader {
    bytes: Box<dyn Read + Send>,
    hook: Hook,
}

impl Read for HookedReader {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        (self.hook)();
        self.bytes.read(buffer)
    }
}
