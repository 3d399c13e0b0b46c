//! Reads a trace as a table, with a column for each signal and a row for each rising edge of a
//! clock.

use super::columns::{Column, choose};
use super::parser::Table;
use super::record::{Record, Records};
use super::selection::{Selection, column_of};
use crate::error::{Error, Place, Result};
use crate::traces::{Level, Omissions, Row, Signal, Trace, Trigger};
use crate::words::source::{Hook, Source};
use crate::words::text::cell::{Notation, Request};
use std::sync::mpsc::{Receiver, SyncSender, sync_channel};

/// The number of rows that pass between the two threads at once.
const BATCH_ROWS: usize = 256;
const MAX_WAITING_BATCHES: usize = 4;

/// The rows at the clock's edges. The trace reader calls back for each, so it runs on a thread of
/// its own.
struct Edges {
    batches: Receiver<Result<Vec<Record>>>,
    batch: std::vec::IntoIter<Record>,
    before_waiting: Hook,
    spell_time: SpellTime,
}

type SpellTime = Box<dyn Fn(u64) -> String + Send>;

/// What the table needs to know before its first row.
struct TableHead {
    columns: Vec<Column>,
    selection: Selection,
    spell_time: SpellTime,
}

pub fn open(mut source: Source, clock: &str, request: Request) -> Result<Table> {
    let before_waiting = source.take_hook();
    let (name, clock, thread_request) = (source.name.clone(), clock.to_owned(), request.clone());
    let ((head_sender, head), (sender, batches)) =
        (sync_channel(1), sync_channel(MAX_WAITING_BATCHES));
    std::thread::spawn(move || match select(source, &clock, &thread_request) {
        Err(error) => _ = head_sender.send(Err(error)),
        Ok((trace, signals, head)) => {
            _ = head_sender.send(Ok(head));
            send_rows(trace, &signals, &thread_request, &sender);
        }
    });
    let TableHead { columns, selection, spell_time } = head.recv().map_err(|error| {
        let cause = format!("the trace cannot be read: {error}");
        Error::with_prefix(String::new(), &name, None, cause)
    })??;
    let records = Edges { batches, batch: Vec::new().into_iter(), before_waiting, spell_time };
    Ok(Table { name, records: Box::new(records), columns, selection, request })
}

/// Opens the trace, and chooses the signals to read: the column, then those that pick the rows, and
/// last the clock.
fn select(
    source: Source,
    clock: &str,
    request: &Request,
) -> Result<(Trace, Vec<Signal>, TableHead)> {
    let (name, path) = (source.name.clone(), source.path.clone());
    let trace = Trace::read(name.clone(), source.into_reader(), path.as_deref())?;
    let signals = trace.signals();
    let column = |signal: &Signal| {
        let notation = Notation { width: Some(signal.width), ..Notation::declared(16) };
        let too_wide = || {
            format!(
                "{} has more than the limit of 128 bits; dump a part of it",
                signal.name.escape_debug()
            )
        };
        let name = format!("{}.{}", signal.scope, signal.name);
        Column::new(
            name.trim_start_matches('.'),
            (signal.width <= 128).then_some(notation).ok_or_else(too_wide),
        )
    };
    let all = Vec::from_iter(signals.iter().map(column));
    // One wire often has the same name in several scopes.
    let same_wire = |found: &[usize]| {
        found
            .iter()
            .all(|&index| signals[index].is_alias_of(&signals[found[0]]))
            .then_some(found[0])
    };
    let data = match &request.reading.column {
        Some(wanted) => column_of(&all, ("--column", wanted), same_wire, &name)?,
        None => {
            let is_bus = |&index: &usize| signals[index].width > 1;
            let buses = (0..all.len()).filter(is_bus).collect();
            choose(&all, buses, request.values, &mut |_| Ok(Vec::new()), &name)?[0]
        }
    };
    let is_beside = |&index: &usize| signals[index].scope == signals[data].scope;
    let find = |wanted: (&'static str, &str)| {
        column_of(
            &all,
            wanted,
            |found| found.iter().copied().find(is_beside).or_else(|| same_wire(found)),
            &name,
        )
    };
    let conditions = &request.reading.conditions;
    let mut read = vec![data];
    for condition in conditions {
        read.push(find(("--where", &condition.column))?);
    }
    read.extend(
        (0..all.len()).filter(|index| {
            conditions.is_empty() && is_beside(index) && all[*index].is_handshake()
        }),
    );
    let columns = Vec::from_iter(read.iter().map(|&index| all[index].clone()));
    let clock = find(("--clock", clock))?;
    if signals[clock].width != 1 {
        let cause = format!("{name}: --clock names a bus; give a signal of one bit");
        return Err(Error::option("--clock", cause));
    }
    let selection =
        Selection::of(&columns, vec![0], (1..).zip(conditions.iter().cloned()).collect());
    let signals = read.into_iter().chain([clock]).map(|index| signals[index].clone()).collect();
    let spell_time = Box::new(trace.clock());
    Ok((trace, signals, TableHead { columns, selection, spell_time }))
}

/// Why the thread that reads the trace stops early.
enum Interruption {
    Unreadable(Error),
    /// The table has been dropped, so no more rows are wanted.
    TableDropped,
}

impl From<Error> for Interruption {
    fn from(error: Error) -> Self {
        Self::Unreadable(error)
    }
}

/// Reads the trace, and sends its rows in batches. The last of the signals is the clock.
fn send_rows(
    trace: Trace,
    signals: &[Signal],
    request: &Request,
    sender: &SyncSender<Result<Vec<Record>>>,
) {
    let (clock, mut batch, mut has_edges) = (signals.len() - 1, Vec::new(), false);
    let spell = |(level, signal): (&Level, &Signal)| match (
        level.undefined,
        signal.width.min(128).div_ceil(4),
    ) {
        (0, digits) => format!("{:0digits$x}", level.value),
        (_, digits) => "x".repeat(digits),
    };
    let outcome =
        trace.read_rows(signals, Trigger::Clock(clock), |Row { time, levels, .. }| {
            has_edges = true;
            batch.push(Record {
                line: time,
                cells: levels[..clock].iter().zip(signals).map(spell).collect(),
            });
            if batch.len() == BATCH_ROWS {
                sender
                    .send(Ok(std::mem::take(&mut batch)))
                    .map_err(|_| Interruption::TableDropped)?;
            }
            Ok(())
        });
    match &outcome {
        Ok(Omissions { is_cut_off: true, .. }) => {
            request.warnings.warn("the trace is cut off, so words may be missing at its end".into())
        }
        Ok(Omissions { gaps: 1.., .. }) => {
            request.warnings.warn("the trace has gaps, so words may be missing".into())
        }
        Ok(_) if !has_edges => request
            .warnings
            .warn("the clock never rises, so nothing was read; check --clock".into()),
        _ => {}
    }
    _ = sender.send(Ok(batch));
    if let Err(Interruption::Unreadable(error)) = outcome {
        _ = sender.send(Err(error));
    }
}

impl Records for Edges {
    fn next(&mut self) -> Result<Option<Record>> {
        while self.batch.len() == 0 {
            (self.before_waiting)();
            let Ok(batch) = self.batches.recv() else { return Ok(None) };
            self.batch = batch?.into_iter();
        }
        Ok(self.batch.next())
    }

    fn place(&self, time: u64) -> Place {
        Place::Time((self.spell_time)(time))
    }
}
