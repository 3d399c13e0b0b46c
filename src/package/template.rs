//! Texts in which `@KEY@` stands for a value.

/// A key that starts with `IF_` has no text. A line that holds one is kept only if it is listed.
pub(super) type Values = Vec<(&'static str, String)>;

/// A value may hold the keys that come after its own.
pub(super) fn fill(template: &str, values: &Values) -> String {
    let replace =
        |text: String, (key, value): &(&str, String)| text.replace(&format!("@{key}@"), value);
    let text = values.iter().fold(template.to_owned(), replace);
    text.split_inclusive('\n').filter(|line| !line.contains("@IF_")).collect()
}
