//! The small decoder: it traps the errors outside one of a few windows that share no bit.

use super::matrices::generator_rows;
use super::syntax::{MAX_BITS, elements, literal, unsigned};
use minijinja::{Value, context};
use qrfec_codec::bits::{Patterns, eliminate, from_positions};
use qrfec_codec::plan::Wiring;
use qrfec_codec::{Code, Word};

/// A set of k positions that determine a codeword.
struct Window {
    bits: Word,
    /// The most errors that are tried inside it.
    flips: usize,
    /// The codewords with a single one in it.
    rows: Vec<Word>,
}

/// The windows of a decoder. At least one of them holds no more errors than are tried in it, as the
/// word would otherwise have more than t.
struct Plan {
    /// The bits of a word, and of an overall parity bit above them if that gives one more window.
    width: usize,
    windows: Vec<Window>,
}

impl Plan {
    fn cheapest(code: &Code) -> Self {
        let can_extend = !code.is_extended() && !code.n().is_multiple_of(MAX_BITS);
        let plans =
            (code.n()..=code.n() + usize::from(can_extend)).map(|width| Self::new(code, width));
        plans.min_by_key(Self::candidates).expect("a word's own width is always tried")
    }

    fn new(code: &Code, width: usize) -> Self {
        let (n, t) = (code.n(), code.t());
        let with_parity =
            |row: Word| if width > n { row | Word::from(row.count_ones() % 2) << n } else { row };
        let rows: Vec<Word> = generator_rows(code).into_iter().map(with_parity).collect();
        // With the plain code's message half as the first window, the rest is known to hold a second.
        let mut free: Vec<usize> = Wiring::of(code).sources.into_iter().rev().flatten().collect();
        free.extend(Vec::from_iter((0..width).filter(|bit| !free.contains(bit))));
        let mut windows: Vec<Window> =
            std::iter::from_fn(|| Window::take(&rows, &mut free)).take(t + 1).collect();
        let count = windows.len();
        for (index, window) in windows.iter_mut().enumerate() {
            window.flips = ((t - index) / count).min(code.k());
        }
        Self { width, windows }
    }

    fn candidates(&self) -> u64 {
        self.windows.iter().map(|window| Patterns::total(window.rows.len(), window.flips)).sum()
    }
}

impl Window {
    /// Makes a window of the first independent positions of `free`, and removes them from that list.
    fn take(rows: &[Word], free: &mut Vec<usize>) -> Option<Self> {
        let basis = eliminate(rows, free.iter().copied());
        let bits = from_positions(basis.iter().map(|row| row.pivot));
        free.retain(|&bit| bits >> bit & 1 == 0);
        (basis.len() == rows.len()).then(|| Self {
            bits,
            flips: 0,
            rows: basis.iter().map(|row| row.codeword).collect(),
        })
    }

    fn initializer(&self, width: usize) -> String {
        let (bits, rows) = (literal(self.bits, width), elements(&self.rows, width, 8));
        format!("    {{{bits}, {}, {{\n{rows}\n    }}}}", self.flips)
    }
}

pub(super) fn summary(code: &Code) -> String {
    format!("error trapping, which tries up to {} codewords", Plan::cheapest(code).candidates())
}

pub(super) fn values(code: &Code) -> Value {
    let Plan { width, windows } = Plan::cheapest(code);
    let initializers: Vec<String> =
        windows.iter().map(|window| window.initializer(width)).collect();
    context! {
        bits_type => unsigned(width.max(32)),
        window_count => windows.len(),
        windows => initializers.join(",\n"),
        most_flips => windows[0].flips,
        appends_parity => width > code.n(),
    }
}
