//! The settings, such as `WIDTH = 24;`, with which a COE file and a MIF both begin.

use super::comments::{CommentSyntax, Comments};
use super::lines::Lines;
use crate::error::Result;

/// Splits a setting into its key, in lower case, and what follows its `=`.
pub(super) fn setting(text: &str) -> Option<(String, &str)> {
    let (key, value) = text.split_once('=')?;
    let is_name = key.trim().chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
    is_name.then(|| (key.trim().to_ascii_lowercase(), value.trim()))
}

/// Returns whether the next lines are comments and settings, up to a statement that `is_telling`.
pub(super) fn lead_to(
    lines: &mut Lines,
    syntax: CommentSyntax,
    is_telling: impl Fn(&str) -> bool,
) -> Result<bool> {
    let mut comments = Comments::new(syntax);
    let is_setting = |text: &str| {
        text.trim().is_empty()
            || setting(text).is_some_and(|(_, value)| !value.contains(['[', '(', '{']))
    };
    let answer = lines.find_ahead(|line| {
        let text = comments.strip(line).0;
        let last = text.split_inclusive(';').find(|text| is_telling(text) || !is_setting(text))?;
        Some(is_telling(last))
    });
    Ok(answer? == Some(true))
}
