//! FST, the format of GTKWave.

use super::signals::Header;
use super::{Body, OnChange};
use anyhow::{Context, Result, anyhow, bail};
use fst_reader::{
    FstFilter, FstHierarchyEntry, FstReader, FstSignalHandle, FstSignalValue, ReadSignalsError,
};
use indicatif::ProgressBar;
use std::fs::File;
use std::io::BufReader;
use std::panic::{self, AssertUnwindSafe};
use std::path::Path;

const UNREADABLE: &str = "it is cut off or damaged. FST names its signals at its end, so nothing can be \
    checked; let the simulation finish, or write VCD";

pub(super) struct Reader {
    reader: FstReader<BufReader<File>>,
    is_cut_off: bool,
    bar: ProgressBar,
}

impl Reader {
    pub fn open(path: &Path, bar: ProgressBar) -> Result<(Header, Self)> {
        guarded(|| {
            let file = |path: &Path| File::open(path).map(BufReader::new);
            // Until its simulation ends, a trace has its signals' names in a second file.
            let mut reader = FstReader::open(file(path)?);
            let is_cut_off = reader.is_err();
            if is_cut_off && let Ok(names) = file(&path.with_added_extension("hier")) {
                reader = FstReader::open_incomplete(file(path)?, names);
            }
            let mut reader = reader.context(UNREADABLE)?;
            let mut header = Header::new();
            let exponent = reader.get_header().timescale_exponent.clamp(-21, 2);
            let unit =
                ["zs", "as", "fs", "ps", "ns", "us", "ms", "s"][(exponent + 21) as usize / 3];
            header.timescale = (10u64.pow(exponent.rem_euclid(3) as u32), unit.into());
            reader
                .read_hierarchy(|entry| match entry {
                    FstHierarchyEntry::Scope { name, .. } => header.enter(&name),
                    FstHierarchyEntry::UpScope => header.leave(),
                    FstHierarchyEntry::Var { tpe, name, length, handle, .. }
                        if length > 0 && !tpe.is_real() =>
                    {
                        header.declare(&name, length as usize, handle.get_index());
                    }
                    _ => {}
                })
                .context(UNREADABLE)?;
            Ok((header, Self { reader, is_cut_off, bar }))
        })
    }

    pub fn read(mut self, wanted: &[usize], on_change: OnChange) -> Result<Body> {
        let (last_time, mut changes) = (self.reader.get_header().end_time, 0u32);
        self.bar.set_length(last_time);
        let filter = FstFilter::filter_signals(
            wanted.iter().copied().map(FstSignalHandle::from_index).collect(),
        );
        let change = |time, handle: FstSignalHandle, value: FstSignalValue| {
            changes = changes.wrapping_add(1);
            if changes.is_multiple_of(1 << 16) {
                self.bar.set_position(time);
            }
            match value {
                FstSignalValue::String(digits) => on_change(time, handle.get_index(), digits),
                FstSignalValue::Real(_) => Ok(()),
            }
        };
        guarded(|| match self.reader.read_signals(&filter, change) {
            Err(ReadSignalsError::CallbackError(error)) => Err(error),
            Err(ReadSignalsError::ReadError(error)) if !self.is_cut_off => {
                bail!("it is damaged ({error}); write it again")
            }
            _ => Ok(Body { last_time, is_cut_off: self.is_cut_off }),
        })
    }
}

/// The crate that reads FST panics on some damaged files.
fn guarded<T>(read: impl FnOnce() -> Result<T>) -> Result<T> {
    let hook = panic::take_hook();
    panic::set_hook(Box::new(|_| ()));
    let outcome = panic::catch_unwind(AssertUnwindSafe(read));
    panic::set_hook(hook);
    outcome.unwrap_or_else(|_| Err(anyhow!("it is damaged; write it again")))
}
