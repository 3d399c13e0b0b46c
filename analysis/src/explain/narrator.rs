//! The lines for each step of a decoder.

use super::notation::{degree_or_zero, gao_bound, power_of_alpha, set};
use qrfec_codec::bits::positions;
use qrfec_codec::plan::{Element, Equation, Logarithms, Spectrum};
use qrfec_codec::{Algorithm, Code, Poly, Step, Word};

/// Determinants above this degree run to pages, so only the degree is shown.
const MAX_DEGREE_SHOWN: usize = 8;
const MAX_BITS_WITHOUT_HEX: usize = 23;

pub(super) struct Narrator<'a> {
    code: &'a Code,
    algorithm: Algorithm,
    spectrum: Spectrum,
    logarithms: Logarithms,
    /// The hypothesis has failed the early test.
    is_rejected: bool,
}

fn list(items: impl Iterator<Item = String>, separator: &str) -> String {
    items.collect::<Vec<_>>().join(separator)
}

fn power_of_x(variable: &str, power: usize) -> String {
    match power {
        0 => "1".into(),
        1 => variable.into(),
        _ => format!("{variable}^{power}"),
    }
}

/// Writes a polynomial over GF(2) in hex, and term by term.
fn binary(polynomial: impl Into<Word>) -> String {
    match polynomial.into() {
        0 => "0".into(),
        bits => format!(
            "{bits:#x} = {}",
            list(positions(bits).map(|power| power_of_x("x", power)), " + ")
        ),
    }
}

fn degree(polynomial: &Poly) -> String {
    polynomial.degree().map_or("none".into(), |degree| degree.to_string())
}

impl<'a> Narrator<'a> {
    pub fn new(code: &'a Code, algorithm: Algorithm) -> Self {
        let spectrum = Spectrum::new(code.cyclic());
        let logarithms = Logarithms::new(&spectrum.field);
        Self { code, algorithm, spectrum, logarithms, is_rejected: false }
    }

    pub fn introduction(&self) -> String {
        let (code, field) = (self.code, &self.spectrum.field);
        let mut text = format!(
            "{code} code, decoded by {}\ngenerator: g = {}\n",
            self.algorithm,
            binary(code.generator())
        );
        if matches!(self.algorithm, Algorithm::Euclid | Algorithm::Gao | Algorithm::Bm) {
            let modulus = binary(1 << field.m | field.tail);
            text += &format!(
                "field: GF(2^{}), α a root of {modulus}; β = α^{}\n",
                field.m, self.spectrum.beta_log
            );
        }
        if code.is_extended() {
            text += "The steps see the word without its overall parity bit, so their positions are one lower.\n";
        }
        text
    }

    fn element(&self, value: Element) -> String {
        power_of_alpha(&self.logarithms, value, "α")
    }

    /// In a large field a syndrome is shown with its bits too, as nobody has a table of those powers.
    fn syndrome(&self, index: usize, value: Element) -> String {
        let is_large = self.spectrum.field.m > MAX_BITS_WITHOUT_HEX && value > 1;
        let bits = if is_large { format!("{value:#x} = ") } else { String::new() };
        format!("S{index} = {bits}{}", self.element(value))
    }

    fn polynomial(&self, polynomial: &Poly, variable: &str) -> String {
        let terms = polynomial.coefficients().iter().enumerate().filter(|(_, c)| **c != 0);
        let term = |(power, &coefficient): (usize, &Element)| match (power, coefficient) {
            (_, 1) => power_of_x(variable, power),
            (0, _) => self.element(coefficient),
            _ => format!("{} {}", self.element(coefficient), power_of_x(variable, power)),
        };
        if polynomial.degree().is_none() { "0".into() } else { list(terms.map(term), " + ") }
    }

    fn matrix(&self, Equation { rows, columns, .. }: &Equation) -> String {
        let entry = |index: usize| format!("S{:<3}", index % self.code.plain_length());
        let row = |i: &usize| format!("    | {}|", list(columns.iter().map(|j| entry(i + j)), " "));
        let [i, j] = [rows, columns].map(|indices| set(indices.clone()));
        format!("I = {i}, J = {j}\n{}", list(rows.iter().map(row), "\n"))
    }

    fn determinant(&self, unknown: usize, equation: &Equation, value: &Poly) -> String {
        let value = match value.degree() {
            Some(degree) if degree > MAX_DEGREE_SHOWN => {
                format!("a polynomial of degree {degree} in S{unknown}")
            }
            _ => self.polynomial(value, &format!("S{unknown}")),
        };
        format!("  {}\n  det S(I,J) = {value}", self.matrix(equation))
    }

    fn early_test(&self, equation: &Equation, value: Element) -> String {
        let verdict = match value {
            0 => "the hypothesis stands",
            _ => "the hypothesis is wrong. The papers go on, but our decoders and cores do not",
        };
        let (matrix, value) = (self.matrix(equation), self.element(value));
        format!("  early test: {matrix}\n  det S(I,J) = {value}, so {verdict}")
    }

    fn gao_row(&self, p: &Poly, w: &Poly) -> String {
        let bound = gao_bound(self.code.plain_length());
        let end = if p.degree() < Some(bound) {
            format!(", the last, as deg P <{bound}")
        } else {
            String::new()
        };
        format!(
            "  row (deg P, deg W) = ({}, {}){end}\n    P = {}\n    W = {}",
            degree(p),
            degree(w),
            self.polynomial(p, "x"),
            self.polynomial(w, "x")
        )
    }

    /// Returns the lines for the decoder's next step.
    pub fn tell(&mut self, step: &Step) -> String {
        self.is_rejected &= !matches!(step, Step::Hypothesis(_) | Step::Flip(_));
        let mut text = self.describe(step);
        if self.is_rejected {
            text = list(text.lines().map(|line| format!("  skipped:{}", &line[1..])), "\n");
        }
        self.is_rejected |= matches!(step, Step::EarlyTest { value: 1.., .. });
        text
    }

    fn describe(&self, step: &Step) -> String {
        let syndrome = |index: usize, value: Element| self.syndrome(index, value);
        match step {
            Step::InOurOrder(word) => format!(
                "without its mask, and in the cyclic code's order, which the steps use: {word:x}"
            ),
            Step::Remainder(remainder) => format!("remainder mod g: {}", binary(*remainder)),
            Step::KnownSyndromes(known) => format!(
                "known syndromes: {}",
                list(known.iter().map(|&(i, s)| syndrome(i, s)), ", ")
            ),
            Step::Hypothesis(v) => format!("\nhypothesis v = {v}, so S0 = {}", v % 2),
            Step::Determinant { unknown, equation, value } => {
                self.determinant(*unknown, equation, value)
            }
            Step::UnknownSyndrome { index, value: Some(value) } => {
                format!("  unknown syndrome: {}", syndrome(*index, *value))
            }
            Step::UnknownSyndrome { index, value: None } => {
                format!("  no value of S{index} makes the determinants zero")
            }
            Step::Degenerate => {
                "  the determinants leave the unknown open, so the hypothesis is wrong".into()
            }
            Step::Syndromes(all) => {
                format!("  S(x) = {}", self.polynomial(&Poly::new([&[0], &all[1..]].concat()), "x"))
            }
            Step::EarlyTest { equation, value } => self.early_test(equation, *value),
            Step::Division { dividend, divisor, remainder } => {
                let remainder = degree_or_zero(*remainder);
                format!("  division, in degrees: {dividend} by {divisor} leaves {remainder}")
            }
            Step::Quotient(quotient) => format!("    quotient: {}", self.polynomial(quotient, "x")),
            Step::Gcd(gcd) => {
                format!("  gcd of degree {}: {}", degree(gcd), self.polynomial(gcd, "x"))
            }
            Step::GaoRow { p, w } => self.gao_row(p, w),
            Step::MasseyRow { discrepancy, length } => {
                format!("  discrepancy {}, length {length}", self.element(*discrepancy))
            }
            Step::Chien { locator, roots } => {
                let found = list(positions(*roots).map(|position| format!("β^-{position}")), ", ");
                let found = if *roots == 0 { "no roots".into() } else { format!("roots {found}") };
                format!(
                    "  locator of degree {}: σ = {}\n  Chien search: {found}",
                    degree(locator),
                    self.polynomial(locator, "x")
                )
            }
            Step::Flip(bits) => format!("shift-search flips {}", set(positions(*bits))),
            Step::Lookup { key, found: None } => format!("  {key:#x} is not in the table"),
            Step::Lookup { key, found: Some(error) } => {
                format!("  {key:#x} is in the table, with the message error {error:#x}")
            }
            Step::ParityOnly => "  the remainder is light enough to be the error itself".into(),
            Step::Half { name, errors, remainder, found } => {
                let outcome = found.map_or("not trapped".into(), |error| {
                    format!("trapped, with the error {error:#x} in the other half")
                });
                format!(
                    "{name} half, remainder {remainder:#x}, tried with up to {errors} of its bits flipped: {outcome}"
                )
            }
            Step::Rotation { places, remainder } => {
                format!("rotated by {places}: remainder {remainder:#x}")
            }
            Step::Trapped { multiplier, remainder, error } => {
                format!(
                    "  positions times {multiplier}: remainder {remainder:#x} traps the errors, now at {}",
                    set(positions(*error))
                )
            }
            Step::Pass { multiplier, remainder } => {
                format!(
                    "positions times {multiplier}: remainder {remainder:#x}, tested in each rotation"
                )
            }
            Step::Covered { rotation, remainder, address, polynomial, error } => {
                let terms =
                    Vec::from_iter(positions((*polynomial).into()).map(|i| format!("x^{i}")));
                format!(
                    "  rotated by {rotation}: remainder {remainder:#x}, whose address bits are {address:#x}\n  \
                     they pick the covering polynomial {} as the error in the message\n  \
                     the rest is light enough, which traps the errors, now at {}",
                    if terms.is_empty() { "0".into() } else { terms.join(" + ") },
                    set(positions(*error))
                )
            }
            other => format!("{other:?}"),
        }
    }
}
