//! The cases of a component by itself, as a stream. Each step is an input and also a result: the component
//! takes it, and answers it, in the cycle in which its awaited output is high.

use super::{Pins, Transactions, Transactor};
use crate::components::{Cases, ExpectedOutput, TestStep};
use crate::model::Transfer;
use crate::occurrence::Line;
use crate::stimulus::Batch;
use crate::{Error, Handshake};
use qrfec_codec::Word;
use qrfec_codec::bits::hex;
use qrfec_sim::{LANES, Port, Simulator};

pub(crate) struct ComponentSteps<'a> {
    cases: &'a Cases,
    batch: &'a Batch,
    ports: Vec<Port>,
    transactions: Transactions,
    /// The steps, each with the place of its word in the batch.
    steps: Vec<(TestStep, usize)>,
    /// The output that each lane's step waits for.
    awaited: Vec<Option<usize>>,
    pub case_count: u64,
}

impl<'a> ComponentSteps<'a> {
    /// The inputs start at zero, but for the reset.
    pub fn new(
        simulator: &mut Simulator,
        cases: &'a Cases,
        batch: &'a Batch,
    ) -> Result<Self, Error> {
        let ports = cases
            .ports
            .iter()
            .map(|port| simulator.port(&port.name))
            .collect::<Result<Vec<_>, _>>()?;
        for (_, &port) in
            cases.ports.iter().zip(&ports).filter(|(described, _)| described.role.is_none())
        {
            simulator.planes_mut(port).fill(0);
        }
        let (mut transactions, mut steps, mut case_count) =
            (Transactions::single(0), Vec::new(), 0);
        for (place, &word) in batch.inputs.iter().enumerate() {
            for case in cases.of(word) {
                // From the start on, the rest of a case is due.
                let (end, mut has_started) = (steps.len() + case.len(), false);
                for step in case {
                    has_started |= step.is_start;
                    transactions.first_results.push(if has_started {
                        end
                    } else {
                        steps.len() + 1
                    });
                    transactions.shows_latency.push(steps.len() + 1 == end);
                    steps.push((step, place));
                }
                case_count += 1;
            }
            transactions.bounds.push(steps.len());
        }
        transactions.bounds.dedup();
        // A case may load a whole polynomial before its start.
        transactions.lead_in += cases.length() as u64;
        let awaited = vec![None; LANES];
        Ok(Self { cases, batch, ports, transactions, steps, awaited, case_count })
    }

    /// Returns what an output should be in a lane, unless its factor is zero.
    fn due(&self, simulator: &Simulator, lane: usize, expected: &ExpectedOutput) -> Option<u128> {
        let Some(factor) = expected.factor else { return Some(expected.value) };
        let factor = simulator.get(self.ports[factor], lane) as u64;
        (factor != 0).then(|| self.cases.field.mul(factor, expected.value as u64).into())
    }

    fn first_wrong(
        &self,
        simulator: &Simulator,
        lane: usize,
        step: usize,
    ) -> Option<&ExpectedOutput> {
        let is_wrong = |output: &&ExpectedOutput| {
            self.due(simulator, lane, output) != Some(simulator.get(self.ports[output.port], lane))
        };
        self.steps[step].0.expected.iter().find(is_wrong)
    }
}

impl Transactor for ComponentSteps<'_> {
    fn transactions(&self) -> &Transactions {
        &self.transactions
    }

    fn drive(&mut self, pins: &mut Pins, offers: &[(usize, usize)], _: &Handshake) {
        for &(lane, number) in offers {
            let step = &self.steps[number].0;
            step.inputs
                .iter()
                .for_each(|&(port, value)| pins.simulator.set(self.ports[port], lane, value));
            self.awaited[lane] = step.awaited;
        }
    }

    fn sample(&mut self, pins: &mut Pins, ports: &mut Handshake) -> bool {
        for lane in ports.in_valid.iter() {
            let is_high = |port: usize| pins.simulator.get(self.ports[port], lane) == 1;
            ports.in_ready.set(lane, self.awaited[lane].is_none_or(is_high));
        }
        ports.out_valid = ports.in_ready;
        true
    }

    fn shows(&self, pins: &Pins, lane: usize, step: usize) -> bool {
        self.first_wrong(pins.simulator, lane, step).is_none()
    }

    fn compared_words(&self, _: &Pins, step: usize) -> u64 {
        (step == 0 || self.steps[step].1 != self.steps[step - 1].1).into()
    }

    fn expected(&self, _: usize, step: usize) -> (usize, Word, Transfer) {
        let place = self.steps.get(step).map_or(0, |step| step.1);
        (place, self.batch.inputs[place], Transfer::default())
    }

    fn describe(&self, pins: &Pins, lane: usize, step: usize, is_shown: bool) -> Vec<Line> {
        let spell = |port: usize, value| hex(value, self.ports[port].width());
        let wrong = self.first_wrong(pins.simulator, lane, step).filter(|_| is_shown);
        let wrong = wrong.map(|output| (output, self.due(pins.simulator, lane, output)));
        let (port, found, due) = match (wrong, self.steps[step].0.awaited) {
            (Some((&ExpectedOutput { port, .. }, Some(due))), _) => {
                (port, spell(port, pins.simulator.get(self.ports[port], lane)), spell(port, due))
            }
            (Some((output, None)), _) => {
                (output.factor.unwrap_or(output.port), "0".into(), "anything else".into())
            }
            (None, Some(port)) if !is_shown => (port, "still 0".into(), "1".into()),
            (None, _) => return Vec::new(),
        };
        vec![("port", self.cases.ports[port].name.clone()), ("hardware", found), ("reference", due)]
    }

    fn references(&self, pins: &Pins, lane: usize, step: usize) -> Vec<Option<u128>> {
        let expected =
            |port| self.steps.get(step)?.0.expected.iter().find(|output| output.port == port);
        let outputs = (0..self.ports.len()).filter(|&port| !self.cases.ports[port].is_input);
        outputs.map(|port| self.due(pins.simulator, lane, expected(port)?)).collect()
    }
}
