//! `decode --frame`.

use super::Decode;
use crate::cli::report::{note, tell, warn};
use anyhow::{Result, ensure};
use qrfec_codec::Emit;
use qrfec_codec::frame::{FrameFormat, FrameReceiver};
use qrfec_formats::words::{FrameWriter, OutputFormat, Source, SymbolReader, TiedOutput};
use qrfec_host::interrupt;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Once};

struct Counts {
    good: AtomicU64,
    dropped: AtomicU64,
    /// Ctrl-C can end both this command and its input, and the counts are printed once.
    printing: Once,
}

impl Counts {
    fn get(&self) -> [u64; 2] {
        [&self.good, &self.dropped].map(|count| count.load(Relaxed))
    }

    fn print(&self) {
        let [good, dropped] = self.get();
        self.printing.call_once(|| tell(format_args!("frames: {good} good, {dropped} dropped")));
    }
}

impl Decode {
    pub(super) fn receive_frames(&self, format: &FrameFormat, is_soft: bool) -> Result<()> {
        ensure!(self.emit == Emit::Message, "a frame gives its payload; leave out --emit");
        let (code, mut reading) = (format.code(), self.capture.reading());
        let mut receiver = if is_soft {
            reading = reading.as_soft(self.soft_bits);
            FrameReceiver::soft(
                format,
                self.soft_bits,
                self.soft.for_code(code),
                self.scale.soft_scale,
            )?
        } else {
            FrameReceiver::of_decoder(format, self.hard_decoder(code)?)
        };
        let (out, source) = TiedOutput::to(Source::open(self.files.file.as_deref())?);
        let mut writer = FrameWriter::new(out, self.files.output_format_or(OutputFormat::Hex))?;

        // A live stream most often ends with Ctrl-C.
        let counts = Arc::new(Counts { good: 0.into(), dropped: 0.into(), printing: Once::new() });
        let shared = Arc::clone(&counts);
        interrupt::before_exit(move || shared.print());
        let mut reader = SymbolReader::new(source, &reading)?;
        while let Some(symbols) = reader.read()? {
            for frame in receiver.push(symbols) {
                frame.payload.iter().try_for_each(|payload| writer.payload(payload))?;
                if frame.payload.is_some() { &counts.good } else { &counts.dropped }
                    .fetch_add(1, Relaxed);
            }
        }
        writer.finish()?;
        counts.dropped.fetch_add(receiver.finish().len() as u64, Relaxed);
        reader.warning().into_iter().for_each(warn);
        note(match counts.get() {
            [0, 0] => Some("no sync word was found; check --sync and --input-format"),
            [0, _] => Some(
                "no frame had a right CRC; unless the signal is weak, check --code, --frame and --crc",
            ),
            _ => None,
        });
        counts.print();
        Ok(())
    }
}
