//! Test cases for a component by itself: what to drive in each cycle, and what the software's own step
//! says must come out. Co-simulation runs them, and a component's testbench holds a few.

mod attempts;
mod cases;

pub use cases::Cases;

/// The steps of one use of a component.
pub type Case = Vec<TestStep>;

/// Sets inputs, which hold until they are set again. Then waits for an output if need be, checks
/// the outputs, and ends with a clock edge. A port is its place in the component's list of ports.
#[derive(Clone, Debug, Default)]
pub struct TestStep {
    /// The inputs that are set, each a port and its value.
    pub inputs: Vec<(usize, u128)>,
    /// The latency counts from this cycle.
    pub is_start: bool,
    /// The step lasts until this output is high.
    pub awaited: Option<usize>,
    /// The outputs that are checked.
    pub expected: Vec<ExpectedOutput>,
}

/// The value that one output must have.
#[derive(Clone, Copy, Debug)]
pub struct ExpectedOutput {
    /// The place of the output in the list of ports.
    pub port: usize,
    /// The value, before any factor.
    pub value: u128,
    /// A locator is known only up to a factor. This output holds it: it must not be zero, and
    /// `value` is multiplied by it in the field.
    pub factor: Option<usize>,
}
