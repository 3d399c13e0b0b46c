//! Reads FST, the format of GTKWave.

use super::changes::{OnChange, Stop, TraceEnd};
use super::declarations::{Declarations, TooLarge};
use super::progress::OnProgress;
use crate::error::{Error, Result};
use fst_reader::{
    FstFilter, FstHierarchyEntry, FstReader, FstSignalHandle, FstSignalValue, ReadSignalsError,
};
use std::cell::Cell;
use std::fs::File;
use std::io::BufReader;
use std::panic::{self, AssertUnwindSafe};
use std::path::Path;
use std::sync::Once;

const UNREADABLE: &str = "it is cut off or damaged. FST names its signals at its end, so nothing can be \
    checked; let the simulation finish, or write VCD";

/// Progress is reported once in this many changes.
const CHANGES_PER_REPORT: u32 = 1 << 16;
/// The units of time, each a thousand times the last, from 10^MIN_EXPONENT seconds up.
const TIME_UNITS: [&str; 8] = ["zs", "as", "fs", "ps", "ns", "us", "ms", "s"];
const MIN_EXPONENT: i8 = -21;
const MAX_EXPONENT: i8 = 2;

/// An FST file whose declarations have been read.
pub(super) struct FstChanges {
    name: String,
    reader: FstReader<BufReader<File>>,
    is_cut_off: bool,
    on_progress: OnProgress,
}

impl FstChanges {
    pub fn open(name: &str, path: &Path, on_progress: OnProgress) -> Result<(Declarations, Self)> {
        guarded(name, || {
            let file = |path: &Path| {
                File::open(path)
                    .map(BufReader::new)
                    .map_err(|error| Error::io(name, name.into(), error))
            };
            // Until its simulation ends, a trace has its signals' names in a second file.
            let mut reader = FstReader::open(file(path)?);
            let is_cut_off = reader.is_err();
            if is_cut_off && let Ok(names) = file(&path.with_added_extension("hier")) {
                reader = FstReader::open_incomplete(file(path)?, names);
            }
            let mut reader = reader.map_err(|error| unreadable(name, &error))?;
            let mut declarations = Declarations::new();
            let exponent = reader.get_header().timescale_exponent.clamp(MIN_EXPONENT, MAX_EXPONENT);
            let unit = TIME_UNITS[(exponent - MIN_EXPONENT) as usize / 3];
            declarations.timescale = (10u64.pow(exponent.rem_euclid(3) as u32), unit.into());
            let mut declare = |entry| match entry {
                FstHierarchyEntry::Scope { name, .. } => declarations.enter(&name),
                FstHierarchyEntry::UpScope => {
                    declarations.leave();
                    Ok(())
                }
                FstHierarchyEntry::Var { tpe, name, length, handle, .. }
                    if length > 0 && !tpe.is_real() =>
                {
                    declarations.declare(&name, length, handle.get_index())
                }
                _ => Ok(()),
            };
            let mut outcome = Ok(());
            reader
                .read_hierarchy(|entry| {
                    if outcome.is_ok() {
                        outcome = declare(entry);
                    }
                })
                .map_err(|error| unreadable(name, &error))?;
            outcome.map_err(|TooLarge(cause)| Error::remark(name, None, cause))?;
            Ok((declarations, Self { name: name.into(), reader, is_cut_off, on_progress }))
        })
    }

    /// Calls `on_change` for each change of a wanted variable, in the order of time.
    pub fn read(mut self, wanted: &[usize], on_change: OnChange) -> Result<TraceEnd, Stop> {
        let (last_time, mut changes) = (self.reader.get_header().end_time, 0u32);
        (self.on_progress)(0, Some(last_time));
        let filter = FstFilter::filter_signals(
            wanted.iter().copied().map(FstSignalHandle::from_index).collect(),
        );
        let change = |time, handle: FstSignalHandle, value: FstSignalValue| {
            changes = changes.wrapping_add(1);
            if changes.is_multiple_of(CHANGES_PER_REPORT) {
                (self.on_progress)(time, Some(last_time));
            }
            match value {
                FstSignalValue::String(digits) => on_change(time, handle.get_index(), digits),
                FstSignalValue::Real(_) => Ok(()),
            }
        };
        guarded(&self.name, || match self.reader.read_signals(&filter, change) {
            Err(ReadSignalsError::CallbackError(error)) => Err(error),
            Err(ReadSignalsError::ReadError(error)) if !self.is_cut_off => {
                let cause = format!("it is damaged ({error}); write it again");
                Err(Error::remark(&self.name, None, cause).into())
            }
            _ => Ok(TraceEnd { last_time, is_cut_off: self.is_cut_off, may_have_paused: true }),
        })
    }
}

/// Returns the error for declarations that cannot be read, with all that the FST library says.
fn unreadable(name: &str, error: &dyn std::error::Error) -> Error {
    let chain = std::iter::successors(Some(error), |error| error.source());
    let details = String::from_iter(chain.map(|error| format!(": {error}")));
    Error::remark(name, None, format_args!("{UNREADABLE}{details}"))
}

thread_local! {
    /// Whether this thread is inside [`guarded`].
    static IS_GUARDED: Cell<bool> = const { Cell::new(false) };
}

/// Turns a panic into an error, because the FST library panics on some damaged files.
fn guarded<T, E: From<Error>>(name: &str, read: impl FnOnce() -> Result<T, E>) -> Result<T, E> {
    // All threads share one panic hook, so ours is set once and passes on every other panic.
    static SET_HOOK: Once = Once::new();
    SET_HOOK.call_once(|| {
        let previous = panic::take_hook();
        panic::set_hook(Box::new(move |info| {
            if !IS_GUARDED.get() {
                previous(info);
            }
        }));
    });
    let was_guarded = IS_GUARDED.replace(true);
    let outcome = panic::catch_unwind(AssertUnwindSafe(read));
    IS_GUARDED.set(was_guarded);
    outcome
        .unwrap_or_else(|_| Err(Error::remark(name, None, "it is damaged; write it again").into()))
}
