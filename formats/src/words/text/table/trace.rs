//! A trace as a table: a column for each signal, and a row for each rising edge of a clock.

use super::columns::{Column, choose};
use super::selection::{Selection, column_of};
use super::{Record, Records, Table};
use crate::traces::{Signal, Trace, Trigger};
use crate::words::source::{Hook, Source};
use crate::words::text::cell::{Notation, Request};
use anyhow::{Context, Result, anyhow, ensure};
use indicatif::ProgressBar;
use qrfec_cosim::internal::Level;
use std::sync::mpsc::{Receiver, SyncSender, sync_channel};

/// The rows that pass between the two threads at once.
const BATCH: usize = 256;

/// The trace reader calls back for each row, so it runs on a thread of its own.
struct Edges {
    batches: Receiver<Result<Vec<Record>>>,
    batch: std::vec::IntoIter<Record>,
    before_waiting: Hook,
    spell_time: SpellTime,
}

type SpellTime = Box<dyn Fn(u64) -> String + Send>;

/// What the table needs to know before its first row.
struct Opened {
    columns: Vec<Column>,
    selection: Selection,
    spell_time: SpellTime,
}

pub fn open(mut source: Source, clock: &str, request: Request) -> Result<Table> {
    let before_waiting = source.take_hook();
    let (name, clock, own_request) = (source.name.clone(), clock.to_owned(), request.clone());
    let ((opened_sender, opened), (sender, batches)) = (sync_channel(1), sync_channel(4));
    std::thread::spawn(move || match select(source, &clock, &own_request) {
        Err(error) => _ = opened_sender.send(Err(error)),
        Ok((trace, signals, opened)) => {
            _ = opened_sender.send(Ok(opened));
            send_rows(trace, &signals, &own_request, &sender);
        }
    });
    let Opened { columns, selection, spell_time } =
        opened.recv().context("the trace cannot be read")??;
    let records = Edges { batches, batch: Vec::new().into_iter(), before_waiting, spell_time };
    Ok(Table { name, records: Box::new(records), columns, selection, request })
}

/// The signals that are read: the column, then those that pick the rows, and last the clock.
fn select(source: Source, clock: &str, request: &Request) -> Result<(Trace, Vec<Signal>, Opened)> {
    let (name, path) = (source.name.clone(), source.path.clone());
    let trace =
        Trace::read(name.clone(), source.into_reader(), path.as_deref(), &ProgressBar::hidden())?;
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
        found.iter().all(|&own| signals[own].is_alias_of(&signals[found[0]])).then_some(found[0])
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
    let find = |wanted: (&str, &str)| {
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
        (0..all.len())
            .filter(|own| conditions.is_empty() && is_beside(own) && all[*own].is_handshake()),
    );
    let columns = Vec::from_iter(read.iter().map(|&index| all[index].clone()));
    let clock = find(("--clock", clock))?;
    ensure!(signals[clock].width == 1, "{name}: --clock names a bus; give a signal of one bit");
    let selection =
        Selection::of(&columns, vec![0], (1..).zip(conditions.iter().cloned()).collect());
    let signals = read.into_iter().chain([clock]).map(|index| signals[index].clone()).collect();
    let spell_time = Box::new(trace.clock());
    Ok((trace, signals, Opened { columns, selection, spell_time }))
}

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
    let outcome = trace.read_rows(signals, Trigger::Clock(clock), |time, levels| {
        has_edges = true;
        batch.push(Record {
            line: time,
            cells: levels[..clock].iter().zip(signals).map(spell).collect(),
        });
        if batch.len() == BATCH {
            sender
                .send(Ok(std::mem::take(&mut batch)))
                .map_err(|_| anyhow!("no more rows are wanted"))?;
        }
        Ok(())
    });
    match &outcome {
        Ok(true) => {
            request.warnings.warn("the trace is cut off, so words may be missing at its end".into())
        }
        Ok(false) if !has_edges => request
            .warnings
            .warn("the clock never rises, so nothing was read; check --clock".into()),
        _ => {}
    }
    _ = sender.send(Ok(batch));
    outcome.err().into_iter().for_each(|error| _ = sender.send(Err(error)));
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

    fn place(&self, time: u64) -> String {
        format!("at {}", (self.spell_time)(time))
    }
}
