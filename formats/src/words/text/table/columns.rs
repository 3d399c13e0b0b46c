//! The columns of a table, and their names.

use crate::error::{Cause, Error, Fault, Result};
use crate::words::spelling::{advised, excerpt, listed};
use crate::words::text::cell::Notation;
use crate::words::text::lines::Lines;
use crate::words::text::token::Values;
use regex::regex;

pub const MAX_COLUMNS: usize = 4096;
/// The characters that stand between the levels of a hierarchy.
const LEVELS: [char; 3] = ['/', '.', '|'];
/// The most columns that a fault offers, and the most that a message lists.
const MAX_OFFERED: usize = 64;
const MAX_LISTED: usize = 12;

#[derive(Clone)]
pub struct Column {
    pub name: String,
    /// How the cells are written, or why they hold no numbers.
    pub notation: Result<Notation, Cause>,
}

impl Column {
    /// Makes a column. A name such as `word[23:0]` gives its width.
    pub fn new(name: &str, mut notation: Result<Notation, Cause>) -> Self {
        let range = regex!(r"\[([0-9]{1,4})(?::|\.\.)([0-9]{1,4})\]$").captures(name);
        if let (Ok(Notation { width: width @ None, .. }), Some(range)) = (&mut notation, range) {
            let [left, right] = range.extract().1.map(|index| index.parse::<usize>().unwrap_or(0));
            *width = Some(left.abs_diff(right) + 1);
        }
        Self { name: name.into(), notation }
    }

    /// Returns the name of the column's interface, such as `s_axis` for `top/s_axis_tdata`.
    pub fn interface(&self) -> Option<&str> {
        Some(short_name(&self.name).rsplit(LEVELS).next()?.rsplit_once('_')?.0)
    }

    /// Returns whether the column is named like the valid or the ready of a handshake.
    pub fn is_handshake(&self) -> bool {
        let name = short_name(&self.name).to_lowercase().replace("invalid", "");
        regex!("(valid|ready|vld|rdy)([_ ][^/.|]*)?$").is_match(&name.replace("already", ""))
    }
}

/// Returns a name without its range or its unit, as in `rx_word[23:0]` and `Time [s]`. A single
/// index stays.
fn short_name(name: &str) -> &str {
    regex!(r" *[\[(][^\[(]*[^0-9\[(][0-9]*[\])]$").splitn(name, 2).next().unwrap_or(name)
}

/// Returns whether a column is named like one that holds words.
pub fn is_data_name(name: &str) -> bool {
    regex!("(?i-u)word|data|message|msg|value|hex|llr|code|^ch(annel)? ?[0-9]+$").is_match(name)
}

fn is_index_name(name: &str) -> bool {
    let names = regex!("(?i-u)^(#|index|idx|i|n|no|nr|row|id|sample|time|t|frame|unnamed: 0)$");
    names.is_match(short_name(name))
}

/// Refuses a line with more cells than a table may have.
pub fn check_width(lines: &Lines, number: u64, cells: usize) -> Result<()> {
    if cells <= MAX_COLUMNS {
        return Ok(());
    }
    let cause =
        format!("this has more than the limit of {MAX_COLUMNS} columns; save a row for each word");
    Err(lines.error(number, cause).with_fault(Fault::TooManyColumns))
}

/// Returns the columns that a user's name could mean. That name may lack a range, a unit, the top of
/// a hierarchy, or a start that ends in `_`.
pub fn find_column<'a>(names: impl Iterator<Item = &'a str>, wanted: &str) -> Vec<usize> {
    let lower = wanted.to_lowercase();
    let distance = |name: &str| {
        let whole = name.to_lowercase();
        match whole.strip_suffix(&lower).or(short_name(&whole).strip_suffix(&lower))? {
            "" => Some(u8::from(name != wanted) + u8::from(whole != lower)),
            start if start.ends_with(LEVELS) => Some(3),
            start => start.ends_with('_').then_some(4),
        }
    };
    let distances = Vec::from_iter(names.map(distance));
    let least = distances.iter().flatten().min().copied();
    (0..distances.len()).filter(|&index| least.is_some() && distances[index] == least).collect()
}

fn names(columns: &[Column]) -> impl Iterator<Item = &str> {
    columns.iter().map(|column| &column.name[..])
}

/// Returns the names of some columns without their ranges, unless another would share that name.
pub(super) fn unique_names(columns: &[Column], indices: &[usize]) -> Vec<String> {
    let unique = |&index: &usize| {
        let (name, short) = (&columns[index].name, short_name(&columns[index].name));
        if find_column(names(columns), short) == [index] { short } else { name }.to_owned()
    };
    indices.iter().take(MAX_OFFERED).map(unique).collect()
}

/// Returns the one column that an option names, by its name or its number from 1. `choose` may
/// settle which of several it is.
pub(super) fn column_of(
    columns: &[Column],
    (option, wanted): (&'static str, &str),
    choose: impl Fn(&[usize]) -> Option<usize>,
    file: &str,
) -> Result<usize> {
    let (found, count) = (find_column(names(columns), wanted), columns.len());
    let number = wanted.parse().ok().filter(|number| (1..=count).contains(number));
    let (problem, offered) = match (&found[..], number) {
        _ if let Some(index) = choose(&found) => return Ok(index),
        (&[index], _) if number.is_none() || columns[index].name == wanted => return Ok(index),
        (_, Some(number)) => return Ok(number - 1),
        ([], _) => ("there is no column", (0..count).collect()),
        _ => ("several columns are called", found),
    };
    let names =
        offered.iter().map(|&index| &columns[index].name[..]).filter(|name| !name.is_empty());
    let names = listed(names, MAX_LISTED);
    let or = if names.is_empty() { "" } else { ", or " };
    let fix = format!("give {option} {names}{or}a number from 1 to {count}");
    Err(Error::option(option, format!("{file}: {problem} {}; {fix}", excerpt(wanted))))
}

/// Returns those of the `named` columns that hold the words, when the user has chosen none. `first`
/// is the first row.
pub(super) fn choose(
    columns: &[Column],
    named: Vec<usize>,
    values: Values,
    first: &[String],
) -> Result<Vec<usize>, (Cause, Fault)> {
    let (name, count) = (|&index: &usize| &columns[index].name, values.columns_per_word());
    let is_full = |&index: &usize| first.get(index).is_some_and(|cell| values.is_full_value(cell));
    let (indexes, data): (Vec<usize>, Vec<usize>) =
        named.iter().partition(|index| is_index_name(name(index)));
    // A name alone does not show that a column is an index: a `frame` may be the word itself.
    let is_data =
        |only: &usize| is_data_name(name(only)) || is_full(only) && !indexes.iter().any(is_full);
    match &data[..] {
        _ if named.len() == 1 || named.len() == count && data.first() == named.first() => {
            return Ok(named);
        }
        [_, _, ..] if data.len() == count => return Ok(data),
        [only] if is_data(only) && !columns[*only].is_handshake() => return Ok(data),
        _ => {}
    }
    let names = unique_names(columns, &named);
    let likeliest = named.iter().max_by_key(|index| (is_full(index), is_data_name(name(index))));
    let example =
        likeliest.map_or("NAME".into(), |&index| unique_names(columns, &[index]).concat());
    let also = match values {
        Values::Bits(_) | Values::Soft(_) => {
            &format!("this code needs {count}, so check --code, or ")
        }
        Values::Words(word) if named.len() >= word.width => {
            "for the bits of a word pass --input-format bits or --soft, or "
        }
        _ => "",
    };
    let (listed, option) =
        (listed(names.iter().map(String::as_str), MAX_LISTED), advised("--column", &example));
    let cause = format!(
        "this table has {} columns ({listed}); {also}choose one, as with {option}",
        named.len()
    );
    Err((cause, Fault::Columns(names)))
}
