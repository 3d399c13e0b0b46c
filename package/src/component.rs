//! What the templates say of one component.

use crate::Error;
use crate::steps::Steps;
use crate::{ports, syntax};
use minijinja::{Value, context};
use qrfec_codec::Message;
use qrfec_codec::bits::{mask, random_pattern};
use qrfec_codec::plan::Spectrum;
use qrfec_cosim::components::{Case, Cases};
use qrfec_hdl::Component;
use qrfec_hdl::Language;
use rand::{Rng, SeedableRng};
use rand_xoshiro::SplitMix64;

// Once a testbench has had each weight, it ends with the word that passes one of these limits.
const MAX_CASES: usize = 64;
const MAX_STEPS: usize = 400;
const MAX_CYCLES: u64 = 20_000;

pub(crate) fn values(component: &Component, language: Language) -> Result<Value, Error> {
    let (maker, plain) = (Cases::new(component)?, component.code().cyclic());
    let (ports, field, cases) = (&maker.ports, &maker.field, cases(component, &maker));
    let steps = Steps { language, ports }.of(component.reset(), &cases);
    Ok(context! {
        title => format!("The {} component", component.part()),
        component => ports::top(&component.top(), ports),
        linted => component.top(),
        description => component.description().replace('\n', "\n\n"),
        plain => format!("({},{},{})", plain.n, plain.k, 2 * plain.t + 1),
        generator => format!("{:#x}", plain.generator),
        n => plain.n,
        m => field.m,
        modulus => format!("{:#x}", 1 << field.m | field.tail),
        tail => syntax::literal(language, field.m, field.tail.into()),
        beta_log => Spectrum::new(plain).beta_log,
        awaits => cases.iter().flatten().any(|step| step.awaited.is_some()),
        steps,
    })
}

/// Makes cases from random codewords with 0 to t errors in turn. Each gives its last case, which is that of
/// the true hypothesis, and those with two errors also give the wrong one before it.
fn cases(component: &Component, maker: &Cases) -> Vec<Case> {
    let (code, mut random) = (component.code(), SplitMix64::seed_from_u64(0));
    let mut cases: Vec<Case> = Vec::new();
    for (index, weight) in (0..=code.t()).cycle().enumerate() {
        let steps = cases.iter().map(Vec::len).sum::<usize>();
        let cycles = cases.len() as u64 * component.latency();
        if index > code.t()
            && (cases.len() >= MAX_CASES || steps > MAX_STEPS || cycles > MAX_CYCLES)
        {
            break;
        }
        let message = random.next_u64() & mask(code.k()) as Message;
        let mut of_word =
            maker.of(code.encode(message) ^ random_pattern(code.n(), weight, || random.next_u64()));
        cases.extend(of_word.split_off(if weight == 2 {
            0
        } else {
            of_word.len().saturating_sub(1)
        }));
    }
    cases
}
