//! Follows the polynomials that a division datapath writes into its RAMs.

use qrfec_codec::Poly;
use qrfec_codec::plan::Element;
use qrfec_sim::{Port, Simulator};
use std::mem::{replace, take};

pub(super) struct Polynomials {
    clear: Port,
    clear_gcd: Option<Port>,
    /// This signal is set with a `clear`, and between two steps.
    restarts: Port,
    ends_trade: Port,
    terms: Port,
    /// Each lane has a signal that says whether it writes a coefficient of the dividend, and that coefficient.
    results: Vec<[Port; 2]>,
    /// The divisor after `clear`.
    modulus: Poly,
    /// The next dividend so far, from its highest coefficient down.
    written: Vec<Element>,
    pub dividend: Poly,
    pub divisor: Poly,
    /// Whether the two polynomials are determinants, in an unknown syndrome.
    pub is_gcd: bool,
}

pub(super) enum Change {
    Dividend,
    /// The dividend has become the divisor, in place of this one.
    Trade(Poly),
}

impl Polynomials {
    pub fn new(simulator: &Simulator, modulus: Poly) -> Option<Self> {
        let port = |name: &str| simulator.port(&format!("engine.datapath.{name}")).ok();
        let result =
            |lane| Some([port(&format!("has_result_{lane}"))?, port(&format!("result_{lane}"))?]);
        Some(Self {
            clear: port("clear")?,
            clear_gcd: port("clear_gcd"),
            restarts: port("restarts")?,
            ends_trade: port("ends_trade")?,
            terms: port("dividend_terms")?,
            results: (0..).map_while(result).collect(),
            modulus,
            written: Vec::new(),
            dividend: Poly::default(),
            divisor: Poly::default(),
            is_gcd: false,
        })
    }

    /// Takes in the cycle that has just run. `get` reads a signal.
    pub fn follow(&mut self, get: impl Fn(Port) -> u128) -> Option<Change> {
        let is_set = |port: Port| get(port) == 1;
        if is_set(self.clear) || self.clear_gcd.is_some_and(is_set) {
            self.is_gcd = !is_set(self.clear);
            self.divisor = if self.is_gcd { Poly::default() } else { self.modulus.clone() };
            self.written.clear();
            return None;
        }
        if is_set(self.restarts) {
            // The last chunk may reach past the polynomial's end.
            let falling = take(&mut self.written).into_iter().take(get(self.terms) as usize);
            self.dividend = Poly::new(falling.rev().collect());
            return Some(Change::Dividend);
        }
        let written = self.results.iter().filter(|[writes, _]| is_set(*writes));
        self.written.extend(written.map(|[_, result]| get(*result) as Element));
        is_set(self.ends_trade)
            .then(|| Change::Trade(replace(&mut self.divisor, self.dividend.clone())))
    }
}
