//! State machines with named states.

use super::{Module, Wire, any, bits_for, mux};

/// A register called `state`. Its values are the module's local parameters.
pub struct Machine {
    state: Wire,
    labels: &'static [&'static str],
}

impl Machine {
    /// The first state is the one after a reset.
    pub fn new(m: &mut Module, labels: &'static [&'static str]) -> Self {
        let state = m.register("state", bits_for(labels.len() - 1));
        m.signals.last_mut().expect("just declared").labels =
            labels.iter().map(|&l| l.into()).collect();
        Self { state, labels }
    }

    fn label(&self, label: &str) -> Wire {
        assert!(self.labels.contains(&label), "there is no state {label}");
        Wire::signal(label, self.state.width)
    }

    pub fn is(&self, label: &str) -> Wire {
        self.state.equals(&self.label(label))
    }

    pub fn is_any(&self, labels: &[&str]) -> Wire {
        any(labels.iter().map(|label| self.is(label)))
    }

    /// Each transition is a state, a condition and the next state. The first that applies is taken.
    pub fn transitions(&self, m: &mut Module, reset: &Wire, transitions: &[(&str, &Wire, &str)]) {
        let from = |label: &str| {
            let leaving = transitions.iter().rev().filter(|transition| transition.0 == label);
            leaving.fold(self.state.clone(), |stay, (_, condition, to)| {
                mux(condition, &self.label(to), &stay)
            })
        };
        // Values that are no state act as the last one does.
        let (last, others) = self.labels.split_last().expect("a machine has states");
        let next = others
            .iter()
            .rev()
            .fold(from(last), |rest, label| mux(&self.is(label), &from(label), &rest));
        m.update_always(&self.state, &mux(reset, &self.label(self.labels[0]), &next));
    }
}
