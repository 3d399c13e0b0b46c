//! Makes a user's own text safe to print in a message.

const MAX_EXCERPT_CHARS: usize = 40;

/// Returns an argument in a form that is safe to paste into a shell. One with a NUL, which no shell
/// can pass, gives an empty string.
pub fn quoted(argument: &str) -> String {
    shlex::try_quote(argument).unwrap_or_default().into_owned()
}

/// Returns the start of a user's token in quotes, with control characters escaped.
pub(super) fn excerpt(token: &str) -> String {
    let start: String =
        token.chars().take(MAX_EXCERPT_CHARS).flat_map(char::escape_debug).collect();
    format!(
        "'{}{}'",
        start.replace("\\'", "'"),
        if token.chars().count() > MAX_EXCERPT_CHARS { "..." } else { "" }
    )
}
