//! What the sweeps of `trap` and `kasami` share: a remainder that steps through the passes, and
//! several windows that test its rotations in each cycle.

use crate::engine::{Handshake, permuted_remainder, remainder_of};
use qrfec_circuit::{Instance, Module, Wire, any, bits_for, concat, mux};
use qrfec_codec::plan::Cyclic;
use std::sync::Arc;

/// A pass takes `steps` cycles. All but the last rotate the word by `windows` places, and the last
/// multiplies its positions instead.
#[derive(Clone, Copy)]
pub(crate) struct Pace {
    pub windows: usize,
    pub steps: usize,
}

impl Pace {
    /// Returns the fewest steps that `max_windows` allow, with the fewest windows that need no more
    /// steps.
    pub fn new(code: &Cyclic, max_windows: usize) -> Self {
        let steps = code.n.div_ceil(max_windows);
        Self { windows: code.n.div_ceil(steps), steps }
    }
}

/// What the windows find, `lag` cycles after the remainder's step.
pub(crate) struct Findings {
    pub busy: Wire,
    /// Whether the remainder takes the last step of a pass. Unlike the findings, this signal has no
    /// lag.
    pub ends_pass: Wire,
    /// The error of the word as that step had permuted it, or zero.
    pub found: Wire,
    pub is_found: Wire,
    pub lag: usize,
    /// The windows' instances, whose outputs come one cycle before `found`.
    pub windows: Vec<Instance>,
}

/// Adds the remainder and the windows. `window` is a module and its number of stages. From
/// `remainder` it tells whether the word is `trapped`, with the errors `flips` in the message and
/// `outside` it. A core of one pass has no multiplier.
pub(crate) fn sweep(
    m: &mut Module,
    code: &Cyclic,
    control: &Handshake,
    pace: Pace,
    multiplier: Option<usize>,
    (window, window_stages): (Module, usize),
) -> Findings {
    let (n, idle, always) = (code.n, &control.idle, Wire::flag(true));
    let busy = m.wire("busy", &!control.state.is_any(&["IDLE", "DONE"]));
    let step = m.register("step", bits_for(pace.steps - 1));
    let is_last_step =
        if pace.steps == 1 { always.clone() } else { m.is(&step, "LAST_STEP", pace.steps - 1) };
    let ends_pass = m.wire("ends_pass", &is_last_step);
    m.update(&step, &[(&(idle | &ends_pass), &step.like(0)), (&busy, &step.plus(1))]);
    let remainder = m.register("remainder", code.r);
    let rotated = permuted_remainder(code, &remainder, 1, pace.windows);
    let stepped = match multiplier {
        Some(a) => mux(&ends_pass, &permuted_remainder(code, &remainder, a, 0), &rotated),
        None => rotated,
    };
    m.update(&remainder, &[(idle, &remainder_of(code, &control.word)), (&busy, &stepped)]);

    let window = Arc::new(window);
    let (mut windows, mut errors) = (Vec::new(), Vec::new());
    for rotation in 0..pace.windows {
        let rotated = m.stage(
            &format!("rotated_{rotation}"),
            &permuted_remainder(code, &remainder, 1, rotation),
            &always,
        );
        let window =
            m.place(&format!("window_{rotation}"), Arc::clone(&window), &[("remainder", &rotated)]);
        let error = concat([window.output("outside"), window.output("flips")]);
        let error = m.wire(&format!("error_{rotation}"), &error);
        errors.push(m.wire(
            &format!("rotated_back_{rotation}"),
            &error.permuted(|i| (i + n - rotation) % n),
        ));
        windows.push(window);
    }
    let found = m.stage("found", &any(errors), &always);
    let is_found = any(windows.iter().map(|window| window.output("trapped")));
    let is_found = m.stage("is_found", &is_found, &always);
    Findings { busy, ends_pass, found, is_found, lag: window_stages + 2, windows }
}
