//! Writes scheduled logic out, stage by stage, with its registers.

use super::graph::{Graph, Kind, Step};
use super::schedule::Schedule;
use crate::circuit::module::{Module, Role};
use crate::circuit::name::Name;
use crate::circuit::wire::Wire;
use std::collections::{BTreeSet, HashMap};

/// More registers in a row than this are one wide shift.
const LONGEST_CHAIN: usize = 2;

/// Returns the outputs.
pub(super) fn into(
    m: &mut Module,
    logic: &Module,
    graph: &Graph,
    schedule: &Schedule,
    advance: &Wire,
) -> Vec<Wire> {
    for signal in &logic.signals {
        if let Role::Constant(value) = signal.role {
            m.constant(&signal.name, signal.width, value as usize);
        }
    }
    let mut writer = Writer { m, schedule, advance, values: HashMap::new(), lines: Vec::new() };
    let mut outputs = Vec::new();
    for stage in 0..=schedule.stages {
        let steps = || {
            graph
                .steps
                .iter()
                .zip(&schedule.stage_of)
                .filter(|own| *own.1 == stage)
                .map(|own| own.0)
        };
        if schedule.stages > 1 && stage < schedule.stages {
            writer.m.note(&format!("---- Stage {} of {} ----", stage + 1, schedule.stages));
        }
        writer.tap_lines(stage);
        for step in steps() {
            outputs.extend(writer.step(step, stage));
        }
        if stage < schedule.stages {
            graph.steps.iter().for_each(|step| writer.carry(step, stage));
        }
    }
    outputs
}

struct Writer<'a> {
    m: &'a mut Module,
    schedule: &'a Schedule,
    advance: &'a Wire,
    /// Each signal of the logic, as each stage reads it.
    values: HashMap<(&'a str, usize), Wire>,
    /// The places in shift registers that stages will read: the stage, the signal and its bits.
    lines: Vec<(usize, &'a Step, Wire)>,
}

impl<'a> Writer<'a> {
    fn in_stage(&self, value: &Wire, stage: usize) -> Wire {
        value.map_signals(&|name, bits| {
            let found = self.values.iter().find(|(own, _)| **own == (name, stage));
            found.map(|(_, value)| value.bits(bits))
        })
    }

    fn reading_stages(&self, step: &Step) -> BTreeSet<usize> {
        step.all_readers().into_iter().map(|reader| self.schedule.stage_of[reader]).collect()
    }

    /// Returns its value if it is an output.
    fn step(&mut self, step: &'a Step, stage: usize) -> Option<Wire> {
        step.notes.iter().for_each(|note| self.m.note(note));
        let (stage, value) = match &step.kind {
            Kind::Input | Kind::Data => (stage, Wire::signal(&step.name, step.width)),
            Kind::Output(value) => return Some(self.in_stage(value, stage)),
            Kind::Address(rom, inputs) => {
                let input = |port: &str| {
                    let found = inputs.iter().find(|input| input.0 == port);
                    self.in_stage(&found.expect("a ROM has this port").1, stage)
                };
                let (enable, address) = (self.advance & input("enable"), input("address"));
                self.m.connect(rom, &[("enable", &enable), ("address", &address)]);
                return None;
            }
            Kind::Wire(value) => {
                let value = self.in_stage(value, stage);
                // What only later stages read is itself the register.
                match self.reading_stages(step).contains(&stage) {
                    true => (stage, self.m.wire(&step.name, &value)),
                    false => (stage + 1, self.m.stage(&step.name, &value, self.advance)),
                }
            }
        };
        self.values.insert((&step.name, stage), value);
        None
    }

    /// Takes a signal on to the next stage, if it is needed there and is not yet on its way.
    fn carry(&mut self, step: &'a Step, stage: usize) {
        let (Some(value), later) = (
            self.values.get(&(&step.name[..], stage)),
            self.reading_stages(step).split_off(&(stage + 1)),
        ) else {
            return;
        };
        let Some(&last) =
            later.last().filter(|_| self.lines.iter().all(|line| line.1.name != step.name))
        else {
            return;
        };
        if last - stage <= LONGEST_CHAIN {
            let carried = self.m.stage(&name_in(step, stage + 1), value, self.advance);
            self.values.insert((&step.name, stage + 1), carried);
            return;
        }
        let line =
            self.m.register(&format!("{}_line", plain_name(step)), (last - stage) * step.width);
        self.m.update(&line, &[(self.advance, &line.shifted_in(value))]);
        let tap = |at: usize| {
            (at, step, line.bits((at - stage - 1) * step.width..(at - stage) * step.width))
        };
        self.lines.extend(later.into_iter().map(tap));
    }

    fn tap_lines(&mut self, stage: usize) {
        for (_, step, bits) in self.lines.iter().filter(|line| line.0 == stage) {
            self.values.insert((&step.name, stage), self.m.wire(&name_in(step, stage), bits));
        }
    }
}

fn plain_name(step: &Step) -> String {
    match Name::of(&step.name) {
        Name::Register { name, .. } => name.into(),
        Name::Port { instance, port } => format!("{instance}_{port}"),
        _ => step.name.clone(),
    }
}

/// A copy is named for the stage that it leaves.
fn name_in(step: &Step, stage: usize) -> String {
    format!("{}_s{stage}", plain_name(step))
}
