//! Makes a user's own text safe to print in a message.

const MAX_EXCERPT_CHARS: usize = 40;
/// The names of signals can be long, and often differ only at their ends.
const MAX_NAME_CHARS: usize = 200;

/// Returns an argument in a form that is safe to paste into a shell. One with a NUL, which no shell
/// can pass, gives an empty string.
pub fn quoted(argument: &str) -> String {
    shlex::try_quote(argument).unwrap_or_default().into_owned()
}

/// Returns an option with a name from a file, as a message may advise it.
pub(super) fn advised(option: &str, name: &str) -> String {
    let is_printable = name.len() <= MAX_NAME_CHARS && !name.contains(char::is_control);
    format!("{option} {}", if is_printable { quoted(name) } else { "NAME".into() })
}

/// Returns the start of a user's token in quotes, with control characters escaped.
pub(super) fn excerpt(token: &str) -> String {
    start_of(token, MAX_EXCERPT_CHARS)
}

/// Returns up to `max` names in quotes, with commas between them.
pub(super) fn listed<'a>(names: impl Iterator<Item = &'a str>, max: usize) -> String {
    let shown =
        |(index, name)| if index < max { start_of(name, MAX_NAME_CHARS) } else { "...".into() };
    Vec::from_iter(names.take(max + 1).enumerate().map(shown)).join(", ")
}

fn start_of(text: &str, max_chars: usize) -> String {
    let start = String::from_iter(text.chars().take(max_chars).flat_map(char::escape_debug));
    let more = if text.chars().count() > max_chars { "..." } else { "" };
    format!("'{}{more}'", start.replace("\\'", "'"))
}
