//! Ctrl-C ends a command at once, unless it has something to clean up or to save first.

use std::io;
use std::sync::Once;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};

/// What a shell reports for a command that Ctrl-C has ended.
const EXIT_INTERRUPTED: i32 = 130;

static IS_OURS: AtomicBool = AtomicBool::new(false);
static DEFERRALS: AtomicUsize = AtomicUsize::new(0);
static IS_PENDING: AtomicBool = AtomicBool::new(false);

/// While one lives, Ctrl-C is only noted. The command ends when the last is dropped, so make it
/// before whatever must be dropped first. A second Ctrl-C does not wait.
pub struct Deferral(());

/// Says that this process is the command. A program that only calls the library keeps its own Ctrl-C.
pub fn own() {
    IS_OURS.store(true, SeqCst);
}

pub fn defer() -> Deferral {
    static HANDLER: Once = Once::new();
    DEFERRALS.fetch_add(1, SeqCst);
    if IS_OURS.load(SeqCst) {
        // Without the handler, Ctrl-C still ends the command.
        HANDLER.call_once(|| _ = ctrlc::set_handler(on_interrupt));
    }
    Deferral(())
}

fn on_interrupt() {
    if IS_PENDING.swap(true, SeqCst) || DEFERRALS.load(SeqCst) == 0 {
        std::process::exit(EXIT_INTERRUPTED);
    }
}

impl Drop for Deferral {
    fn drop(&mut self) {
        if DEFERRALS.fetch_sub(1, SeqCst) == 1 && is_pending() {
            std::process::exit(EXIT_INTERRUPTED);
        }
    }
}

pub fn is_pending() -> bool {
    IS_PENDING.load(SeqCst)
}

/// An error to unwind with, if Ctrl-C is pending.
pub fn check() -> io::Result<()> {
    if is_pending() { Err(io::Error::other("interrupted")) } else { Ok(()) }
}
