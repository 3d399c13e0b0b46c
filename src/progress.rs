//! The progress bar. It goes to standard error, and only if that is a terminal.

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

/// A bar up to `total`, or a plain counter if the total is unknown. It clears itself when dropped.
pub fn bar(total: Option<u64>, what: String) -> ProgressBar {
    let (bar, template) = match total {
        Some(total) => (ProgressBar::new(total), "{msg} [{wide_bar}] {percent}%, {eta} left"),
        None => (ProgressBar::no_length(), "{msg} {human_pos}"),
    };
    let style =
        ProgressStyle::with_template(template).expect("a valid template").progress_chars("=> ");
    bar.with_style(style).with_message(what).with_finish(ProgressFinish::AndClear)
}
