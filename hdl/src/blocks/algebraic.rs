//! The five blocks of the `euclid` and `gao` cores. They work on the plain code.

use super::pins::{Pin, typed_block};
use crate::{Architecture, Component, Error, Parallel, Part};
use qrfec_circuit::{Module, Running};
use qrfec_codec::Code;
use rust_hdl_core::prelude::*;
use std::sync::Arc;

/// Builds one of the blocks that are the same in both architectures.
fn shared(code: &Code, part: Part) -> Result<Arc<Module>, Error> {
    Ok(Component::new(code, part, Architecture::Euclid, Parallel::ONE)?.described)
}

typed_block! {
    /// Multiplies in the code's field of `M` bits, with no clock.
    ///
    /// ```
    /// use qrfec_hdl::blocks::GfMultiplier;
    /// use rust_hdl_core::prelude::*;
    ///
    /// let mut multiplier = GfMultiplier::<8>::new(&"17".parse()?)?;
    /// (multiplier.a.next, multiplier.b.next) = (0x80.into(), 0x02.into());
    /// assert!(simulate(&mut multiplier, 10));
    /// // x^8 modulo 0x11d.
    /// assert_eq!(multiplier.product.val(), 0x1d);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub struct GfMultiplier<const M> {
        /// Bit i is the coefficient of α^i.
        pub a: Signal<In, Bits<M>>,
        /// The other factor.
        pub b: Signal<In, Bits<M>>,
        /// The product of the two factors.
        pub product: Signal<Out, Bits<M>>,
    }
    counts: [];
}

impl<const M: usize> GfMultiplier<M> {
    /// Returns the multiplier for a code's field.
    pub fn new(code: &Code) -> Result<Self, Error> {
        Self::around(&shared(code, Part::GfMultiplier)?)
    }
}

typed_block! {
    /// Evaluates the primary known syndromes of a word of `N` bits: in one cycle for `Euclid`, and
    /// in two for `Gao`, which takes the remainder first.
    ///
    /// ```
    /// use qrfec_hdl::{Architecture, blocks::SyndromeEvaluator};
    /// use rust_hdl_core::prelude::*;
    ///
    /// let mut evaluator = SyndromeEvaluator::<17, 8>::new(&"17".parse()?, Architecture::Euclid)?;
    /// // A codeword with an error at position 0, so S1 = β^0.
    /// (evaluator.enable.next, evaluator.word.next) = (true, (0x155e7 ^ 1).into());
    /// for level in [false, true] {
    ///     evaluator.clk.next = level.into();
    ///     simulate(&mut evaluator, 10);
    /// }
    /// assert_eq!(evaluator.known.val(), 1);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub struct SyndromeEvaluator<const N, const KNOWN> {
        /// The clock.
        pub clk: Signal<In, Clock>,
        /// Takes the word. Otherwise the results hold.
        pub enable: Signal<In, Bit>,
        /// Bit i is the coefficient of x^i.
        pub word: Signal<In, Bits<N>>,
        /// Whether the word is a codeword.
        pub all_zero: Signal<Out, Bit>,
        /// The syndromes side by side, with S1 lowest.
        pub known: Signal<Out, Bits<KNOWN>>,
    }
    counts: [];
}

impl<const N: usize, const KNOWN: usize> SyndromeEvaluator<N, KNOWN> {
    /// Returns the evaluator of the `Euclid` or the `Gao` architecture.
    pub fn new(code: &Code, architecture: Architecture) -> Result<Self, Error> {
        Self::around(&Component::new(code, Part::Syndromes, architecture, Parallel::ONE)?.described)
    }
}

typed_block! {
    /// Solves the unknown syndromes for a supposed number of errors, and emits T(x): S(x) for an odd
    /// number, and 1 + S(x) for an even one.
    ///
    /// ```
    /// use qrfec_hdl::blocks::SyndromeSolver;
    /// use rust_hdl_core::prelude::*;
    ///
    /// let mut solver = SyndromeSolver::<3, 3>::new(&"7".parse()?)?;
    /// // One error, at position 0, makes every syndrome 1.
    /// (solver.known.next, solver.hypothesis.next) = (1.into(), 1.into());
    /// let mut coefficients = Vec::new();
    /// for cycle in 0..100 {
    ///     (solver.rst.next, solver.start.next) = (cycle == 0, cycle == 1);
    ///     for level in [false, true] {
    ///         solver.clk.next = level.into();
    ///         simulate(&mut solver, 10);
    ///     }
    ///     coefficients.extend(solver.emits.val().then(|| solver.coefficient.val().to_u8()));
    /// }
    /// assert_eq!(coefficients, [1, 1, 1, 1, 1, 1, 0]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub struct SyndromeSolver<const M, const KNOWN> {
        /// The clock.
        pub clk: Signal<In, Clock>,
        /// The reset, which is synchronous and active high.
        pub rst: Signal<In, Bit>,
        /// A pulse begins the work.
        pub start: Signal<In, Bit>,
        /// The number of errors: from 1 to t, and at most 7.
        pub hypothesis: Signal<In, Bits<4>>,
        /// The known syndromes, from a [`SyndromeEvaluator`]. They must hold until `done`.
        pub known: Signal<In, Bits<KNOWN>>,
        /// Whether `coefficient` is valid.
        pub emits: Signal<Out, Bit>,
        /// A coefficient of T(x). The highest comes first.
        pub coefficient: Signal<Out, Bits<M>>,
        /// Pulses after the last coefficient.
        pub done: Signal<Out, Bit>,
    }
    counts: ["hypothesis"];
}

impl<const M: usize, const KNOWN: usize> SyndromeSolver<M, KNOWN> {
    /// Returns the solver for a code.
    pub fn new(code: &Code) -> Result<Self, Error> {
        Self::around(&shared(code, Part::Solver)?)
    }
}

typed_block! {
    /// Euclid's algorithm on x^n − 1 and T(x), without inverses. It leaves a multiple of the locator.
    ///
    /// ```
    /// use qrfec_hdl::{Architecture, Parallel, blocks::DivisionDatapath};
    /// use rust_hdl_core::prelude::*;
    ///
    /// let code = "7".parse()?;
    /// let mut datapath = DivisionDatapath::<3>::new(&code, Architecture::Euclid, Parallel::Full)?;
    /// // One error, at position 0: T(x) = x^6 + … + x, and the locator is x + 1.
    /// for cycle in 0..100 {
    ///     (datapath.rst.next, datapath.clear.next) = (cycle == 0, cycle == 0);
    ///     (datapath.load.next, datapath.start.next) = ((1..=7).contains(&cycle), cycle == 8);
    ///     datapath.coefficient.next = u64::from(cycle < 7).into();
    ///     for level in [false, true] {
    ///         datapath.clk.next = level.into();
    ///         simulate(&mut datapath, 10);
    ///     }
    /// }
    /// assert_eq!(datapath.degree.val(), 1);
    /// assert!(datapath.locator.iter().all(|coefficient| coefficient.val() == 1));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub struct DivisionDatapath<const M> {
        /// The clock.
        pub clk: Signal<In, Clock>,
        /// The reset, which is synchronous and active high.
        pub rst: Signal<In, Bit>,
        /// A pulse begins a new division. It must come before the first `load`.
        pub clear: Signal<In, Bit>,
        /// Shifts `coefficient` in.
        pub load: Signal<In, Bit>,
        /// A pulse starts to divide. It must come after the last `load`.
        pub start: Signal<In, Bit>,
        /// The n coefficients of T(x), the highest first.
        pub coefficient: Signal<In, Bits<M>>,
        /// Pulses when the results are valid. They hold until `clear` or `load`.
        pub done: Signal<Out, Bit>,
        /// The locator's degree.
        pub degree: Signal<Out, Bits<8>>,
        /// The locator's t + 1 coefficients in falling order, if the degree is at most t. For
        /// `Euclid` the first is the leading one, and for `Gao` the last is the constant.
        pub locator: Vec<Signal<Out, Bits<M>>>,
    }
    counts: ["degree"];
}

impl<const M: usize> DivisionDatapath<M> {
    /// Returns the datapath of the `Euclid` or the `Gao` architecture, for this many coefficients a
    /// cycle.
    pub fn new(code: &Code, architecture: Architecture, parallel: Parallel) -> Result<Self, Error> {
        Self::around(&Component::new(code, Part::Datapath, architecture, parallel)?.described)
    }
}

typed_block! {
    /// Tries one position in each cycle for a root of the locator. The message has `K` bits.
    ///
    /// ```
    /// use qrfec_hdl::blocks::ChienSearch;
    /// use rust_hdl_core::prelude::*;
    ///
    /// let mut search = ChienSearch::<3, 4>::new(&"7".parse()?)?;
    /// // x + 1 has one root, at position 0, which is no message bit.
    /// search.locator.iter_mut().for_each(|coefficient| coefficient.next = 1.into());
    /// for cycle in 0..9 {
    ///     (search.rst.next, search.start.next) = (cycle == 0, cycle == 1);
    ///     for level in [false, true] {
    ///         search.clk.next = level.into();
    ///         simulate(&mut search, 10);
    ///     }
    /// }
    /// assert!(search.done.val() && search.roots.val() == 1 && search.message_error.val() == 0);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub struct ChienSearch<const M, const K> {
        /// The clock.
        pub clk: Signal<In, Clock>,
        /// The reset, which is synchronous and active high.
        pub rst: Signal<In, Bit>,
        /// Zeroes the results.
        pub clear: Signal<In, Bit>,
        /// A pulse takes the locator.
        pub start: Signal<In, Bit>,
        /// The locator's t + 1 coefficients in falling order, as a [`DivisionDatapath`] leaves
        /// them. The first must hold until `done`.
        pub locator: Vec<Signal<In, Bits<M>>>,
        /// Pulses n + 1 cycles after `start`.
        pub done: Signal<Out, Bit>,
        /// How many positions are in error.
        pub roots: Signal<Out, Bits<4>>,
        /// The errors among the message bits.
        pub message_error: Signal<Out, Bits<K>>,
    }
    counts: ["roots"];
}

impl<const M: usize, const K: usize> ChienSearch<M, K> {
    /// Returns the search for a code.
    pub fn new(code: &Code) -> Result<Self, Error> {
        Self::around(&shared(code, Part::Chien)?)
    }
}
