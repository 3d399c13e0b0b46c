//! Ordered statistics, with the answers of a [`SearchPlan`].
//!
//! ```text
//! values → eliminator ⇄ search → emitter → result
//! ```
//!
//! Most words take only the states LOAD, EXCHANGE and FINISH, since a few exchanges give them a plain
//! answer. The others go on through FLUSH, KEY, LIST, SEARCH and REPLAY.

mod buckets;
mod cycles;
mod eliminator;
mod emitter;
mod homes;
mod judge;
mod matcher;
mod patterns;
mod pick;
mod search;
mod sizes;
mod tableau;
#[cfg(test)]
mod tests;
mod tournament;
mod turns;

use super::engine::{CyclesFor, Feed, Results, SoftEngine, add_outputs, finish};
use crate::engine::deadline;
use crate::stream::Timing;
use crate::wording::counted;
use crate::{Error, Parallel, Shape};
use cycles::WorkCycles;
use qrfec_circuit::{Instance, Module, StateMachine, Wire};
use qrfec_codec::QuantizedDecoder;
use qrfec_codec::plan::SearchPlan;
use sizes::Sizes;
use std::sync::Arc;

/// Each state, and the name of the flag that tells the blocks of it.
const STATES: [(&str, &str); 8] = [
    ("LOAD", "loading"),
    ("EXCHANGE", "exchanging"),
    ("FLUSH", "flushing"),
    ("KEY", "keying"),
    ("LIST", "listing"),
    ("SEARCH", "searching"),
    ("REPLAY", "replaying"),
    ("FINISH", "finishing"),
];

pub(crate) fn engine(
    model: &QuantizedDecoder,
    parallel: Parallel,
    shape: &Shape,
) -> Result<SoftEngine, Error> {
    let plan = SearchPlan::new(model.code(), &model.options())?;
    let (sizes, n) = (Sizes::new(model, &plan, parallel), model.code().n());
    let (search, search_cycles) = search::search(&sizes);
    let (eliminator, turn_cycles) = eliminator::eliminator(&sizes, search_cycles.verdict);
    let cycles = WorkCycles::new(&sizes, turn_cycles, search_cycles);
    let work = cycles.most();
    let summary = summary(&sizes);
    let about = format!(
        "Decoding by {summary}. LOAD takes the values. EXCHANGE makes the weakest independent positions the basis, and \
         ends early if that gives a plain answer. Otherwise FLUSH, KEY and LIST rank the other positions, SEARCH tries \
         to flip some of them, and REPLAY goes back to the best set. FINISH hands the word to the emitter."
    );
    let mut m = Module::new("ordered_statistics", &about);
    let (search, eliminator) = (m.instance("search", search), m.instance("eliminator", eliminator));
    let flips = search.output("best_flips").width / (sizes.index_bits + 1);
    let emitter = m.instance("emitter", emitter::emitter(&sizes, flips, shape.emit));
    let (feed, state) =
        (Feed::new(&mut m, model), StateMachine::new(&mut m, &STATES.map(|state| state.0)));
    let osd = Osd { feed, state, eliminator, search, emitter };
    let finishes = osd.sequence(&mut m, shape.has_fixed_latency.then_some(work));
    osd.connect(&mut m, &finishes);

    let (latency, is_steady) = (work + emitter::cycles(n), shape.has_fixed_latency);
    let timing = Timing { latency, cycles_per_word: n + work, is_steady };
    let cycles_for = (!is_steady).then(|| Arc::new(move |work| n + cycles.of(work)) as CyclesFor);
    Ok(SoftEngine { module: finish(m), timing, summary, cycles_for })
}

fn summary(sizes: &Sizes) -> String {
    let order =
        sizes.model.options().order.map_or(String::new(), |order| format!(" of order {order}"));
    let (candidates, lanes) =
        (counted(sizes.plan.candidates, "candidate"), counted(sizes.lanes, "column"));
    format!("ordered statistics{order}, with up to {candidates} and {lanes} in a cycle")
}

struct Osd {
    feed: Feed,
    state: StateMachine,
    eliminator: Instance,
    search: Instance,
    emitter: Instance,
}

impl Osd {
    /// Leads the state machine from each phase to the next, and returns whether a word goes to the
    /// emitter. With `fixed_work`, that waits until so many cycles after the word's last value.
    fn sequence(&self, m: &mut Module, fixed_work: Option<usize>) -> Wire {
        let Self { feed, state, eliminator, search, emitter } = self;
        let is_due =
            fixed_work.map_or(Wire::flag(true), |work| deadline(m, &state.is("LOAD"), work));
        let finishes =
            m.wire("finishes", &(state.is("FINISH") & emitter.output("is_free") & is_due));
        let is_flushed = eliminator.output("is_flushed");
        let after_flush = match eliminator.port_width("has_key") {
            Some(_) => vec![
                ("FLUSH", is_flushed & search.output("is_wiped"), "KEY"),
                ("KEY", eliminator.output("has_key"), "LIST"),
            ],
            None => vec![("FLUSH", is_flushed, "LIST"), ("KEY", Wire::flag(true), "LIST")],
        };
        let others = [
            ("LOAD", &feed.valid & &feed.is_final, "EXCHANGE"),
            ("EXCHANGE", eliminator.output("is_answered"), "FINISH"),
            ("EXCHANGE", eliminator.output("is_reduced"), "FLUSH"),
            ("LIST", search.output("has_list"), "SEARCH"),
            ("SEARCH", search.output("has_ended"), "REPLAY"),
            ("REPLAY", search.output("has_errors"), "FINISH"),
            ("FINISH", finishes.clone(), "LOAD"),
        ];
        let all = others.iter().chain(&after_flush).map(|(from, when, to)| (*from, when, *to));
        state.transitions(m, &feed.reset, &Vec::from_iter(all));
        finishes
    }

    /// Wires the blocks together, and gives the engine its outputs.
    fn connect(&self, m: &mut Module, finishes: &Wire) {
        let Self { feed, state, eliminator, search, emitter } = self;
        let phases = STATES.map(|(label, name)| (name, m.wire(name, &state.is(label))));
        let loading = &phases[0].1;
        let takes = m.wire("takes", &(loading & &feed.valid));
        let mut connect =
            |block: &Instance, inputs: &[(&str, Wire)], from: (&Instance, &[&str])| {
                let passed = from.1.iter().filter(|port| from.0.port_width(port).is_some());
                let passed = Vec::from_iter(passed.map(|&port| (port, from.0.output(port))));
                let all = phases.iter().chain(inputs).chain(&passed);
                m.connect(block, &Vec::from_iter(all.map(|(port, wire)| (*port, wire))));
            };
        let inputs = [
            ("takes", takes),
            ("is_first", feed.is_first.clone()),
            ("sign", feed.sign.clone()),
            ("magnitude", feed.magnitude.clone()),
            ("position", feed.position.clone()),
            ("is_read", state.is_any(&["LIST", "SEARCH", "REPLAY"])),
        ];
        connect(eliminator, &inputs, (search, &["is_plain", "read_slot"]));
        let passed = [
            "was_first",
            "is_loaded",
            "loaded_magnitude",
            "column",
            "syndrome",
            "weights",
            "key_rows",
            "trusted_slot",
            "trusted_magnitude",
            "is_listed",
        ];
        connect(search, &[], (eliminator, &passed));
        let inputs = [
            ("rst", feed.reset.clone()),
            ("starts", finishes.clone()),
            ("taken", feed.taken.clone()),
            ("errors", search.output("errors")),
            ("best_flips", search.output("best_flips")),
        ];
        connect(emitter, &inputs, (eliminator, &["moves", "home", "place", "is_loaded", "value"]));

        let ending = m.stage("ending", &feed.ending, loading);
        let results = Results {
            data: emitter.output("data"),
            count: emitter.output("count"),
            ended: m.stage("ended", &ending, finishes),
            cost: feed
                .needs_cost
                .then(|| m.stage("answer_cost", &search.output("best_cost"), finishes)),
        };
        let idle = loading & emitter.output("is_idle");
        add_outputs(m, [loading.clone(), emitter.output("done"), idle], results);
    }
}
