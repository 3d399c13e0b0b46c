//! Connects the lanes: which chunk they read, and where their results go.

use super::Registers;
use super::factor::Factor;
use super::lane::lane;
use super::loader::Loader;
use super::step::Step;
use crate::algebraic::method::Method;
use qrfec_circuit::{Instance, Module, Wire, all, bits_for, mux};
use std::sync::Arc;

pub(super) struct Lanes {
    pub instances: Vec<Instance>,
    /// The number of the chunk that is written.
    pub chunk: Wire,
    pub writes_divisor: Wire,
    /// Whether a chunk of leading zeros is dropped in this cycle.
    pub drops_chunk: Wire,
}

impl Registers<'_> {
    /// Adds the lanes, which hold the coefficients and do the arithmetic.
    pub(super) fn place_lanes(&self, m: &mut Module, step: &Step, loader: &Loader) -> Lanes {
        let Self { sizes, state, has_traded, .. } = self;
        let Step { cancelling, dividend_reaches, divisor_reaches, window, .. } = step;
        let module = Arc::new(lane(self.field, sizes));
        let instances = Vec::from_iter(
            (0..sizes.lanes).map(|j| m.instance(&format!("lane_{j}"), Arc::clone(&module))),
        );
        m.note("The chunk that is written, and the one that is read.");
        let chunk = m.register("chunk", bits_for(sizes.chunks - 1));
        let is_zero = all(instances.iter().map(|lane| lane.output("is_zero")));
        let may_drop = &step.skips & cancelling & !&step.ends_step & chunk.is(0);
        let drops_chunk = m.named("drops_chunk", &(may_drop & is_zero));
        let moves_on = (cancelling & !&drops_chunk) | loader.ends_chunk();
        m.update(&chunk, &[(&step.restarts, &chunk.like(0)), (&moves_on, &chunk.plus(1))]);
        let chunk_before = m.wire("chunk_before", &(&chunk - chunk.like(1)));
        let reads = m.wire("reads", &state.is_any(&["PREPARE", "PASS"]));
        let stops = !&reads | (Wire::flag(!sizes.is_in_ram()) & &step.ends_step);
        let mut read_chunk = m.counter("read_chunk", sizes.chunks - 1, &stops, &Wire::flag(true));
        let Factor { value: mut scale, sums: mut scale_sums, .. } = self.divisor_lead.clone();
        let (mut takes_factor, mut first_value) = (Wire::flag(false), loader.coefficient.clone());
        if let Some(window) = window {
            self.connect_window(m, window, step, &instances[0]);
            read_chunk = m.wire("fetched_chunk", &(read_chunk + window.output("offset")));
            (scale, takes_factor) = (window.output("scale"), state.is("PREPARE"));
            scale_sums = scale_sums.map(|_| window.output("scale_sums"));
            first_value = mux(&takes_factor, &window.output("factor"), &first_value);
        }
        let writes_divisor = m.wire("writes_divisor", &(cancelling & &self.trades));

        m.note(
            "The lanes. Each result moves up one place, and the first becomes the leading term.",
        );
        let mut result = |j: usize| {
            let is_valid = m.wire(&format!("has_result_{j}"), &(cancelling | loader.arrives_in(j)));
            (instances[j].output("cancelled"), is_valid)
        };
        let results = Vec::from_iter((0..sizes.lanes).map(&mut result));
        let (first_result, has_first_result) = &results[0];
        m.update(&self.next_lead, &[(&(has_first_result & chunk.is(0)), first_result)]);
        for (j, lane) in instances.iter().enumerate() {
            let (next_dividend, writes_dividend) = &results[(j + 1) % sizes.lanes];
            // Until the first trade the divisor is x^n − 1, of which Gao's division keeps no second term.
            let has_one = sizes.method == Method::Euclid && j == (sizes.n - 1) % sizes.lanes;
            let is_last_term = &divisor_reaches[j] & !&divisor_reaches[j + 1];
            let is_one = Wire::flag(has_one) & !has_traded & is_last_term;
            let sums =
                [("scale_sums", &scale_sums), ("dividend_lead_sums", &self.dividend_lead.sums)];
            let sums = sums.into_iter().filter_map(|(port, sums)| Some((port, sums.as_ref()?)));
            let inputs = [
                ("reads", &reads),
                ("read_chunk", &read_chunk),
                ("has_dividend", &dividend_reaches[j]),
                ("has_divisor", &(has_traded & &divisor_reaches[j] & !&takes_factor)),
                ("takes_value", &(&self.load | (&takes_factor & Wire::flag(j == 0)))),
                ("value", if j == 0 { &first_value } else { &loader.coefficient }),
                ("is_one", &is_one),
                ("dividend_lead", &self.dividend_lead.value),
                ("scale", &scale),
                ("writes_dividend", writes_dividend),
                ("dividend_chunk", if j + 1 < sizes.lanes { &chunk } else { &chunk_before }),
                ("next_dividend", next_dividend),
                ("writes_divisor", &writes_divisor),
                ("divisor_chunk", &chunk),
            ];
            m.connect(lane, &Vec::from_iter(sums.chain(inputs)));
        }
        Lanes { instances, chunk, writes_divisor, drops_chunk }
    }

    fn connect_window(
        &self,
        m: &mut Module,
        window: &Instance,
        step: &Step,
        first_lane: &Instance,
    ) {
        let state = &self.state;
        m.note("The first lane takes the window's factor in PREPARE, and scales it before the first chunk comes.");
        let inputs = [
            ("is_idle", &state.is("IDLE")),
            ("passing", &state.is("PASS")),
            ("draining", &state.is("DRAIN")),
            ("is_whole", &(&self.trades | &step.skips)),
            ("divisor_goes_on", &step.divisor_goes_on),
            ("divisor_lead", &self.divisor_lead.value),
            ("has_product", &(state.is("PASS") & !&step.cancelling)),
            ("product", &first_lane.output("cancelled")),
        ];
        m.connect(window, &inputs);
    }
}
