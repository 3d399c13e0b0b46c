//! The cases that a received word gives each component.

use super::attempts::{Attempt, observe};
use super::{Case, ExpectedOutput, TestStep};
use crate::Error;
use qrfec_codec::bits::{from_positions, mask};
use qrfec_codec::plan::{Cyclic, Element, Field, Wiring};
use qrfec_codec::{Algorithm, Code, Decoder, Word};
use qrfec_hdl::{Architecture, Component, Part, Port};

/// Writes the cases of one component.
pub struct Cases {
    /// The ports of the component, which the steps refer to by their place.
    pub ports: Vec<Port>,
    /// The field that the component computes in.
    pub field: Field,
    part: Part,
    latency: u64,
    is_gao: bool,
    code: Code,
    wiring: Wiring,
    /// The software decoder of the plain code.
    software: Decoder,
}

impl Cases {
    /// Returns the writer for this component.
    pub fn new(component: &Component) -> Result<Self, Error> {
        let (code, is_gao) =
            (component.code().clone(), component.architecture() == Architecture::Gao);
        let plain = Code::new(code.plain_length())?.with_generator(code.generator())?;
        Ok(Self {
            ports: component.ports(),
            field: Field::for_length(plain.n()),
            part: component.part(),
            latency: component.latency(),
            is_gao,
            wiring: Wiring::of(&code),
            code,
            software: Decoder::new(
                &plain,
                if is_gao { Algorithm::Gao } else { Algorithm::Euclid },
            )?,
        })
    }

    /// Returns a case for each time that the software takes this component's step in decoding a
    /// word.
    pub fn of(&self, received: Word) -> Vec<Case> {
        let (sources, unmasked) = (&self.wiring.sources, received ^ self.code.mask());
        let is_set = |&bit: &usize| sources[bit].is_some_and(|at| unmasked >> at & 1 == 1);
        let word = from_positions((0..sources.len()).filter(is_set));
        let each = |case: fn(&Self, &Attempt) -> Option<Case>| {
            let attempts = observe(&self.software, word).attempts;
            attempts.iter().filter_map(|attempt| case(self, attempt)).collect()
        };
        match self.part {
            Part::GfMultiplier => vec![self.multiplier(word)],
            Part::Syndromes => vec![self.syndromes(word)],
            Part::Solver => each(Self::solver),
            Part::Datapath => each(Self::datapath),
            Part::Chien => each(Self::chien),
            other => unreachable!("{other} has no cases"),
        }
    }

    /// Returns the length of the plain code.
    pub(crate) fn length(&self) -> usize {
        self.plain().n
    }

    fn plain(&self) -> &Cyclic {
        self.code.cyclic()
    }

    fn port(&self, name: &str) -> usize {
        self.ports.iter().position(|port| port.name == name).expect("the component has this port")
    }

    fn locator_port(&self, index: usize) -> usize {
        self.port(&format!("locator_{index}"))
    }

    fn step(&self, inputs: &[(&str, u128)], expected: &[(&str, u128)]) -> TestStep {
        let exactly =
            |&(name, value)| ExpectedOutput { port: self.port(name), value, factor: None };
        TestStep {
            inputs: inputs.iter().map(|&(name, value)| (self.port(name), value)).collect(),
            is_start: inputs.contains(&("start", 1)),
            awaited: None,
            expected: expected.iter().map(exactly).collect(),
        }
    }

    fn awaiting(&self, output: &str, expected: &[(&str, u128)]) -> TestStep {
        TestStep { awaited: Some(self.port(output)), ..self.step(&[], expected) }
    }

    /// Side by side, the first lowest.
    fn packed(&self, elements: &[Element]) -> u128 {
        elements.iter().rev().fold(0, |all, &element| all << self.field.m | u128::from(element))
    }

    /// The operands are the two ends of the word.
    fn multiplier(&self, word: Word) -> Case {
        let (a, b) = (word & mask(self.field.m), word >> (self.plain().n - self.field.m));
        let product = self.field.mul(a as Element, b as Element);
        vec![TestStep {
            is_start: true,
            ..self.step(&[("a", a), ("b", b)], &[("product", product.into())])
        }]
    }

    /// Another word follows at once, so the answer must come in the very cycle.
    fn syndromes(&self, word: Word) -> Case {
        let known = self.packed(&observe(&self.software, word).known);
        let expected = [("known", known), ("all_zero", (known == 0).into())];
        let mut case =
            vec![TestStep { is_start: true, ..self.step(&[("enable", 1), ("word", word)], &[]) }];
        // Odd words are followed by more, and even ones by none.
        let later = |flipped: Word| [("enable", word & 1), ("word", word ^ flipped)];
        case.extend((1..self.latency).map(|_| self.step(&later(1), &[])));
        case.push(self.step(&later(2), &expected));
        case
    }

    /// Under a wrong hypothesis the equations may contradict each other, and have no one answer.
    fn solver(&self, attempt: &Attempt) -> Option<Case> {
        let (v, known) = (attempt.hypothesis, self.packed(&attempt.known));
        let start = [("start", 1), ("hypothesis", v as u128), ("known", known)];
        let quiet = [("emits", 0), ("done", 0)];
        let mut case = vec![self.step(&start, &quiet), self.step(&[("start", 0)], &quiet)];
        let emitted =
            |c: Element| self.awaiting("emits", &[("coefficient", c.into()), ("done", 0)]);
        case.extend(attempt.coefficients().map(emitted));
        case.push(self.awaiting("done", &[("emits", 0)]));
        attempt.is_accepted.then_some(case)
    }

    fn datapath(&self, attempt: &Attempt) -> Option<Case> {
        let (degree, t) = (attempt.locator.degree()?, self.plain().t);
        let mut case = vec![self.step(&[("clear", 1)], &[("done", 0)])];
        for (index, c) in attempt.coefficients().enumerate() {
            let inputs = [("coefficient", c.into()), ("clear", 0), ("load", 1)];
            case.push(self.step(&inputs[..if index == 0 { 3 } else { 1 }], &[]));
        }
        case.push(self.step(&[("load", 0), ("start", 1)], &[("done", 0)]));

        let mut last = self.awaiting("done", &[("degree", degree as u128)]);
        last.inputs.push((self.port("start"), 0));
        if degree <= t {
            // Euclid's locator starts at the first port, and Gao's ends at the last.
            let (top, rising) =
                (if self.is_gao { t } else { degree }, attempt.locator.coefficients());
            let unit = rising.iter().position(|&c| c != 0)?;
            last.expected.extend((0..=t).map(|index| ExpectedOutput {
                port: self.locator_port(index),
                value: top.checked_sub(index).and_then(|i| rising.get(i)).map_or(0, |&c| c.into()),
                factor: Some(self.locator_port(top - unit)),
            }));
        }
        case.push(last);
        Some(case)
    }

    fn chien(&self, attempt: &Attempt) -> Option<Case> {
        let (roots, t) = (attempt.roots?, self.plain().t);
        let falling = attempt.locator.coefficients().iter().rev().chain(std::iter::repeat(&0));
        let mut start =
            self.step(&[("clear", 0), ("start", 1)], &[("roots", 0), ("message_error", 0)]);
        start.inputs.extend((0..=t).zip(falling).map(|(i, &c)| (self.locator_port(i), c.into())));
        let found =
            [("roots", roots.count_ones().into()), ("message_error", roots >> self.plain().r)];
        let case = vec![
            self.step(&[("clear", 1)], &[("done", 0)]),
            start,
            self.step(&[("start", 0)], &[("done", 0)]),
            self.awaiting("done", &found),
        ];
        (attempt.locator.degree()? <= t).then_some(case)
    }
}
