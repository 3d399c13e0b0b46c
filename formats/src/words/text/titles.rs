//! Tells a line of prose or of names from a row of values, which may be damaged.

use super::table::is_data_name;
use super::token::{Request, Values, tokens};
use crate::words::reading::Format;
use regex::regex;

/// Returns whether a line has a name in it, and does not begin with a value.
pub(super) fn has_names(values: Values, text: &str) -> bool {
    let is_alone = tokens(text).count() == 1;
    let is_name = |token: &str| {
        token.starts_with(|c: char| c.is_alphabetic() || c == '_' || c == '\u{fffd}')
            && !is_nearly_a_value(values, token, is_alone)
            // These are values too, or what programs write in place of one that they lack.
            && !regex!("(?i-u)^(true|false|inf(inity)?|n/?a[nt]?|null|none|nil|missing|err(or)?|timeout|undefined)$").is_match(token)
    };
    let is_value = |token: &str| values.is_full_value(token) || token.parse::<f64>().is_ok();
    !tokens(text).next().is_some_and(|first| is_value(first.trim_end_matches(':')))
        && tokens(text).any(is_name)
}

/// Returns whether a token is a value but for a slip, such as `d788g0`, `Oxd78` or `O.5`, or has the
/// unknown bits of a simulator. `word`, `ch1` and `i2c_data` are not.
fn is_nearly_a_value(values: Values, token: &str, is_alone: bool) -> bool {
    let body = token
        .strip_prefix(['O', 'o'])
        .and_then(|rest| rest.strip_prefix(['x', 'X']))
        .unwrap_or(token);
    let numerals = body.bytes().filter(u8::is_ascii_digit).count();
    let Some(digits) = values.hex_digits() else {
        let letters = body.chars().filter(|c| c.is_alphabetic()).count();
        let is_unknown = body.trim_matches(['x', 'X', 'z', 'Z', 'U']).is_empty();
        return is_unknown || letters == 1 && (is_alone || body.contains('.'));
    };
    let foreign = body.chars().filter(|&c| !c.is_ascii_hexdigit() && c != '_');
    let is_unknown = foreign.clone().all(|c| "xzu".contains(c.to_ascii_lowercase()));
    match foreign.count() {
        _ if is_unknown => true,
        1 => (numerals > 0 || (digits..=digits + 1).contains(&body.len())) && !is_data_name(body),
        2 => numerals > 1 && body.len() >= digits && !is_data_name(body),
        _ => false,
    }
}

/// Returns whether a line with names could be a row with a label or a slip. `cells` are its tokens,
/// and the first row below it has `row_length`.
pub(super) fn could_be_row(request: &Request, cells: &[String], row_length: usize) -> bool {
    let (values, is_decimal) = (request.values, request.reading.format == Some(Format::Dec));
    let is_prose = cells.iter().filter(|cell| has_names(values, cell)).count() > 1;
    let has_label = !is_prose && cells.first().is_some_and(|cell| cell.contains([':', '=']));
    let is_value = |cell: &&str| {
        let Some(digits) = values.hex_digits() else { return values.is_full_value(cell) };
        let (length, has_numeral) = (cell.len(), cell.contains(char::is_numeric));
        match length > 0 && cell.bytes().all(|byte| byte.is_ascii_hexdigit()) {
            true if is_prose => has_numeral && (length == digits || is_decimal && length > digits),
            true => has_label || length == digits || has_numeral && length > 2,
            false if cell.contains(['-', '/', '.', ':']) => false,
            false => {
                values.is_full_value(cell)
                    || has_numeral && length >= digits && is_nearly_a_value(values, cell, true)
            }
        }
    };
    // A label may touch its value, as in `sync=d78`.
    let count = cells
        .iter()
        .flat_map(|cell| cell.split(|c| has_label && ":=".contains(c)))
        .filter(is_value)
        .count();
    count > 0 && (matches!(values, Values::Words(_)) || 2 * count >= row_length)
}
