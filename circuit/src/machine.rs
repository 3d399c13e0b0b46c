//! State machines with named states.

use crate::module::Module;
use crate::wire::{Wire, any, bits_for, mux, select};

/// The attributes of a state register. Without them a synthesis tool encodes the states anew, and
/// drops the way back from an unused one. Yosys and Vivado read the first, and Quartus and Synplify the
/// second.
pub(crate) const STATE_ATTRIBUTES: [(&str, &str); 2] =
    [("fsm_encoding", "none"), ("syn_encoding", "safe")];
pub(crate) const STATE_ATTRIBUTES_REASON: &str =
    "With these attributes, synthesis keeps the way back from an unused state.";

/// A state machine whose states have names. Its register is called `state_reg`, so a module has at
/// most one. The names become the module's local parameters.
///
/// A method that is given an unknown name panics, unless it says otherwise.
pub struct StateMachine {
    state: Wire,
    labels: Vec<&'static str>,
}

impl StateMachine {
    /// Declares the state register. The first of the `labels` is the state after a reset.
    pub fn new(m: &mut Module, labels: &[&'static str]) -> Self {
        let state = m.register("state", bits_for(labels.len() - 1));
        m.signals.last_mut().expect("just declared").labels =
            labels.iter().map(|&l| l.into()).collect();
        Self { state, labels: labels.to_vec() }
    }

    fn label(&self, label: &str) -> Wire {
        assert!(self.labels.contains(&label), "there is no state {label}");
        Wire::signal(label, self.state.width)
    }

    /// Returns the width of the state register.
    pub fn bits(&self) -> usize {
        self.state.width
    }

    /// Returns the register's value in this state, or `None` if the machine has no such state.
    pub fn value_of(&self, label: &str) -> Option<usize> {
        self.labels.iter().position(|known| *known == label)
    }

    /// Returns whether the machine is in this state.
    pub fn is(&self, label: &str) -> Wire {
        self.state.equals(&self.label(label))
    }

    /// Returns whether the machine is in one of these states.
    pub fn is_any(&self, labels: &[&str]) -> Wire {
        any(labels.iter().map(|label| self.is(label)))
    }

    /// Drives the state register. Each transition is a state, a condition and the next state, and
    /// the first that applies is taken. If none does, the machine stays where it is. A reset leads
    /// to the first state, and so does a value that is no state.
    pub fn transitions(&self, m: &mut Module, reset: &Wire, transitions: &[(&str, &Wire, &str)]) {
        let from = |label: &&str| {
            let leaving = transitions.iter().rev().filter(|transition| transition.0 == *label);
            let next = leaving.fold(self.state.clone(), |stay, (_, condition, to)| {
                mux(condition, &self.label(to), &stay)
            });
            (self.label(label), next)
        };
        let unused = (Wire::signal("after an upset", self.state.width), self.label(self.labels[0]));
        let next = select(&self.state, self.labels.iter().map(from).chain([unused]).collect());
        m.note("The next state.");
        m.update_always(&self.state, &mux(reset, &self.label(self.labels[0]), &next));
    }
}
