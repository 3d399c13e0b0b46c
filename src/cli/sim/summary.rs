//! The report at the end of `sim`.

use super::arguments::Sim;
use crate::cli::identity::Identity;
use crate::cli::report::report;
use indicatif::HumanCount;
use qrfec_checks::Simulation;
use qrfec_cosim::{Report, Side, Stress};
use qrfec_hdl::wording::counted;
use serde_json::{Value, json};
use std::io::{self, Write};

pub(super) struct Summary<'a> {
    pub simulation: &'a Simulation<'a>,
    pub totals: Report,
    /// The messages that the encoder got beside the decoder's words.
    pub encoder_words: u64,
    pub setup_seconds: f64,
}

impl Summary<'_> {
    pub fn print(self, out: &mut impl Write, sim: &Sim) -> io::Result<()> {
        let Self { simulation, totals, encoder_words: encoded, setup_seconds } = self;
        let identity = match simulation.design.hardware() {
            Some(hardware) => Identity::of_hardware(hardware),
            None => Identity::of_users_design(simulation.design.name(), simulation.model()),
        };
        let (shortest, longest) = totals.latency.unwrap_or_default();
        let mut json = json!({
            "words": totals.words, "compared": totals.compared, "mismatches": totals.mismatches, "cycles": totals.cycles,
            "latency_min": shortest, "latency_max": longest, "latency_bound": simulation.latency(),
            "seconds": totals.seconds, "setup_seconds": setup_seconds, "encoder_words": encoded,
            "isa": sim.isa().to_string(), "threads": sim.run.threads(), "seed": sim.run.seed,
        });
        let pace = format!(
            "{:.1} million a second ({}, threads: {})",
            totals.cycles as f64 / totals.seconds / 1e6,
            sim.isa(),
            sim.run.threads()
        );
        let words = HumanCount(totals.words);
        let words = match simulation.model().side() {
            _ if simulation.design.is_component() => {
                json["cases"] = totals.cases.into();
                format!("{words}, which give {} cases", HumanCount(totals.cases))
            }
            _ if encoded > 0 => format!("{words} decoded, {} encoded", HumanCount(encoded)),
            Side::Encoder => format!("{words} encoded"),
            Side::Decoder => format!("{words} decoded"),
        };
        let stated = simulation.latency().map(|cycles| format!("; the core states {cycles}"));
        let mut rows = vec![
            identity.row.clone(),
            ("words", words),
            ("compared", HumanCount(totals.compared).to_string()),
            ("mismatches", totals.mismatches.to_string()),
            ("latency", format!("{shortest} to {longest} cycles{}", stated.unwrap_or_default())),
            ("cycles", format!("{} in {:.2} s: {pace}", HumanCount(totals.cycles), totals.seconds)),
        ];
        if let Some(ebn0_db) = sim.words.ebn0 {
            let (wrong, unavoidable) = (totals.word_errors, totals.unavoidable_errors);
            let rate = wrong as f64 / totals.words.max(1) as f64;
            (json["ebn0_db"], json["word_errors"]) = (ebn0_db.into(), wrong.into());
            (json["wer"], json["ml_errors"]) = (rate.into(), unavoidable.into());
            let text = format!(
                "{wrong}, a rate of {rate:.2e} at {ebn0_db} dB; {unavoidable} of them unavoidable"
            );
            rows.insert(4, ("word errors", text));
        }
        if simulation.design.hardware().is_none() {
            json["stress"] = totals.stress.map_or(Value::Null, stress_fields);
            let untried = (totals.mismatches == 0).then(|| "not tried".to_owned());
            rows.extend(totals.stress.map(stress_text).or(untried).map(|text| ("stress", text)));
        }
        report(out, sim.json.then(|| identity.json(json)), &rows)
    }
}

fn stress_fields(stress: Stress) -> Value {
    json!({
        "words_in_a_row": stress.words_in_a_row, "stall_cycles": stress.stall_cycles, "idle_cycles": stress.idle_cycles,
        "resets": stress.resets, "reset_cycles": stress.reset_cycles, "shortened": stress.is_shortened,
    })
}

fn stress_text(stress: Stress) -> String {
    let of_cycles = |what: String, cycles: u64| {
        (cycles > 0).then(|| format!("{what} of {}", counted(cycles, "cycle")))
    };
    let parts = [
        Some(format!("{} words in a row", HumanCount(stress.words_in_a_row))),
        of_cycles("a stall".into(), stress.stall_cycles),
        of_cycles("a gap".into(), stress.idle_cycles),
        of_cycles(counted(stress.resets, "reset"), stress.reset_cycles),
    ];
    let remark =
        if stress.is_shortened { "; that is fewer than usual, as the design is slow" } else { "" };
    Vec::from_iter(parts.into_iter().flatten()).join(", ") + remark
}
