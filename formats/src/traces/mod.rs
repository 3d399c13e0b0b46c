//! Reads the traces of any simulator, VCD or FST, in one pass and in little memory.

mod fst;
mod signals;
mod vcd;

pub use signals::Signal;

use anyhow::{Context, Result, bail, ensure};
use flate2::bufread::MultiGzDecoder;
use indicatif::ProgressBar;
use qrfec_cosim::internal::Level;
use signals::{Header, Values};
use std::fs::File;
use std::io::{self, BufRead, BufReader, IsTerminal, Read};
use std::path::Path;

/// Takes the time of a change, the number by which the trace knows the variable, and its new digits.
type OnChange<'a> = &'a mut dyn FnMut(u64, usize, &[u8]) -> Result<()>;

/// What was read after the header.
struct Body {
    last_time: u64,
    is_cut_off: bool,
}

enum Format {
    Vcd(vcd::Reader),
    Fst(Box<fst::Reader>),
}

pub struct Trace {
    pub name: String,
    header: Header,
    format: Format,
}

/// When a row of values is taken.
#[derive(Clone, Copy)]
pub enum Trigger {
    /// At each rising edge of the signal in this column.
    Clock(usize),
    /// Whenever the signal in this column changes, and at the end.
    Change(usize),
}

impl Trace {
    /// `-` is standard input. The bar follows the reading.
    pub fn open(path: &Path, bar: &ProgressBar) -> Result<Self> {
        let is_stdin = path == Path::new("-");
        let name = if is_stdin { "standard input".into() } else { path.display().to_string() };
        let cannot_read = || format!("cannot read {name}");
        let input: Box<dyn Read> = if is_stdin {
            ensure!(!io::stdin().is_terminal(), "standard input is a terminal; name a trace");
            Box::new(io::stdin())
        } else {
            let file = File::open(path).with_context(cannot_read)?;
            file.metadata()
                .into_iter()
                .filter(|own| own.is_file())
                .for_each(|own| bar.set_length(own.len()));
            Box::new(file)
        };
        Self::read(name.clone(), input, Some(path), bar)
    }

    /// From its bytes. An FST is read from `path` instead, as its names are at its end.
    pub fn read(
        name: String,
        input: Box<dyn Read>,
        path: Option<&Path>,
        bar: &ProgressBar,
    ) -> Result<Self> {
        let cannot_read = || format!("cannot read {name}");
        let mut input = BufReader::new(bar.wrap_read(input));
        let vcd = |input: Box<dyn Read>| {
            vcd::Reader::open(input).map(|(header, own)| (header, Format::Vcd(own)))
        };
        let opened = match input.fill_buf().with_context(cannot_read)? {
            [] => bail!("{name} is empty; let the simulation dump its signals"),
            [0x1f, 0x8b, ..] => vcd(Box::new(MultiGzDecoder::new(input))),
            [0 | 254, 0, ..] if let Some(path) = path.filter(|path| path.is_file()) => {
                fst::Reader::open(path, bar.clone())
                    .map(|(header, own)| (header, Format::Fst(Box::new(own))))
            }
            [0 | 254, 0, ..] => bail!("an FST trace cannot be read from a pipe; name its file"),
            head if head.starts_with(b"GHDLwave") => {
                bail!("{name} is in GHW; run GHDL with --vcd or --fst")
            }
            _ => vcd(Box::new(input)),
        };
        let (header, format) = opened.with_context(|| name.clone())?;
        Ok(Self { name, header, format })
    }

    pub fn signals(&self) -> &[Signal] {
        &self.header.signals
    }

    /// Spells a time in the trace's own unit.
    pub fn clock(&self) -> impl Fn(u64) -> String + use<> {
        let (factor, unit) = self.header.timescale.clone();
        move |time| format!("{} {unit}", u128::from(time) * u128::from(factor)).trim_end().into()
    }

    /// Gives `row` each time of the trigger, and the values that these signals had just before it.
    /// Says whether the trace is visibly cut off.
    pub fn read_rows(
        self,
        columns: &[Signal],
        trigger: Trigger,
        mut row: impl FnMut(u64, &[Level]) -> Result<()>,
    ) -> Result<bool> {
        let mut values = Values::new(columns);
        let (mut before, mut now, mut has_changed) = (values.levels.clone(), 0, false);
        let wanted = values.variables();
        let mut change = |time: u64, variable: usize, digits: &[u8]| {
            if time != now {
                before.copy_from_slice(&values.levels);
                (now, has_changed) = (time, false);
            }
            values.change(variable, digits);
            let is_triggered = match trigger {
                Trigger::Clock(column) => {
                    (before[column], values.levels[column])
                        == (Level::default(), Level { value: 1, undefined: 0 })
                }
                Trigger::Change(column) => before[column] != values.levels[column] && time > 0,
            };
            if is_triggered && !std::mem::replace(&mut has_changed, true) {
                row(time, &before)
            } else {
                Ok(())
            }
        };
        let body = match self.format {
            Format::Vcd(reader) => reader.read(&wanted, &mut change),
            Format::Fst(reader) => reader.read(&wanted, &mut change),
        };
        let Body { last_time, is_cut_off } = body.with_context(|| self.name.clone())?;
        // The last value counts if it has had time to take effect.
        if matches!(trigger, Trigger::Change(_)) && (last_time > now || !has_changed) && !is_cut_off
        {
            row(last_time, &values.levels)?;
        }
        Ok(is_cut_off)
    }
}
