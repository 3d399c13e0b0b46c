//! A decoder's steps in the notation of the papers.

use qrfec_codec::bits::positions;
use qrfec_codec::plan::{Element, Equation, Spectrum};
use qrfec_codec::{Algorithm, Code, Poly, Step, Word};

/// Determinants above this degree run to pages, so only the degree is shown.
const MOST_DEGREE_SHOWN: usize = 8;

pub struct Narrator<'a> {
    code: &'a Code,
    algorithm: Algorithm,
    spectrum: Spectrum,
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

/// A polynomial over GF(2), in hex and written out.
fn binary(polynomial: impl Into<Word>) -> String {
    match polynomial.into() {
        0 => "0".into(),
        bits => format!(
            "{bits:#x} = {}",
            list(positions(bits).map(|power| power_of_x("x", power)), " + ")
        ),
    }
}

fn set(members: impl IntoIterator<Item = usize>) -> String {
    format!("{{{}}}", list(members.into_iter().map(|member| member.to_string()), ","))
}

fn degree(polynomial: &Poly) -> String {
    polynomial.degree().map_or("none".into(), |degree| degree.to_string())
}

impl<'a> Narrator<'a> {
    pub fn new(code: &'a Code, algorithm: Algorithm) -> Self {
        Self { code, algorithm, spectrum: Spectrum::new(code.cyclic()) }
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

    /// A power of α in fields small enough for logarithms, else hex.
    fn element(&self, value: Element) -> String {
        match self.spectrum.field.log(value) {
            _ if value <= 1 => value.to_string(),
            Some(log) => format!("α^{log}"),
            None => format!("{value:#x}"),
        }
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

    fn determinant(
        &self,
        unknown: usize,
        Equation { rows, columns, .. }: &Equation,
        value: &Poly,
    ) -> String {
        let entry = |index: usize| format!("S{:<3}", index % self.code.plain_length());
        let row = |i: &usize| format!("    | {}|", list(columns.iter().map(|j| entry(i + j)), " "));
        let value = match value.degree() {
            Some(degree) if degree > MOST_DEGREE_SHOWN => {
                format!("a polynomial of degree {degree} in S{unknown}")
            }
            _ => self.polynomial(value, &format!("S{unknown}")),
        };
        format!(
            "  I = {}, J = {}\n{}\n  det S(I,J) = {value}",
            set(rows.clone()),
            set(columns.clone()),
            list(rows.iter().map(row), "\n")
        )
    }

    pub fn tell(&self, step: &Step) -> String {
        let syndrome = |index: usize, value: Element| format!("S{index} = {}", self.element(value));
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
                "  the determinants leave the unknown open, so shift-search takes over".into()
            }
            Step::Syndromes(all) => {
                format!("  S(x) = {}", self.polynomial(&Poly::new([&[0], &all[1..]].concat()), "x"))
            }
            Step::Gcd(gcd) => {
                format!("  gcd of degree {}: {}", degree(gcd), self.polynomial(gcd, "x"))
            }
            Step::GaoRow { p, w } => format!(
                "  row (deg P, deg W) = ({}, {})\n    P = {}\n    W = {}",
                degree(p),
                degree(w),
                self.polynomial(p, "x"),
                self.polynomial(w, "x")
            ),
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
            other => format!("{other:?}"),
        }
    }
}
