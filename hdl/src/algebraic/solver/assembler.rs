//! Writes instructions, with the waits that the solver's pipeline needs between them, and counts
//! their cycles.

use super::gcd_runs::GcdRun;
use super::instruction::{Action, Addend, Arithmetic, Instruction, Line, ONE, Source, Target};
use std::collections::HashMap;
use std::iter::once;
use std::mem::{replace, take};

/// How many words after an instruction its sum can be a factor, the datapath can be told of it,
/// and it can be tested or read from a RAM.
const UNTIL_FACTOR: usize = 2;
const UNTIL_SENT: usize = 3;
const UNTIL_STORED: usize = 4;

/// The word behind a jump is fetched in vain.
pub(super) const JUMP_CYCLES: usize = 2;

/// The work on one way through a part of the program.
#[derive(Clone, Debug, Default)]
pub(crate) struct Path {
    /// The cycles on the path, without those in which the datapath works on a gcd.
    pub cycles: usize,
    /// The determinants that go into a gcd.
    pub gcd_runs: Vec<GcdRun>,
}

impl Path {
    pub(super) fn then(&self, later: &Self) -> Self {
        let gcd_runs = [&self.gcd_runs[..], &later.gcd_runs].concat();
        Self { cycles: self.cycles + later.cycles, gcd_runs }
    }
}

/// A jump that is yet to [land](Assembler::land).
pub(super) struct Jump {
    address: usize,
    is_usual: bool,
}

#[derive(Default)]
pub(super) struct Assembler {
    pub lines: Vec<Line>,
    /// The highest address of a value.
    pub max_values: usize,
    /// The path that nearly every word takes.
    pub usual: Path,
    /// The path through every instruction in turn, which no real path exceeds.
    pub longest: Path,
    is_unusual: bool,
    heading: Option<String>,
    last_value: usize,
    /// The address of the instruction that made the sum, and of those that stored each result.
    summed_at: Option<usize>,
    value_stored_at: HashMap<usize, usize>,
    syndrome_stored_at: HashMap<usize, usize>,
}

impl Assembler {
    pub fn heading(&mut self, text: impl Into<String>) {
        let both = take(&mut self.heading).into_iter().chain(once(text.into()));
        self.heading = Some(Vec::from_iter(both).join("\n"));
    }

    /// Writes sum ← addend + source · value.
    pub fn product(&mut self, addend: Addend, source: Source, value: usize) {
        self.compute(Arithmetic { addend, source, value, ..Arithmetic::WAIT });
    }

    /// Writes sum ← addend + S_index · value.
    pub fn syndrome_product(&mut self, addend: Addend, index: usize, value: usize) {
        let source = Source::Syndrome;
        self.compute(Arithmetic { addend, source, syndrome: index, value, ..Arithmetic::WAIT });
    }

    pub fn square(&mut self) {
        self.product(Addend::SquaredSum, Source::Zero, ONE);
    }

    /// Frees the addresses of the values that were stored so far, none of which may be read again.
    pub fn forget_values(&mut self) {
        self.last_value = ONE;
    }

    /// Stores the sum as the next value, and returns its address.
    pub fn store_value(&mut self) -> usize {
        self.send(if self.last_value == ONE { Target::FirstValue } else { Target::NextValue });
        self.last_value += 1;
        self.max_values = self.max_values.max(self.last_value);
        self.value_stored_at.insert(self.last_value, self.lines.len() - 1);
        self.last_value
    }

    pub fn store_syndrome(&mut self, index: usize) {
        let last = self.send(Target::Syndrome);
        assert_ne!(last.source, Source::Syndrome, "an instruction has one index");
        last.syndrome = index;
        self.syndrome_stored_at.insert(index, self.lines.len() - 1);
    }

    /// Gives the last instruction a target.
    pub fn send(&mut self, target: Target) -> &mut Arithmetic {
        match self.lines.last_mut().map(|line| &mut line.instruction) {
            Some(Instruction::Arithmetic(last)) if last.target == Target::Nowhere => {
                last.target = target;
                last
            }
            _ => panic!("{target:?} follows no new sum"),
        }
    }

    /// Writes a control word, which waits until all that came before it is out of the pipeline.
    pub fn act(&mut self, action: Action) {
        let tests_sum = matches!(action, Action::JumpIfZero | Action::RejectIfNonzero);
        self.wait(self.summed_at, if tests_sum { UNTIL_STORED } else { UNTIL_SENT });
        self.push(Instruction::Control(action, 0));
    }

    /// Writes a jump forwards. `is_usual` says whether nearly every word takes it.
    pub fn jump(&mut self, action: Action, is_usual: bool) -> Jump {
        self.act(action);
        let is_usual = is_usual && !replace(&mut self.is_unusual, true);
        self.usual.cycles += if is_usual { JUMP_CYCLES - 1 } else { 0 };
        self.longest.cycles += JUMP_CYCLES - 1;
        Jump { address: self.lines.len() - 1, is_usual }
    }

    /// Makes the next instruction the jump's destination.
    pub fn land(&mut self, Jump { address, is_usual }: Jump) {
        let here = self.lines.len();
        if let Instruction::Control(_, destination) = &mut self.lines[address].instruction {
            *destination = here;
        }
        self.is_unusual &= !is_usual;
    }

    /// Has the datapath take a determinant into the gcd, and waits for that.
    pub fn run_gcd(&mut self, run: &GcdRun) {
        self.act(Action::RunGcd);
        self.push(Instruction::Control(Action::JumpIfBusy, self.lines.len()));
        // The loop sees the end up to a round late.
        for path in self.paths() {
            path.cycles += JUMP_CYCLES;
            path.gcd_runs.push(run.clone());
        }
    }

    /// Returns the usual and the longest path since this was last called.
    pub fn take_paths(&mut self) -> [Path; 2] {
        self.is_unusual = false;
        [take(&mut self.usual), take(&mut self.longest)]
    }

    fn compute(&mut self, arithmetic: Arithmetic) {
        self.wait(self.value_stored_at.get(&arithmetic.value).copied(), UNTIL_STORED);
        match arithmetic.source {
            Source::Sum => self.wait(self.summed_at, UNTIL_FACTOR),
            Source::Syndrome => {
                self.wait(self.syndrome_stored_at.get(&arithmetic.syndrome).copied(), UNTIL_STORED);
            }
            _ => {}
        }
        self.summed_at = Some(self.lines.len());
        self.push(Instruction::Arithmetic(arithmetic));
    }

    fn wait(&mut self, since: Option<usize>, words: usize) {
        let heading = take(&mut self.heading);
        while since.is_some_and(|since| self.lines.len() < since + words) {
            self.push(Instruction::Arithmetic(Arithmetic::WAIT));
        }
        self.heading = heading;
    }

    fn push(&mut self, instruction: Instruction) {
        self.lines.push(Line { heading: take(&mut self.heading), instruction });
        self.paths().for_each(|path| path.cycles += 1);
    }

    /// Returns the paths that the next instruction lies on.
    fn paths(&mut self) -> impl Iterator<Item = &mut Path> {
        once(&mut self.longest).chain((!self.is_unusual).then_some(&mut self.usual))
    }
}
