//! Values, and users' own text, as we print them.

/// Safe to paste into a shell. Arguments hold no NUL, which is all that cannot be quoted.
pub fn quoted(argument: &str) -> String {
    shlex::try_quote(argument).unwrap_or_default().into_owned()
}

/// The start of a user's token, safe to print.
pub(super) fn excerpt(token: &str) -> String {
    let start: String = token.chars().take(40).flat_map(char::escape_debug).collect();
    format!(
        "'{}{}'",
        start.replace("\\'", "'"),
        if token.chars().count() > 40 { "..." } else { "" }
    )
}
