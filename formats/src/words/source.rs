//! Where bytes come from.

use anyhow::{Context, Result, ensure};
use std::fs::File;
use std::io::{self, BufRead, BufReader, Cursor, IsTerminal, Read};
use std::path::{Path, PathBuf};

/// Items one at a time, each layer of a reader drawing on the one below.
pub(super) type Feed<Item> = Box<dyn Iterator<Item = Result<Item>> + Send>;

/// A feed that calls `next` until it gives `None`.
pub(super) fn feed<Item: 'static>(
    mut next: impl FnMut() -> Result<Option<Item>> + Send + 'static,
) -> Feed<Item> {
    Box::new(std::iter::from_fn(move || next().transpose()).fuse())
}

/// Items as they are at hand. A batch never waits for more input than its first item needs.
pub(super) type Batches<Item> = Feed<Vec<Item>>;

/// The most words in a batch: few enough to stay in the processor's cache from input to output.
pub(super) const BATCH_WORDS: usize = 1024;

pub(super) fn one_by_one<Item: 'static>(items: Feed<Item>) -> Batches<Item> {
    Box::new(items.map(|item| Ok(vec![item?])))
}

/// Changes each item, which comes with its index. Those before an error are not lost.
pub(super) fn convert<Item: Copy + Send + 'static>(
    mut batches: Batches<Item>,
    change: impl Fn(Item, u64) -> Result<Item> + Send + 'static,
) -> Batches<Item> {
    let (mut count, mut failure) = (0, None);
    feed(move || {
        failure.take().map_or(Ok(()), Err)?;
        let Some(mut batch) = batches.next().transpose()? else { return Ok(None) };
        for place in 0..batch.len() {
            match change(batch[place], count) {
                Ok(item) => (batch[place], count) = (item, count + 1),
                Err(error) => {
                    batch.truncate(place);
                    failure = Some(error);
                    break;
                }
            }
        }
        Ok(Some(batch))
    })
}

/// Bytes, and what to call them in a message.
pub struct Source {
    pub name: String,
    /// The file, for a format that cannot be read in one pass.
    pub path: Option<PathBuf>,
    /// Whether a person is typing them.
    pub(super) is_terminal: bool,
    head: Vec<u8>,
    rest: Hooked,
}

impl Source {
    pub fn new(name: &str, bytes: impl Read + Send + 'static) -> Self {
        let (name, rest) = (name.to_owned(), Hooked(Box::new(bytes), Box::new(|| ())));
        Self { name, path: None, is_terminal: false, head: Vec::new(), rest }
    }

    /// No path, or `-`, is standard input.
    pub fn open(path: Option<&Path>) -> Result<Self> {
        let Some(path) = path.filter(|path| *path != Path::new("-")) else {
            let is_terminal = io::stdin().is_terminal();
            return Ok(Self { is_terminal, ..Self::new("standard input", io::stdin()) });
        };
        let name = path.display().to_string();
        ensure!(!path.is_dir(), "{name} is a folder; name a file, or - for standard input");
        let file =
            File::open(path).with_context(|| format!("cannot open {name}; check the path"))?;
        Ok(Self { path: Some(path.into()), ..Self::new(&name, file) })
    }

    /// Calls `hook` before each read, since that may have to wait.
    pub fn before_waiting(self, hook: impl FnMut() + Send + 'static) -> Self {
        Self { rest: Hooked(self.rest.0, Box::new(hook)), ..self }
    }

    /// Takes that hook away, for a reader whose waiting is done by another thread.
    pub(super) fn take_hook(&mut self) -> Hook {
        std::mem::replace(&mut self.rest.1, Box::new(|| ()))
    }

    /// The first bytes, which stay unread. It waits for `least` of them, or for the end.
    pub fn peek(&mut self, least: usize) -> Result<&[u8]> {
        let mut chunk = [0; 4096];
        while self.head.len() < least {
            match self.rest.read(&mut chunk) {
                Ok(0) => {
                    // A terminal would wait for more after its end of file.
                    self.rest.0 = Box::new(io::empty());
                    break;
                }
                Ok(count) => self.head.extend(&chunk[..count]),
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(error).with_context(|| cannot_read(&self.name)),
            }
        }
        Ok(&self.head)
    }

    pub fn into_reader(self) -> Box<dyn Read + Send> {
        Box::new(Cursor::new(self.head).chain(self.rest))
    }

    pub(super) fn into_batches(self) -> Batches<u8> {
        let (name, mut reader) =
            (self.name.clone(), BufReader::with_capacity(1 << 16, self.into_reader()));
        feed(move || {
            let batch = loop {
                match reader.fill_buf() {
                    Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                    bytes => break bytes.with_context(|| cannot_read(&name))?.to_vec(),
                }
            };
            reader.consume(batch.len());
            Ok(Some(batch).filter(|batch| !batch.is_empty()))
        })
    }

    pub(super) fn into_bytes(self) -> Feed<u8> {
        let name = self.name.clone();
        let bytes = BufReader::with_capacity(1 << 16, self.into_reader()).bytes();
        Box::new(bytes.map(move |byte| byte.with_context(|| cannot_read(&name))))
    }
}

pub(super) fn cannot_read(name: &str) -> String {
    format!("cannot read {name}")
}

pub(super) type Hook = Box<dyn FnMut() + Send>;

struct Hooked(Box<dyn Read + Send>, Hook);

impl Read for Hooked {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.1();
        self.0.read(buffer)
    }
}
