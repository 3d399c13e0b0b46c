//! The ways in which a file could hold words.

use super::sample::Sample;
use crate::Error;
use qrfec_codec::Word;
use qrfec_codec::bits::mask;
use qrfec_formats::Fault;
use qrfec_formats::words::{Condition, Format, Header, Reading, SoftReader, SoftReading, swapped};

const MAX_WORDS: usize = 2048;
/// No code has shorter words.
const SHORTEST: usize = 4;
/// Layouts are recovered up to here, so every width up to here is worth a view.
pub(super) const LONGEST_RECOVERED: usize = 24;

/// Of a table or of the reader's suggestions, only so many readings are tried.
const MAX_ALTERNATIVES: usize = 16;

// These are the costs of choosing a view, in bits. They rank a plain reading above a contrived one.
/// Each format costs this much more than the one that is tried before it.
const FORMAT_COST: f64 = 0.5;
/// This is the cost of one more option, such as a column or `--lsb-first`.
const OPTION_COST: f64 = 1.0;
/// This is the cost of words that are stored in wider or swapped bytes.
const CONTAINER_COST: f64 = 2.0;
/// This is the cost of a width that does not match the number of digits in the file.
const OTHER_WIDTH_COST: f64 = 4.0;
/// Each bit of the width costs this little, so that the narrower of two equal views wins.
const COST_PER_BIT: f64 = 1.0 / 256.0;

/// The first words of a file, as one reading gives them.
pub(super) struct View {
    pub reading: Reading,
    pub width: usize,
    pub words: Vec<Word>,
    /// The bits that it took to choose this view.
    pub cost: f64,
    pub is_stream: bool,
    /// Whether the file itself points to this width, so that a shortened code of it is worth a try.
    pub has_natural_width: bool,
}

struct Viewer<'a> {
    sample: &'a Sample,
    /// The widths of the known layouts.
    widths: &'a [usize],
    visit: &'a mut dyn FnMut(View) -> bool,
    count: usize,
    has_fit: bool,
}

/// Visits the views that `given` leaves open, format by format, until `visit` has said that one
/// fits. It is an error if there is none.
pub(super) fn each(
    sample: &Sample,
    given: &Reading,
    widths: &[usize],
    visit: &mut dyn FnMut(View) -> bool,
) -> Result<(), Error> {
    let with = |format| Reading { format: Some(format), ..given.clone() };
    let soft = |decimal_comma| Reading {
        soft: SoftReading { is_on: true, decimal_comma, ..SoftReading::default() },
        ..given.clone()
    };
    let readings = if given.format.is_some() || given.is_soft() {
        vec![given.clone()]
    } else if given.clock.is_some() || sample.may_be_text() {
        vec![
            given.clone(),
            with(Format::Dec),
            with(Format::Bits),
            with(Format::HexBytes),
            soft(false),
            soft(true),
        ]
    } else {
        [Format::Unpacked, Format::Raw, Format::F32, Format::Cf32, Format::I16, Format::I8]
            .map(with)
            .into()
    };
    let first = sample.words(&readings[0], 128, MAX_WORDS).map(drop);
    if first.as_ref().is_err_and(|error| error.fault() == Some(&Fault::TooManyColumns)) {
        return Ok(first?);
    }
    let mut viewer = Viewer { sample, widths, visit, count: 0, has_fit: false };
    for (index, reading) in readings.iter().enumerate() {
        viewer.reading(reading, index as f64 * FORMAT_COST);
        if viewer.has_fit || viewer.count > 0 && reading.format == Some(Format::Unpacked) {
            break;
        }
    }
    // Packed words can look like text.
    if viewer.count == 0 && readings.len() > 1 && !sample.is_printable() {
        viewer.reading(&with(Format::Raw), 0.0);
    }
    match first {
        _ if viewer.count > 0 => Ok(()),
        Err(error) => Err(error.into()),
        Ok(()) => Err(Error::NoWords(sample.name.clone())),
    }
}

impl Viewer<'_> {
    fn reading(&mut self, reading: &Reading, cost: f64) {
        let is_pinned = reading.offset.is_some()
            || reading.word_bytes.is_some()
            || reading.little_endian
            || reading.lsb_first;
        if !is_pinned && let Some(stream) = self.sample.stream(reading) {
            self.stream(reading, stream, cost);
        } else if is_pinned || self.sample.has_values(reading) {
            self.list(reading, cost, is_pinned);
            let flowing = Reading { offset: Some(0), ..reading.clone() };
            if !is_pinned && let Some(stream) = self.sample.stream(&flowing) {
                self.stream(&flowing, stream, cost + OPTION_COST);
            }
        }
        let is_soft = reading.is_soft() && self.sample.has_values(reading);
        let soft_widths = self.widths.iter().copied().filter(|_| is_soft);
        let widths = [128].into_iter().chain(soft_widths);
        let mut others = Vec::from_iter(widths.flat_map(|width| self.alternatives(reading, width)));
        others.dedup();
        others.truncate(MAX_ALTERNATIVES);
        let count = self.count;
        for other in others {
            // Idle rows are read only if no transfers are found.
            if other.as_is == reading.as_is || self.count == count {
                self.reading(&other, cost + OPTION_COST);
            }
        }
    }

    /// Returns the readings that the reader points to, when it takes this one at this width.
    fn alternatives(&self, reading: &Reading, width: usize) -> Vec<Reading> {
        let column = |name: &String| Reading { column: Some(name.clone()), ..reading.clone() };
        let error = match self.sample.words(reading, width, MAX_WORDS) {
            Err(error) => error,
            Ok(_) => return Vec::from_iter(self.as_unsigned(reading, width)),
        };
        match error.fault() {
            Some(Fault::Columns(names)) if reading.column.is_none() => {
                names.iter().map(column).collect()
            }
            Some(Fault::IdleRows(names)) => {
                let conditions =
                    names.iter().map(|name| Condition { column: name.clone(), text: None });
                vec![
                    Reading { conditions: conditions.collect(), ..reading.clone() },
                    Reading { as_is: true, ..reading.clone() },
                ]
            }
            Some(Fault::Header) => [Header::Yes, Header::No]
                .map(|it| Reading { header: Some(it), ..reading.clone() })
                .into(),
            _ if *reading == Reading::default() => {
                (1..=8).map(|it| column(&it.to_string())).collect()
            }
            _ => Vec::new(),
        }
    }

    /// Returns the reading with `--unsigned`, if its first soft values are never negative.
    fn as_unsigned(&self, reading: &Reading, width: usize) -> Option<Reading> {
        let reading = Some(reading).filter(|reading| reading.is_soft())?;
        let mut reader = SoftReader::new(self.sample.source(), width, reading).ok()?;
        (0..256).find(|_| !matches!(reader.read(), Ok(Some(_))));
        let unsigned = Some(reader.unsigned_scale()?);
        Some(Reading { soft: SoftReading { unsigned, ..reading.soft.clone() }, ..reading.clone() })
    }

    fn list(&mut self, reading: &Reading, cost: f64, is_pinned: bool) {
        let mut narrowest = None;
        for width in SHORTEST..=128 {
            let is_wanted = self.widths.contains(&width) || width <= LONGEST_RECOVERED;
            let containers = containers(width)
                .filter(|&(bytes, is_little)| is_little && bytes > 1 && !is_pinned && is_wanted);
            let swapped = containers
                .map(|container| (contained(reading, width, container), cost + CONTAINER_COST));
            for (reading, cost) in [(reading.clone(), cost)].into_iter().chain(swapped) {
                if !is_wanted && narrowest.is_some() && !is_pinned {
                    continue;
                }
                let Ok((words, reader)) = self.sample.words(&reading, width, MAX_WORDS) else {
                    continue;
                };
                let has_natural_width = *narrowest.get_or_insert(width) == width || is_pinned;
                let is_other_width = reader
                    .written_width()
                    .is_some_and(|written| written != width.next_multiple_of(4));
                let cost = cost
                    + if is_other_width { OTHER_WIDTH_COST } else { 0.0 }
                    + width as f64 * COST_PER_BIT;
                self.show(View {
                    reading,
                    width,
                    words,
                    cost,
                    is_stream: false,
                    has_natural_width,
                });
            }
        }
    }

    fn stream(&mut self, reading: &Reading, (bits, is_in_bytes): (Vec<u8>, bool), cost: f64) {
        self.count += usize::from(!bits.is_empty());
        for lsb_first in [false, true].into_iter().filter(|&lsb_first| is_in_bytes || !lsb_first) {
            // Each window holds the 128 bits that end at its position.
            let ordered = (0..bits.len()).map(|at| bits[if lsb_first { at ^ 7 } else { at }]);
            let windows: Vec<Word> = ordered
                .scan(0, |window: &mut Word, bit| {
                    *window = *window << 1 | Word::from(bit);
                    Some(*window)
                })
                .collect();
            let is_stale = stale(&windows);
            let cut = |offset: usize, stride: usize| {
                let ends = (offset + stride - 1..windows.len())
                    .step_by(stride)
                    .filter(|&end| !is_stale[end]);
                ends.take(MAX_WORDS)
                    .map(|end| windows[end])
                    .map(move |window| window & mask(stride))
            };
            let at = |offset: usize| Reading {
                lsb_first,
                offset: Some(offset as u64).filter(|&offset| offset > 0).or(reading.offset),
                ..reading.clone()
            };
            let cost = |offset: usize, choices: usize| {
                cost + OPTION_COST * f64::from(u8::from(lsb_first))
                    + if offset > 0 { (choices as f64).log2() } else { 0.0 }
            };
            for width in
                (7..=128).filter(|width| self.widths.contains(width) || *width <= LONGEST_RECOVERED)
            {
                let mut show = |reading, words, cost| {
                    self.show(View {
                        reading,
                        width,
                        words,
                        cost,
                        is_stream: true,
                        has_natural_width: false,
                    })
                };
                (0..width).for_each(|offset| {
                    show(at(offset), cut(offset, width).collect(), cost(offset, width))
                });
                for (bytes, is_little) in containers(width).filter(|_| is_in_bytes && !lsb_first) {
                    for offset in (0..bytes).map(|byte| 8 * byte) {
                        let words = cut(offset, 8 * bytes)
                            .map(|word| if is_little { swapped(word, bytes) } else { word });
                        if words.clone().all(|word| word <= mask(width)) {
                            show(
                                contained(&at(offset), width, (bytes, is_little)),
                                words.collect(),
                                cost(offset, 8 * bytes) + CONTAINER_COST,
                            );
                        }
                    }
                }
            }
        }
    }

    fn show(&mut self, view: View) {
        if !view.words.is_empty() {
            self.count += 1;
            self.has_fit |= (self.visit)(view);
        }
    }
}

/// Marks where a stream only repeats itself. Cut at another width, one repeated word would pass for many.
fn stale(windows: &[Word]) -> Vec<bool> {
    let repeats = |at: usize, period: usize| {
        at >= period && windows[at] as u64 == windows[at - period] as u64
    };
    let period = (1..=128).max_by_key(|&period| {
        (0..windows.len()).step_by(16).filter(|&at| repeats(at, period)).count()
    });
    // A position is stale if the 64 bits that end there repeat, or the 64 that start there.
    let is_stale = |at: usize, period| {
        repeats(at, period) || at + 63 < windows.len() && repeats(at + 63, period)
    };
    (0..windows.len()).map(|at| period.is_some_and(|period| is_stale(at, period))).collect()
}

/// Returns each number of bytes that a word could be stored in, and whether the lowest comes first.
fn containers(width: usize) -> impl Iterator<Item = (usize, bool)> {
    let mut sizes = vec![width.div_ceil(8), width.div_ceil(8).next_power_of_two()];
    sizes.extend([2, 4, 8].into_iter().filter(|bytes| 8 * bytes >= width));
    sizes.sort_unstable();
    sizes.dedup();
    let both = sizes.into_iter().flat_map(|bytes| [(bytes, false), (bytes, true)]);
    both.filter(move |&(bytes, is_little)| if is_little { bytes > 1 } else { 8 * bytes > width })
}

fn contained(reading: &Reading, width: usize, (bytes, little_endian): (usize, bool)) -> Reading {
    let is_implied = little_endian && bytes == width.div_ceil(8);
    Reading { little_endian, word_bytes: (!is_implied).then_some(bytes as u8), ..reading.clone() }
}
