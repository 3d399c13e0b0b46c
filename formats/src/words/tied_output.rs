//! Standard output that is flushed whenever the input has to wait.

use super::source::{BUFFER_BYTES, Source};
use std::io::{self, BufWriter, Write};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// Standard output that is buffered until the input has to wait, so that each line is answered as
/// it arrives. The buffer is also written on drop, so an error loses no earlier word.
#[derive(Clone)]
pub struct TiedOutput(Arc<Mutex<Buffer>>);

struct Buffer {
    writer: BufWriter<io::Stdout>,
    /// The outcome of the last flush before a read. The next write reports it.
    flushed: io::Result<()>,
}

impl TiedOutput {
    /// Returns the output, and the source that now flushes it before each read.
    pub fn to(source: Source) -> (Self, Source) {
        let writer = BufWriter::with_capacity(BUFFER_BYTES, io::stdout());
        let out = Self(Arc::new(Mutex::new(Buffer { writer, flushed: Ok(()) })));
        let tied = out.clone();
        let source = source.before_waiting(move || {
            let Buffer { writer, flushed } = &mut *tied.lock();
            *flushed = writer.flush();
        });
        (out, source)
    }

    fn lock(&self) -> MutexGuard<'_, Buffer> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Write for TiedOutput {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let Buffer { writer, flushed } = &mut *self.lock();
        std::mem::replace(flushed, Ok(())).and_then(|()| writer.write(bytes))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.lock().writer.flush()
    }
}
