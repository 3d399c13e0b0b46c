//! Ctrl-C, SIGTERM and SIGHUP end a command at once, unless it has something to clean up or to save
//! first. Its exit status is then 128 plus the signal's number, as a shell would report it.

use crate::Error;
use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::flag;
use std::ffi::c_int;
use std::io;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};
use std::sync::{Arc, LazyLock, Mutex, Once, PoisonError};
use std::time::Duration;

static HANDLES_SIGNALS: AtomicBool = AtomicBool::new(false);
static DEFERRALS: Mutex<usize> = Mutex::new(0);
static EXITS_AT_ONCE: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);
/// This holds the exit status for the signal that has come, or 0.
static PENDING: LazyLock<Arc<AtomicUsize>> = LazyLock::new(Arc::default);

/// While a deferral lives, a signal is only noted. The process ends when the last one is dropped, so
/// make it before whatever must be dropped first. A second Ctrl-C does not wait.
pub struct Deferral(());

/// Lets deferrals catch the signals of this process. A program that never calls this keeps its own
/// handlers, and its deferrals do nothing.
pub fn take_over_signals() {
    HANDLES_SIGNALS.store(true, SeqCst);
}

/// Holds back signals until the result is dropped.
pub fn defer() -> Deferral {
    static HANDLERS: Once = Once::new();
    let mut deferrals = DEFERRALS.lock().unwrap_or_else(PoisonError::into_inner);
    *deferrals += 1;
    EXITS_AT_ONCE.store(false, SeqCst);
    if HANDLES_SIGNALS.load(SeqCst) {
        // Without its handler, a signal still ends the command.
        HANDLERS.call_once(|| _ = install_handlers());
    }
    Deferral(())
}

/// Only Ctrl-C counts when it is repeated: `timeout` and a closing terminal send their signals twice.
fn install_handlers() -> io::Result<()> {
    let had_ctrl_c = Arc::new(AtomicBool::new(false));
    flag::register_conditional_shutdown(SIGINT, 128 + SIGINT, Arc::clone(&had_ctrl_c))?;
    flag::register(SIGINT, had_ctrl_c)?;
    for signal in [SIGINT, SIGTERM].into_iter().chain(hangup()) {
        flag::register_conditional_shutdown(signal, 128 + signal, Arc::clone(&EXITS_AT_ONCE))?;
        flag::register_usize(signal, Arc::clone(&PENDING), 128 + signal as usize)?;
    }
    Ok(())
}

/// Returns SIGHUP, unless `nohup` has had it ignored. Only Linux can tell that, so elsewhere the
/// signal is left as it is.
fn hangup() -> Option<c_int> {
    const SIGHUP: c_int = 1;
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let ignored = status.lines().find_map(|line| line.strip_prefix("SigIgn:"))?;
    (u128::from_str_radix(ignored.trim(), 16).ok()? >> (SIGHUP - 1) & 1 == 0).then_some(SIGHUP)
}

impl Drop for Deferral {
    fn drop(&mut self) {
        let mut deferrals = DEFERRALS.lock().unwrap_or_else(PoisonError::into_inner);
        *deferrals -= 1;
        EXITS_AT_ONCE.store(*deferrals == 0, SeqCst);
        if *deferrals == 0 && is_pending() {
            std::process::exit(PENDING.load(SeqCst) as i32);
        }
    }
}

/// Makes a signal call `last_words` before it ends the process, even while the process waits for input.
pub fn before_exit(last_words: impl FnOnce() + Send + 'static) {
    const POLLING_PERIOD: Duration = Duration::from_millis(50);
    let deferral = defer();
    std::thread::spawn(move || {
        while !is_pending() {
            std::thread::sleep(POLLING_PERIOD);
        }
        last_words();
        drop(deferral);
    });
}

/// Says whether a signal has come and is being held back.
pub fn is_pending() -> bool {
    PENDING.load(SeqCst) != 0
}

/// Returns an error to unwind with, if a signal is pending.
pub fn check() -> Result<(), Error> {
    if is_pending() { Err(Error::Interrupted) } else { Ok(()) }
}
