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

    /// Returns whether the file is worth reading as text, or as the `.npy` file that it says it is.
    pub fn may_be_text(&self) -> bool {
        let head = &self.bytes[..self.bytes.len().min(4096)];
        let odd =
            head.iter().filter(|byte| !byte.is_ascii_graphic() && !byte.is_ascii_whitespace());
        let marks: [&[u8]; 3] = [b"\x93NUMPY", b"\xff\xfe", b"\xfe\xff"];
        4 * odd.count() <= head.len()
            || self.is_printable()
            || marks.iter().any(|it| head.starts_with(it))
    }

    pub fn source(&self) -> Source {
        let mut source = Source::new(&self.name, Cursor::new(Arc::clone(&self.bytes)));
        (source.path, source.is_live) = (self.path.clone(), false);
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

    /// Returns whether this reading could give words of any width: as a list, or as a stream. A table
    /// that needs a column may have them too.
    pub fn has_values(&self, reading: &Reading) -> bool {
        [(None, 128), (Some(0), 1)].into_iter().any(|(offset, width)| {
            let first = self.words(&Reading { offset, as_is: true, ..reading.clone() }, width, 1);
            first.map_or_else(|error| error.fault().is_some(), |_| true)
        })
    }

    /// If this reading makes the file a stream, returns its first bits, and whether they came in bytes.
    pub fn stream(&self, reading: &Reading) -> Option<(Vec<u8>, bool)> {
        read_stream(self.source(), reading, 1 << 16).ok().flatten()
    }
}
