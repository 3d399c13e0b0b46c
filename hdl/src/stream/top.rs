//! A top module: a list of stages between two sets of ports.

use super::chain::chain;
use super::ports::Ports;
use super::stage::{Hardware, Stage, Timing, only_with_hardware};
use super::watchdog::Watchdog;
use crate::recovery::Recovery;
use crate::wording::counted;
use qrfec_circuit::Module;

pub(crate) struct Top {
    pub module: Module,
    pub timing: Timing,
    pub recovery: Recovery,
}

impl Top {
    /// Wires the stages from the input ports to the output ports. The top gets a watchdog, unless its
    /// hardware is a single stage that recovers from an upset by itself.
    pub fn new(ports: &Ports, stages: Vec<Stage>) -> Self {
        let timing = Timing::of_all(&stages);
        let (mut m, mut inputs) = ports.start_module();
        let (chained, recovery) = match recovery_without_watchdog(&stages) {
            Some(recovery) => (chain(&mut m, &inputs, hardware_of(stages)), recovery),
            None => {
                let watchdog = Watchdog::new(&mut m, &inputs.reset, &stages);
                inputs.reset = watchdog.reset.clone();
                let chained = chain(&mut m, &inputs, hardware_of(stages));
                let recovery = watchdog.watch(&mut m, &inputs, &chained.outputs);
                (chained, recovery)
            }
        };
        Self { module: ports.finish_module(m, &chained), timing, recovery }
    }

    /// Heads the top's file with its title, then its speed, and then `more`.
    pub fn introduced(mut self, title: &str, more: &str) -> Self {
        let Timing { latency, cycles_per_word, is_steady } = self.timing;
        let pace = match cycles_per_word {
            1 => "on every clock".into(),
            cycles => format!("every {cycles} cycles{}", if is_steady { "" } else { " at worst" }),
        };
        let (bound, latency) = (if is_steady { "" } else { "at most " }, counted(latency, "cycle"));
        self.module.about =
            format!("{title}.\nIt takes a word {pace}; the latency is {bound}{latency}.{more}");
        self
    }
}

fn hardware_of(stages: Vec<Stage>) -> Vec<Hardware> {
    stages.into_iter().filter_map(|stage| stage.hardware).collect()
}

fn recovery_without_watchdog(stages: &[Stage]) -> Option<Recovery> {
    only_with_hardware(stages)?.recovery.clone()
}
