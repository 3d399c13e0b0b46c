//! How a top gets back to its idle state from any value of its registers, with no reset. A formal
//! proof of that, such as the one in a generated package, is written from these descriptions.
//!
//! ```
//! use qrfec_hdl::recovery::Recovery;
//! use qrfec_hdl::{Architecture, Core, Parallel};
//!
//! let core = Core::new(&"golay24".parse()?, Architecture::Trap, Parallel::ONE)?;
//! let [encoder, decoder] = core.recoveries();
//! assert!(matches!(encoder, Recovery::Pipeline(1)) && encoder.cycles() == 2);
//! assert!(matches!(decoder, Recovery::Countdown(_)));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

use qrfec_circuit::{StateMachine, Wire};

/// The name of the register by which a top's watchdog resets the top, without its suffix `_reg`.
pub const WATCHDOG_OUTPUT: &str = "expired";

/// The way in which a top gets idle again, provided that no word is offered and the sink does not
/// stall.
#[derive(Clone, Debug)]
pub enum Recovery {
    /// The words leave a pipeline that has this many stages.
    Pipeline(usize),
    /// The engine's own counters run out.
    Countdown(Countdown),
    /// A counter of this many bits overflows, and resets the rest of the top.
    Watchdog(usize),
}

impl Recovery {
    /// Returns the most cycles until the top is idle.
    pub fn cycles(&self) -> u64 {
        match self {
            Self::Pipeline(0) => 0,
            // The pipeline may stand still in the first cycle.
            Self::Pipeline(stages) => *stages as u64 + 1,
            Self::Countdown(countdown) => {
                countdown.states.iter().map(StateBound::max_cycles).max().unwrap_or(0)
            }
            // The overflow is followed by one cycle of reset, and one to get ready.
            Self::Watchdog(bits) => (1 << bits) + 2,
        }
    }
}

/// The proof that an engine needs no watchdog: for each of its states, a bound on the cycles until
/// `IDLE`. The bound falls in every cycle.
#[derive(Clone, Debug)]
pub struct Countdown {
    /// The width of the state register.
    pub state_bits: usize,
    /// The bound in each state, in the order of their values. Any other value of the state register
    /// is two cycles from `IDLE`.
    pub states: Vec<StateBound>,
}

/// The bound on the cycles from one state to `IDLE`. It is `cycles`, plus the time that the
/// `counters` still need.
#[derive(Clone, Debug)]
pub struct StateBound {
    /// The state's name.
    pub name: &'static str,
    /// The state's value in the state register.
    pub value: usize,
    /// The most cycles that are left once the counters have reached their goals.
    pub cycles: u64,
    /// The counters that keep the engine in this state or bring it back here, of which there are up
    /// to two.
    pub counters: Vec<Counter>,
}

/// A register that counts up to a goal. If an upset has put it past the goal, it overflows first.
#[derive(Clone, Debug)]
pub struct Counter {
    /// The register's name.
    pub name: String,
    /// The register's width.
    pub bits: usize,
    /// The value at which the counting ends, at the latest.
    pub goal: usize,
    /// The most cycles for each count.
    pub period: u64,
}

impl StateBound {
    fn max_cycles(&self) -> u64 {
        self.cycles
            + self
                .counters
                .iter()
                .map(|counter| counter.period * ((1 << counter.bits) - 1))
                .sum::<u64>()
    }
}

/// The counter that ends a state, and the value at which it does.
type Goal<'a> = Option<(&'a Wire, usize)>;

impl Countdown {
    /// Works out the bounds from a list of the states, in an order in which they can follow each
    /// other. Each state lasts until its goal is reached, or for one cycle if it has none. The
    /// `repeated` states come first, and begin anew until `passes` reaches its goal. A state that
    /// the machine lacks is passed over.
    pub(crate) fn new(
        machine: &StateMachine,
        repeated: &[(&'static str, Goal)],
        passes: Goal,
        rest: &[(&'static str, Goal)],
    ) -> Self {
        let counter = |goal: Goal, period| {
            goal.map(|(wire, goal)| Counter {
                name: wire.register_name().into(),
                bits: wire.width,
                goal,
                period,
            })
        };
        let longest = |goal: Goal| goal.map_or(1, |(wire, _)| 1 << wire.width);
        let per_pass = counter(passes, repeated.iter().map(|&(_, goal)| longest(goal)).sum());
        let bound = |name, cycles, counters| {
            Some(StateBound { name, value: machine.value_of(name)?, cycles, counters })
        };
        let mut states = Vec::from_iter(
            [("IDLE", 0), ("RESET", 1), ("DONE", 1)]
                .into_iter()
                .filter_map(|(name, cycles)| bound(name, cycles, Vec::new())),
        );
        let (all, mut later) = ([repeated, rest].concat(), 1);
        for (index, &(name, goal)) in all.iter().enumerate().rev() {
            let counters = [counter(goal, 1), per_pass.clone().filter(|_| index < repeated.len())];
            let Some(state) = bound(name, later + 1, counters.into_iter().flatten().collect())
            else {
                continue;
            };
            states.push(state);
            later += longest(goal);
        }
        states.sort_by_key(|state| state.value);
        Self { state_bits: machine.bits(), states }
    }
}
