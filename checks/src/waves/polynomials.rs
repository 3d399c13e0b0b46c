//! Reads the two polynomials out of a division datapath.

use qrfec_codec::Poly;
use qrfec_codec::plan::{Element, Field};
use qrfec_sim::{Port, Simulator};
use std::collections::HashMap;

/// The datapath's signals that are read. One that it lacks counts as zero.
const READ: [&str; 12] = [
    "clear",
    "clear_gcd",
    "restarts",
    "is_gcd",
    "has_traded",
    "next_lead",
    "dividend_terms",
    "divisor_lead",
    "divisor_degree",
    "window.fetched",
    "window.moved",
    "window.factor",
];

/// What a datapath holds between two steps.
pub(super) struct Held {
    pub dividend: Poly,
    pub divisor: Poly,
    /// Whether the two are determinants, in an unknown syndrome.
    pub is_gcd: bool,
    /// Whether the dividend is what a division has left.
    pub is_remainder: bool,
    /// Whether the dividend is the divisor of the next step.
    pub trades: bool,
}

pub(super) struct Polynomials {
    field: Field,
    /// The divisor before the first trade.
    modulus: Poly,
    ports: HashMap<&'static str, Port>,
    dividend: Store,
    divisor: Store,
}

/// A copy of the RAMs or registers of one polynomial.
struct Store {
    /// Each lane's write enable, address and data.
    lanes: Vec<[Port; 3]>,
    /// The terms below the leading one, by their distance from it less one.
    terms: HashMap<usize, Element>,
}

impl Store {
    fn new(port: impl Fn(&str) -> Option<Port>, name: &str) -> Self {
        let lane = |lane: usize| {
            let port = |part| port(&format!("lane_{lane}.{name}.write_{part}"));
            Some([port("enable")?, port("address")?, port("data")?])
        };
        Self { lanes: (0..).map_while(lane).collect(), terms: HashMap::new() }
    }

    fn follow(&mut self, get: impl Fn(Port) -> u128) {
        for (lane, &[enable, address, data]) in self.lanes.iter().enumerate() {
            if get(enable) == 1 {
                self.terms
                    .insert(get(address) as usize * self.lanes.len() + lane, get(data) as Element);
            }
        }
    }

    fn term(&self, place: usize) -> Element {
        self.terms.get(&place).copied().unwrap_or(0)
    }
}

impl Polynomials {
    pub fn new(simulator: &Simulator, field: Field, modulus: Poly) -> Self {
        let port = |name: &str| simulator.port(&format!("engine.datapath.{name}")).ok();
        Self {
            field,
            modulus,
            ports: READ.iter().filter_map(|&name| Some((name, port(name)?))).collect(),
            dividend: Store::new(port, "dividend"),
            divisor: Store::new(port, "divisor"),
        }
    }

    /// Takes in a cycle, whose signals `get` reads. Between two steps it gives the polynomials.
    pub fn follow(&mut self, get: impl Fn(Port) -> u128) -> Option<Held> {
        let signal = |name: &str| self.ports.get(name).map_or(0, |&port| get(port) as Element);
        let prepares = signal("restarts") > signal("clear") | signal("clear_gcd");
        let held = prepares.then(|| self.held(signal));
        self.dividend.follow(&get);
        self.divisor.follow(&get);
        held
    }

    fn held(&self, signal: impl Fn(&str) -> Element) -> Held {
        let [terms, degree, fetched, moved] =
            ["dividend_terms", "divisor_degree", "window.fetched", "window.moved"]
                .map(|name| signal(name) as usize);
        let (is_gcd, has_traded) = (signal("is_gcd") == 1, signal("has_traded") == 1);
        // Below its window, the dividend has not moved up with the steps, and lacks their factor.
        let lanes = self.dividend.lanes.len();
        let (steps, window) =
            (fetched * lanes + moved, degree.next_multiple_of(lanes) + (lanes - moved) % lanes);
        let of_dividend = |place: usize| match steps > 0 && place >= window {
            true => self.field.mul(signal("window.factor"), self.dividend.term(place + steps)),
            false => self.dividend.term(place),
        };
        let divisor = match (has_traded, is_gcd) {
            (true, _) => {
                polynomial(signal("divisor_lead"), degree + 1, |place| self.divisor.term(place))
            }
            (false, true) => Poly::default(),
            (false, false) => self.modulus.clone(),
        };
        Held {
            dividend: polynomial(signal("next_lead"), terms, of_dividend),
            divisor,
            is_gcd,
            is_remainder: has_traded && terms <= degree,
            trades: terms > 0 && terms <= degree && signal("next_lead") != 0,
        }
    }
}

/// Returns a polynomial of so many terms, from the leading one and those that follow it.
fn polynomial(lead: Element, terms: usize, following: impl Fn(usize) -> Element) -> Poly {
    Poly::new((0..terms).rev().map(|place| place.checked_sub(1).map_or(lead, &following)).collect())
}
