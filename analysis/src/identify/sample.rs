//! The start of a file, kept so that it can be read in many ways.

use qrfec_codec::Word;
use qrfec_formats::Error;
use qrfec_formats::words::{Contents, Reading, Source, WordReader, read_stream};
use std::io::Cursor;
use std::path::PathBuf;
use std::sync::Arc;

const MAX_BYTES: usize = 4 << 20;

pub(super) struct Sample {
    pub name: String,
    path: Option<PathBuf>,
    bytes: Arc<[u8]>,
    /// Whether the file goes on.
    pub is_cut: bool,
}

impl Sample {
    pub fn take(mut source: Source) -> Result<Self, Error> {
        let head = source.peek(MAX_BYTES + 1)?;
        let (bytes, is_cut) = (head[..head.len().min(MAX_BYTES)].into(), head.len() > MAX_BYTES);
        Ok(Self { name: source.name, path: source.path, bytes, is_cut })
    }

    pub fn is_printable(&self) -> bool {
        str::from_utf8(&self.bytes)
            .is_ok_and(|text| text.chars().all(|c| !c.is_control() || c.is_whitespace()))
    }

    pub fn source(&self) -> Source {
        let mut source = Source::new(&self.name, Cursor::new(Arc::clone(&self.bytes)));
        source.path = self.path.clone();
        source
    }

    /// Returns up to `max_words` words, and the reader that has read them.
    pub fn words(
        &self,
        reading: &Reading,
        width: usize,
        max_words: usize,
    ) -> Result<(Vec<Word>, WordReader), Error> {
        let mut reader = WordReader::new(self.source(), Contents::words_of(width), reading)?;
        let mut words = Vec::new();
        while words.len() < max_words {
            match reader.read() {
                Ok(Some(word)) => words.push(word),
                Ok(None) if !self.is_cut => break,
                // The cut may have damaged the last word, or the file's syntax.
                Ok(None) | Err(_) if self.is_cut && words.len() > 256 => {
                    words.pop();
                    break;
                }
                end => return end.map(|_| (words, reader)),
            }
        }
        Ok((words, reader))
    }

    /// If this reading makes the file a stream, returns its first bits, and whether they came in bytes.
    pub fn stream(&self, reading: &Reading) -> Option<(Vec<u8>, bool)> {
        read_stream(self.source(), reading, 1 << 16).ok().flatten()
    }
}
