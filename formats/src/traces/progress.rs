//! Tells a caller how far the reading of a trace has come.

use std::io::{self, Read};
use std::rc::Rc;

/// A callback that takes the work that is done, and the total if that is known.
pub(super) type OnProgress = Rc<dyn Fn(u64, Option<u64>)>;

/// A reader that reports the number of bytes that have passed through it.
pub(super) struct CountingReader {
    pub input: Box<dyn Read>,
    pub done: u64,
    pub total: Option<u64>,
    pub on_progress: OnProgress,
}

impl Read for CountingReader {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.input.read(buffer)?;
        self.done += count as u64;
        (self.on_progress)(self.done, self.total);
        Ok(count)
    }
}
