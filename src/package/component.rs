//! What the templates say of one block.

use super::steps::Steps;
use super::syntax::{self, indented};
use super::template::Values;
use crate::hardware::Language;
use crate::script::{Author, Case};
use anyhow::Result;
use qrfec_codec::Message;
use qrfec_codec::bits::{mask, random_pattern};
use qrfec_codec::plan::Spectrum;
use qrfec_hdl::{Component, Port};
use rand::{Rng, SeedableRng};
use rand_xoshiro::SplitMix64;

/// A testbench ends with the word that passes one of these, once it has had each weight.
const MOST_CASES: usize = 64;
const MOST_STEPS: usize = 400;
const MOST_CYCLES: u64 = 20_000;

pub(super) fn values(block: &Component, language: Language) -> Result<Values> {
    let (author, plain) = (Author::new(block)?, block.code().cyclic());
    let (ports, field, cases) = (&author.ports, &author.field, cases(block, &author));
    let port_row = |Port { name, width, is_input, about, .. }: &Port| {
        format!("| `{name}` | {} | {width} | {about} |", if *is_input { "in" } else { "out" })
    };
    let signals = ports.iter().filter(|port| port.name != block.reset().clock_port());
    let signals: Vec<String> = signals.map(|port| syntax::signal(language, port)).collect();
    let instance = syntax::instance(language, &block.top(), "dut", ports, str::to_owned);
    let steps = Steps { language, ports }.of(block.reset(), &cases);
    let mut values = vec![
        ("TITLE", format!("The {} block", block.part())),
        ("TOP", block.top()),
        ("LINTED", block.top()),
        ("LINTED_SETS", "rtl".into()),
        ("EXAMPLE", String::new()),
        ("DESCRIPTION", block.description().replace('\n', "\n\n")),
        ("PLAIN", format!("({},{},{})", plain.n, plain.k, 2 * plain.t + 1)),
        ("GENERATOR", format!("{:#x}", plain.generator)),
        ("N", plain.n.to_string()),
        ("M", field.m.to_string()),
        ("MODULUS", format!("{:#x}", 1 << field.m | field.tail)),
        ("TAIL", syntax::literal(language, field.m, field.tail.into())),
        ("BETA_LOG", Spectrum::new(plain).beta_log.to_string()),
        ("PORT_ROWS", ports.iter().map(port_row).collect::<Vec<_>>().join("\n")),
        ("SIGNALS", indented("    ", &signals.join("\n"))),
        ("INDENTED_INSTANCE", indented("    ", &instance)),
        ("INSTANCE", instance),
        ("STEPS", indented("        ", &steps)),
    ];
    // A testbench defines only what it uses.
    let uses = [
        ("IF_SCALED", "scaled("),
        ("IF_LOW", "low("),
        ("IF_AWAITS", "await("),
        ("IF_AWAITS", "linger;"),
    ];
    let used = uses.into_iter().filter(|(_, call)| steps.contains(call));
    values.extend(used.map(|(key, _)| (key, String::new())));
    Ok(values)
}

/// From random codewords with 0 to t errors in turn. Each gives its last case, which is that of
/// the true hypothesis, and those with two errors also give the wrong one before it.
fn cases(block: &Component, author: &Author) -> Vec<Case> {
    let (code, mut random) = (block.code(), SplitMix64::seed_from_u64(0));
    let mut cases: Vec<Case> = Vec::new();
    for (index, weight) in (0..=code.t()).cycle().enumerate() {
        let steps = cases.iter().map(Vec::len).sum::<usize>();
        let cycles = cases.len() as u64 * block.latency();
        if index > code.t()
            && (cases.len() >= MOST_CASES || steps > MOST_STEPS || cycles > MOST_CYCLES)
        {
            break;
        }
        let message = random.next_u64() & mask(code.k()) as Message;
        let mut own = author
            .cases(code.encode(message) ^ random_pattern(code.n(), weight, || random.next_u64()));
        cases.extend(own.split_off(if weight == 2 { 0 } else { own.len().saturating_sub(1) }));
    }
    cases
}
