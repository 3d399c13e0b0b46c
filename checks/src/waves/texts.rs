//! Signals of text, which put into a trace what `explain` prints.

use qrfec_sim::Simulator;

/// The scope of these signals.
pub(super) const SCOPE: &str = "explain";

/// Follows one architecture. Every value is read from the simulated hardware.
pub(super) trait TextSignals {
    /// Returns the name of each signal, and the most characters that it shows.
    fn declarations(&self) -> Vec<(String, usize)>;

    /// Returns the signals that change with the cycle that `lane` has just run, each with its new text.
    fn follow(&mut self, simulator: &Simulator, lane: usize) -> Vec<(String, String)>;
}
