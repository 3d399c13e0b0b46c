//! The progress bar. It goes to standard error, and only if that is a terminal.

use indicatif::{HumanDuration, ProgressBar, ProgressFinish, ProgressState, ProgressStyle};
use std::fmt::Write;
use std::time::Duration;

/// Makes a bar up to `total`, or a plain counter if the total is unknown. It clears itself when dropped.
pub fn bar(total: Option<u64>, what: String) -> ProgressBar {
    let (bar, template) = match total {
        Some(total) => {
            (ProgressBar::new(total), "{msg} [{wide_bar}] {percent}% in {elapsed}, {left}")
        }
        None => (ProgressBar::no_length(), "{msg} {human_pos} in {elapsed}"),
    };
    let style = ProgressStyle::with_template(template).expect("a valid template");
    let style = style.progress_chars("=> ").with_key("left", left);
    let bar = bar.with_style(style).with_message(what).with_finish(ProgressFinish::AndClear);
    if !bar.is_hidden() {
        bar.tick();
        bar.enable_steady_tick(Duration::from_millis(200));
    }
    bar
}

/// Returns a callback that moves `bar` to the work that is done. With no total, the bar stands still.
pub fn follow(bar: &ProgressBar) -> impl Fn(u64, Option<u64>) + use<> {
    let bar = bar.clone();
    move |done, total| {
        bar.set_length(total.unwrap_or(u64::MAX));
        bar.set_position(done);
    }
}

/// Estimates the time left by the pace since the start, which holds up when steps come minutes apart.
fn left(state: &ProgressState, out: &mut dyn Write) {
    let (done, all) = (state.pos() as f64, state.len().unwrap_or(0) as f64);
    _ = match Duration::try_from_secs_f64(
        state.elapsed().as_secs_f64() * (all - done).max(0.0) / done,
    ) {
        Ok(left) if left < Duration::from_secs(1 << 32) => {
            write!(out, "{:#} left", HumanDuration(left.max(Duration::from_secs(1))))
        }
        _ => write!(out, "time left unknown"),
    };
}
