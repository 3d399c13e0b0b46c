//! Parses a file whose name ends in `.json`. It holds one array of values, or of rows of values.

use super::cell::{Cell, Notation, Row};
use super::lines::Lines;
use super::list::MAX_SAMPLED;
use super::token::{Request, Values};
use crate::error::{Error, Place};
use crate::words::feed::{Feed, on_thread};
use crate::words::number::BareDigits;
use crate::words::source::Hook;
use serde::de::{Deserializer, SeqAccess, Visitor};
use serde_json::value::RawValue;
use std::{fmt, io};

pub(super) fn rows(lines: Lines, request: &Request, before_waiting: Hook) -> Feed<Row> {
    // Plain values share a row where they could be the bits of one word.
    let row_length = if matches!(request.values, Values::Words(_)) { MAX_SAMPLED } else { 1 };
    on_thread(before_waiting, move |send| {
        let name = lines.name.clone();
        let mut json = serde_json::Deserializer::from_reader(io::BufReader::new(lines));
        json.deserialize_seq(Elements { send, row_length }).and_then(|()| json.end()).map_err(
            |error| {
                let cause =
                    format!("{error}; save one whole array, which jq can pick from an object");
                Error::at(&name, Place::Line(error.line().max(1) as u64), cause)
            },
        )
    })
}

/// Sends the elements of an array as they are parsed.
struct Elements<'a> {
    send: &'a dyn Fn(Row) -> bool,
    row_length: usize,
}

impl<'de> Visitor<'de> for Elements<'_> {
    type Value = ();

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("an array")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut elements: A) -> Result<(), A::Error> {
        let (mut row, mut count) = (Row::default(), 0);
        while let Some(element) = elements.next_element::<Box<RawValue>>()? {
            let inner = serde_json::from_str::<Vec<&RawValue>>(element.get()).ok();
            row.is_closed = inner.is_some();
            for text in inner.unwrap_or(vec![&element]).into_iter().map(RawValue::get) {
                // A number is decimal, and a string is spelled as in a list.
                let bare =
                    if text.starts_with('"') { Default::default() } else { BareDigits::Radix(10) };
                let (text, place) = (text.trim_matches('"').into(), Place::Element(count));
                row.cells.push(Cell { text, place, notation: Notation::implied(bare) });
                count += 1;
            }
            let is_whole =
                row.is_closed && !row.cells.is_empty() || row.cells.len() >= self.row_length;
            if is_whole && !(self.send)(std::mem::take(&mut row)) {
                break;
            }
        }
        _ = !row.cells.is_empty()
            && (self.send)(Row { is_closed: count == row.cells.len() as u64, ..row });
        Ok(())
    }
}
