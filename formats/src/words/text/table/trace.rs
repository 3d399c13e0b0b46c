//! Reads a trace as a table, with a column for each signal and a row for each rising edge of a
//! clock. A trace of Vivado's ILA has no clock, and a row for each step of its time.

use super::columns::{Column, choose, column_of};
use super::selection::{Record, Selection};
use crate::error::{Error, Place, Result};
use crate::traces::{Level, Signal, Trace, Trigger};
use crate::words::feed::{Feed, on_thread};
use crate::words::source::Source;
use crate::words::text::cell::{Notation, Row};
use crate::words::text::token::Request;
use regex::regex;
use std::io::Read;

/// The signal that marks a trace of the ILA.
const ILA_MARK: &str = "_TRIGGER";

/// Returns whether the bytes at hand begin a VCD.
pub fn starts(source: &mut Source) -> Result<bool> {
    let head = String::from_utf8_lossy(source.peek(1)?);
    let start = || regex!(r"^\u{feff}?(META .*)?\s*\$(date|version|timescale|comment|scope|var)\s");
    Ok(head.contains('$') && start().is_match(&head))
}

pub fn rows(mut source: Source, request: &Request) -> Feed<Row> {
    let request = request.clone();
    on_thread(source.take_hook(), move |send| {
        let (name, path) = (source.name.clone(), source.path.clone());
        // An editor may have dropped the last line ending.
        let ending: &[u8] = if starts(&mut source)? { b"\n" } else { b"" };
        let trace = Trace::read(
            name.clone(),
            Box::new(source.into_reader().chain(ending)),
            path.as_deref(),
        );
        let is_ila = |trace: &Trace| trace.signals().iter().any(|signal| signal.name == ILA_MARK);
        if request.reading.clock.is_none() && !trace.as_ref().is_ok_and(is_ila) {
            let cause = "is a trace; name its clock with --clock, and its words with --column";
            return Err(Error::whole_file(&name, cause));
        }
        let trace = trace?;
        let (signals, mut selection, trigger) = select(&trace, request.clone())?;
        let (spell_time, mut has_rows) = (trace.clock(), false);
        let spell = |(level, signal): (&Level, &Signal)| {
            let digits = signal.width.min(128).div_ceil(4);
            if level.undefined == 0 {
                format!("{:0digits$x}", level.value)
            } else {
                "x".repeat(digits)
            }
        };
        let omissions = trace.read_rows(&signals, trigger, |row| {
            has_rows = true;
            let cells = row.levels.iter().zip(&signals).map(spell).collect();
            let record =
                Record { place: Place::Time(spell_time(row.time)), cells, is_unended: false };
            // Once no more rows are wanted, nobody sees this error.
            let is_wanted = selection.row(&record)?.is_none_or(send);
            if is_wanted { Ok(()) } else { Err(Error::whole_file(&name, "is closed")) }
        })?;
        selection.end();
        if omissions.gaps > 0 {
            request.notes.warn("the trace has gaps, so words may be missing");
        }
        let cause = match (omissions.is_cut_off, has_rows) {
            (true, _) => "is cut off; let the simulation finish, or remove the last line",
            (_, false) => "has no rows, since the clock never rises; check --clock",
            _ => return Ok(()),
        };
        Err(Error::at_end(&name, cause))
    })
}

/// Chooses the signals to read: the column, then those that pick the rows, and last the clock.
fn select(trace: &Trace, mut request: Request) -> Result<(Vec<Signal>, Selection, Trigger)> {
    let (name, signals, reading) = (&trace.name, trace.signals(), &mut request.reading);
    let column = |Signal { scope, name, width, .. }: &Signal| {
        let notation = Notation { width: Some(*width), ..Notation::declared(16) };
        let too_wide = "the signal has more than the limit of 128 bits; dump a part of it";
        let notation = if *width <= 128 { Ok(notation) } else { Err(too_wide.into()) };
        Column::new(format!("{scope}.{name}").trim_start_matches('.'), notation)
    };
    let all = Vec::from_iter(signals.iter().map(column));
    // One wire often has the same name in several scopes.
    let same_wire = |found: &[usize]| {
        let first = found.first().copied();
        first
            .filter(|&first| found.iter().all(|&other| signals[other].is_alias_of(&signals[first])))
    };
    let buses = (0..all.len()).filter(|&index| signals[index].width > 1).collect();
    let data = match &reading.column {
        Some(wanted) => column_of(&all, ("--column", wanted), same_wire, name)?,
        None => choose(&all, buses, request.values, &[])
            .map_err(|(cause, fault)| Error::remark(name, None, cause).with_fault(fault))?[0],
    };
    let is_beside = |&index: &usize| signals[index].scope == signals[data].scope;
    let nearest = |found: &[usize]| {
        same_wire(&Vec::from_iter(found.iter().copied().filter(is_beside))).or(same_wire(found))
    };
    let find = |wanted: (&'static str, &str)| column_of(&all, wanted, nearest, name);
    // The selection knows only the signals that are read, by numbers that no name can hide.
    let mut read = vec![data];
    for condition in &mut reading.conditions {
        read.push(find(("--where", &condition.column))?);
        condition.column = format!("+{}", read.len());
    }
    let is_watched = |index: &usize| reading.conditions.is_empty() && all[*index].is_handshake();
    read.extend((0..all.len()).filter(is_beside).filter(is_watched));
    let columns = Vec::from_iter(read.iter().map(|&index| all[index].clone()));
    let clock = reading.clock.as_ref().map(|clock| find(("--clock", clock))).transpose()?;
    if clock.is_some_and(|clock| signals[clock].width != 1) {
        let cause = format!("{name}: --clock names a bus; give a signal of one bit");
        return Err(Error::option("--clock", cause));
    }
    reading.column = Some("+1".into());
    let trigger = clock.map_or(Trigger::Step, |_| Trigger::Clock(read.len()));
    let signals = read.into_iter().chain(clock).map(|index| signals[index].clone()).collect();
    Ok((signals, Selection::new(name, &request, columns, None)?, trigger))
}
