//! What `explain` prints, as signals of text in the trace of a `euclid` or `gao` core.
//!
//! Polynomials are scaled as `explain` scales them.

use super::polynomials::{Held, Polynomials};
use super::texts::TextSignals;
use qrfec_analysis::explain::notation::{degree_or_zero, gao_bound, power_of_alpha, set};
use qrfec_codec::Poly;
use qrfec_codec::bits::positions;
use qrfec_codec::plan::{Cyclic, Element, Field, Logarithms};
use qrfec_hdl::Architecture;
use qrfec_sim::{Port, Simulator};
use std::collections::HashMap;
use std::iter::once;

/// The signals of the design that are read, below `engine`.
const READ: [&str; 14] = [
    "begins",
    "hypothesis",
    "flip",
    "searches",
    "solver.sum",
    "solver.sequencer.tests",
    "solver.syndromes.write_enable",
    "solver.syndromes.write_address",
    "datapath.done",
    "chien.running",
    "chien.is_root",
    "chien.position",
    "datapath.degree",
    "rst",
];

pub(super) struct AlgebraicTexts {
    n: usize,
    t: usize,
    is_gao: bool,
    field: Field,
    logarithms: Logarithms,
    ports: HashMap<&'static str, Port>,
    /// The ports of the locator's coefficients, the highest first.
    locator: Vec<Port>,
    polynomials: Polynomials,
    /// The most terms of a determinant in a gcd.
    gcd_terms: usize,
    /// The degree that the dividend had when this division began.
    dividend_degree: Option<usize>,
    roots: Vec<usize>,
    changes: Vec<(String, String)>,
}

impl AlgebraicTexts {
    /// `simulator` must have all signals of the decoder. The other architectures give `None`.
    pub fn new(code: &Cyclic, architecture: Architecture, simulator: &Simulator) -> Option<Self> {
        let port = |name: &str| simulator.port(&format!("engine.{name}")).ok();
        let field = Field::for_length(code.n);
        let has_gcd = port("datapath.clear_gcd").is_some();
        let max_terms = (1 << port("datapath.dividend_terms")?.width()) - 1;
        Some(Self {
            n: code.n,
            t: code.t,
            is_gao: architecture == Architecture::Gao,
            field,
            logarithms: Logarithms::new(&field),
            ports: READ.iter().filter_map(|&name| Some((name, port(name)?))).collect(),
            locator: (0..).map_while(|i| port(&format!("chien.locator_{i}"))).collect(),
            polynomials: Polynomials::new(simulator, field, Poly::x_to_n_minus_one(code.n)),
            gcd_terms: if has_gcd { max_terms } else { 0 },
            dividend_degree: None,
            roots: Vec::new(),
            changes: Vec::new(),
        })
    }
}

impl TextSignals for AlgebraicTexts {
    fn declarations(&self) -> Vec<(String, usize)> {
        let element = format!("a^{}", self.field.order()).len();
        let lines = [
            ("hypothesis", "v = 0".len()),
            ("flips", if self.ports.contains_key("flip") { "{100,100}".len() } else { 0 }),
            ("sum", element),
            ("early_test", element),
            if self.is_gao {
                ("row", "(<100, 100)".len())
            } else {
                ("division", "100 by 100 leaves zero".len())
            },
            ("roots", self.t * "b^-100, ".len()),
        ];
        let families = ["syndrome", "sigma", "dividend", "divisor", "p", "w"];
        let members =
            |family| (0..self.members(family)).map(move |i| (format!("{family}_{i}"), element));
        let lines = lines
            .into_iter()
            .filter(|line| line.1 > 0)
            .map(|(name, characters)| (name.to_owned(), characters));
        lines.chain(families.into_iter().flat_map(members)).collect()
    }

    fn follow(&mut self, simulator: &Simulator, lane: usize) -> Vec<(String, String)> {
        let values: HashMap<&str, u128> =
            self.ports.iter().map(|(&name, &port)| (name, simulator.get(port, lane))).collect();
        let get = |name: &str| values.get(name).copied().unwrap_or(0);
        if get("rst") == 1 {
            return Vec::new();
        }
        if get("begins") == 1 {
            self.begin(get("hypothesis"), get("flip"));
        }
        let sum = get("solver.sum") as Element;
        self.show_element("sum", sum);
        let index = get("solver.syndromes.write_address") as usize;
        if get("solver.syndromes.write_enable") == 1 && index < self.n {
            // The RAM holds 1 + S_0.
            self.show_element(&format!("syndrome_{index}"), sum ^ Element::from(index == 0));
        }
        if get("solver.sequencer.tests") == 1 {
            self.show_element("early_test", sum);
        }
        if let Some(held) = self.polynomials.follow(|port| simulator.get(port, lane)) {
            self.divide(held, (get("datapath.done") == 1).then(|| get("datapath.degree")));
        }
        if get("searches") == 1 {
            let falling = self.locator.iter().map(|&port| simulator.get(port, lane) as Element);
            // Euclid's locator has zeros behind it, and Gao's before it.
            let locator = Poly::new(falling.rev().skip_while(|&term| term == 0).collect());
            self.show_polynomial("sigma", &locator.normalized(&self.field));
        }
        if get("chien.running") & get("chien.is_root") == 1 {
            self.roots.push(get("chien.position") as usize);
            let roots = Vec::from_iter(self.roots.iter().map(|position| format!("b^-{position}")));
            self.show("roots", roots.join(", "));
        }
        std::mem::take(&mut self.changes)
    }
}

impl AlgebraicTexts {
    fn begin(&mut self, v: u128, flips: u128) {
        self.changes =
            self.declarations().into_iter().map(|(name, _)| (name, String::new())).collect();
        self.show("hypothesis", format!("v = {v}"));
        if flips != 0 {
            self.show("flips", set(positions(flips)));
        }
        self.roots.clear();
        self.dividend_degree = None;
    }

    /// Shows what the datapath holds. The last time, that comes with the `degree` of the locator.
    fn divide(&mut self, held: Held, degree: Option<u128>) {
        let Held { dividend, divisor, is_gcd, is_remainder, trades } = held;
        if self.is_gao && !is_gcd {
            return self.show_row(&dividend, trades, degree);
        }
        if let Some((high, low)) = self.dividend_degree.zip(divisor.degree()) {
            let leaves =
                is_remainder.then(|| format!(" leaves {}", degree_or_zero(dividend.degree())));
            self.show("division", format!("{high} by {low}{}", leaves.unwrap_or_default()));
        }
        if trades && !is_gcd {
            self.dividend_degree = divisor.degree();
        }
        for (family, polynomial) in [("dividend", dividend), ("divisor", divisor)] {
            self.show_polynomial(family, &polynomial.normalized(&self.field));
        }
    }

    /// Gao's dividend is the top of P above W. Of that top, the lowest deg W terms are not P's.
    fn show_row(&mut self, dividend: &Poly, is_remainder: bool, last_degree: Option<u128>) {
        let (bound, terms) = (gao_bound(self.n), dividend.coefficients());
        let (w, top) = terms.split_at(self.members("w").min(terms.len()));
        let (w, lowest) = (Poly::new(w.into()), 2 * bound - self.n);
        let (factor, degree) = (w.normalizer(&self.field), w.degree().unwrap_or(0));
        self.show_polynomial("w", &w.scaled(&self.field, factor));
        for power in 0..self.n {
            let term = power.checked_sub(lowest + degree).and_then(|above| top.get(degree + above));
            let text = term.map(|&term| self.spell(self.field.mul(term, factor)));
            self.show(&format!("p_{power}"), text.unwrap_or_default());
        }
        let row = match last_degree {
            Some(degree) => format!("(<{bound}, {degree})"),
            None if is_remainder && degree > 0 => {
                format!("({}, {degree})", (lowest + top.len()).saturating_sub(1))
            }
            None => String::new(),
        };
        self.show("row", row);
    }

    fn members(&self, family: &str) -> usize {
        match (family, self.is_gao) {
            ("syndrome", _) | ("p", true) => self.n,
            ("sigma", _) => self.locator.len(),
            ("dividend" | "divisor", false) => self.gcd_terms.max(self.n + 1),
            ("dividend" | "divisor", true) => self.gcd_terms,
            ("w", true) => self.n - gao_bound(self.n) + 1,
            _ => 0,
        }
    }

    /// Shows a polynomial's coefficients. Above its degree the signals are blank.
    fn show_polynomial(&mut self, family: &str, polynomial: &Poly) {
        let texts = Vec::from_iter(polynomial.coefficients().iter().map(|&term| self.spell(term)));
        let texts = texts.into_iter().chain(once(String::new()).cycle());
        for (power, text) in (0..self.members(family)).zip(texts) {
            self.show(&format!("{family}_{power}"), text);
        }
    }

    fn show_element(&mut self, name: &str, value: Element) {
        self.show(name, self.spell(value));
    }

    /// GTKWave shows ASCII alone, so α is `a`.
    fn spell(&self, value: Element) -> String {
        power_of_alpha(&self.logarithms, value, "a")
    }

    fn show(&mut self, name: &str, text: String) {
        self.changes.push((name.into(), text));
    }
}
