//! The columns of a table, and their names.

use super::record::Record;
use crate::error::{Cause, Error, Result, WhichColumn};
use crate::words::spelling::{excerpt, quoted};
use crate::words::text::cell::Notation;
use crate::words::text::token::Values;

/// The names of columns that only count the rows.
const INDEX_NAMES: [&str; 13] = [
    "#",
    "index",
    "idx",
    "i",
    "n",
    "no",
    "nr",
    "row",
    "id",
    "sample",
    "time",
    "frame",
    "unnamed: 0",
];
/// Parts of the names of columns that hold words.
const DATA_NAMES: [&str; 7] = ["word", "data", "message", "msg", "value", "hex", "llr"];
/// The characters that stand between the levels of a hierarchy.
const LEVELS: [char; 3] = ['/', '.', '|'];

/// The number of records that show whether a column counts the rows.
const SAMPLED_RECORDS: usize = 8;
/// The most names that a [`WhichColumn`] holds, and the most that its message lists.
const MAX_NAMES: usize = 64;
const MAX_LISTED_NAMES: usize = 8;
/// A table with this many columns could have one for each bit of the shortest code.
const SHORTEST_CODE: usize = 7;

#[derive(Clone)]
pub struct Column {
    pub name: String,
    /// How the cells are written, or why they hold no numbers.
    pub notation: Result<Notation, Cause>,
}

impl Column {
    /// Makes a column. A name such as `word[23:0]` gives its width.
    pub fn new(name: &str, notation: Result<Notation, Cause>) -> Self {
        let bounds = || {
            let range = name.strip_suffix(']')?.rsplit_once('[')?.1;
            let (left, right) = range.split_once(':').or(range.split_once(".."))?;
            Some(usize::from(left.parse::<u16>().ok()?.abs_diff(right.parse().ok()?)) + 1)
        };
        let notation =
            notation.map(|notation| Notation { width: notation.width.or_else(bounds), ..notation });
        Self { name: name.into(), notation }
    }

    /// Returns whether the column is named like the valid or the ready of a handshake.
    pub fn is_handshake(&self) -> bool {
        let name = short_name(&self.name).to_lowercase();
        let is_one = |word: &str| {
            ["valid", "ready", "vld", "rdy"].iter().any(|end| word.ends_with(end))
                && !["invalid", "already"].contains(&word)
        };
        name.rsplit(LEVELS).next().unwrap_or("").split(['_', ' ']).any(is_one)
    }
}

/// Returns a name without its range or its unit, as in `rx_word[23:0]` and `Time [s]`. A single
/// index stays.
fn short_name(name: &str) -> &str {
    let split = name.strip_suffix([']', ')']).and_then(|name| name.rsplit_once(['[', '(']));
    split
        .filter(|(_, inner)| inner.parse::<u32>().is_err())
        .map_or(name, |(name, _)| name.trim_end())
}

/// Returns the columns that a user's name could mean. That name may lack a range, a unit, or the
/// top of a hierarchy.
pub fn find_column<'a>(names: impl Iterator<Item = &'a str> + Clone, wanted: &str) -> Vec<usize> {
    if let Some(exact) = names.clone().position(|name| name == wanted) {
        return vec![exact];
    }
    let wanted = wanted.to_lowercase();
    let ends_so = |name: &str| name.strip_suffix(&wanted).is_some_and(|top| top.ends_with(LEVELS));
    let spellings: [&dyn Fn(&str) -> bool; 3] =
        [&|name| name == wanted, &|name| short_name(name) == wanted, &|name| {
            ends_so(name) || ends_so(short_name(name))
        }];
    let matches = |is_it: &&dyn Fn(&str) -> bool| {
        Vec::from_iter(
            names
                .clone()
                .enumerate()
                .filter(|(_, name)| is_it(&name.to_lowercase()))
                .map(|(index, _)| index),
        )
    };
    spellings.iter().map(matches).find(|found| !found.is_empty()).unwrap_or_default()
}

pub(super) fn names(columns: &[Column]) -> impl Iterator<Item = &str> + Clone {
    columns.iter().map(|column| &column.name[..])
}

/// Returns the name of a column without its range, unless another column would share that name.
pub(super) fn unique_name(columns: &[Column], index: usize) -> &str {
    let (name, short) = (&columns[index].name, short_name(&columns[index].name));
    if find_column(names(columns), short) == [index] { short } else { name }
}

/// Returns those of the `named` columns that hold the words, when the user has chosen none.
/// `sample` gives the first records, and `place` names the file and the line of the first.
pub(super) fn choose(
    columns: &[Column],
    named: Vec<usize>,
    values: Values,
    sample: &mut dyn FnMut(usize) -> Result<Vec<Record>>,
    place: &str,
) -> Result<Vec<usize>> {
    if named.is_empty() {
        let message = format!(
            "{place}: no column with a name is left to hold the words; check --clock and --where, \
             or choose a column by its number, as with --column 1"
        );
        return Err(Error::WhichColumn(Box::new(WhichColumn { names: Vec::new(), message })));
    }
    let lower = |&index: &usize| short_name(&columns[index].name).to_lowercase();
    let (indexes, data): (Vec<usize>, Vec<usize>) =
        named.iter().partition(|index| INDEX_NAMES.contains(&&lower(index)[..]));
    if [1, values.columns_per_word()].contains(&named.len()) {
        return Ok(named);
    } else if data.len() > 1 && data.len() == values.columns_per_word() {
        return Ok(data);
    } else if let [only] = data[..]
        && !columns[only].is_handshake()
    {
        // A name alone does not show that a column is an index: a `frame` may be the word itself.
        let is_called_data = DATA_NAMES.iter().any(|name| lower(&only).contains(name));
        let records = if is_called_data { Vec::new() } else { sample(SAMPLED_RECORDS)? };
        if indexes.iter().all(|&index| is_index(&records, index, values)) {
            return Ok(data);
        }
    }
    let first = sample(1)?.pop().map_or(Vec::new(), |record| record.cells);
    let looks_right = |&&index: &&usize| {
        let width = columns[index].notation.as_ref().ok().and_then(|notation| notation.width);
        width.map(|bits| Values::Words(bits.div_ceil(4))) == Some(values)
            || first.get(index).is_some_and(|cell| values.is_surely_value(cell))
    };
    let likeliest = [&data, &named].into_iter().find_map(|some| some.iter().rfind(looks_right));
    let example =
        likeliest.or(data.last()).or(named.last()).map(|&index| unique_name(columns, index));
    let names = Vec::from_iter(
        named.iter().take(MAX_NAMES).map(|&index| unique_name(columns, index).to_owned()),
    );
    let listed = Vec::from_iter(names.iter().take(MAX_LISTED_NAMES).map(|name| excerpt(name)));
    let also = match values {
        Values::Bits(n) | Values::Soft(n) => {
            format!("a word of this code has {n} values, so check --code, or ")
        }
        Values::Words(_) if names.len() >= SHORTEST_CODE => {
            "for a bit or a soft value in each, pass --input-format bits or --soft; else ".into()
        }
        _ => String::new(),
    };
    let message = format!(
        "{place}: this table has {} columns ({}{}); {also}choose one, as with --column {}",
        named.len(),
        listed.join(", "),
        if names.len() > listed.len() { ", ..." } else { "" },
        quoted(example.filter(|name| !name.contains(char::is_control)).unwrap_or("NAME"))
    );
    Err(Error::WhichColumn(Box::new(WhichColumn { names, message })))
}

/// Returns whether a column's cells count up, or could not all be values.
fn is_index(records: &[Record], index: usize, values: Values) -> bool {
    let cells = Vec::from_iter(records.iter().filter_map(|record| record.cells.get(index)));
    let numbers: Option<Vec<f64>> = cells.iter().map(|cell| cell.parse().ok()).collect();
    let counts_up = |numbers: Vec<f64>| {
        numbers.len() > 1 && numbers.is_sorted() || numbers.iter().all(|&number| number <= 1.0)
    };
    let is_hex = |cell: &&String| {
        values.is_surely_value(cell) || cell.bytes().all(|digit| digit.is_ascii_hexdigit())
    };
    numbers.is_some_and(counts_up)
        || !cells.iter().all(is_hex)
        || !cells.iter().any(|cell| values.is_surely_value(cell))
}
