//! Maximum likelihood for the codes of up to eight bits.
//!
//! A codeword's correlation is the sum of all values, less twice the sum at its ones; its inverse has
//! the negative of that. So one accumulator serves a [`Pair`], and a bank takes all their sums at the
//! end of a word, to compare one on each clock.

use super::engine::{Feed, Results, SoftEngine, finish};
use super::overlap::Overlap;
use super::weigher::cost_of;
use crate::count::ones;
use crate::stream::{Timing, codeword};
use crate::{Error, Parallel, Shape};
use qrfec_circuit::{Module, Wire, any, bits_for, concat, mux, select};
use qrfec_codec::bits::positions;
use qrfec_codec::plan::Pair;
use qrfec_codec::{Emit, QuantizedDecoder};

pub(crate) fn engine(
    model: &QuantizedDecoder,
    _: Parallel,
    shape: &Shape,
) -> Result<SoftEngine, Error> {
    let (code, mut pairs) = (model.code(), Pair::all(model.code()));
    pairs.resize(pairs.len().max(2), pairs[0]);
    let (n, tries, always) = (code.n(), pairs.len() - 1, Wire::flag(true));
    let summary = format!("correlation with all {} codewords", 1 << code.k());
    let about = format!(
        "Maximum likelihood by {summary}. A codeword's correlation is the sum of all values, less twice the sum at \
         its ones. Its inverse has the negative of that, so one sum serves both."
    );
    let mut m = Module::new("correlator", &about);
    let feed = Feed::new(&mut m, model);
    let control = Overlap::new(&mut m, &feed, n, tries, tries);
    let Overlap { takes, launches, .. } = &control;

    m.note("The sums. No pair has a one in the first position, where they start anew.");
    let width = model.bits() + bits_for(n - 1);
    let value = m.wire(
        "extended",
        &concat([vec![feed.value.clone()], vec![feed.sign.clone(); width - model.bits()]].concat()),
    );
    let total = m.register("total", width);
    let so_far = m.wire("so_far", &total.when(&!&feed.is_first));
    m.update(&total, &[(takes, &(so_far + &value))]);
    let restarts = m.wire("restarts", &(takes & &feed.is_first));
    let mut sum = |pair: &Pair| {
        if pair.word == 0 {
            return Wire::constant(width - 1, 0);
        }
        let name = format!("sum_{:0n$b}", pair.word);
        let (sum, is_one) = (
            m.register(&name, width - 1),
            any(positions(pair.word).map(|one| feed.position.is(one))),
        );
        m.update(
            &sum,
            &[(&restarts, &sum.like(0)), (&(takes & is_one), &(&sum + value.bits(0..width - 1)))],
        );
        sum
    };
    let mut sums: Vec<Wire> = pairs.chunk_by(PartialEq::eq).map(|same| sum(&same[0])).collect();
    sums.resize(pairs.len(), sums[0].clone());

    m.note("The first pair is the best to begin with. The others leave the bank in turn.");
    let (total, first_sum) =
        (m.stage("held_total", &total, launches), m.stage("first_sum", &sums[0], launches));
    let bank = m.register("bank", tries * (width - 1));
    let moved = if tries > 1 { bank.shifted_out(width - 1) } else { bank.clone() };
    m.update(&bank, &[(launches, &concat(sums[1..].to_vec())), (&always, &moved)]);
    let judge = Judge {
        total,
        step: &control.step,
        k: code.k(),
        // Whether the inverse of every codeword is a codeword too.
        is_closed: pairs.iter().all(|pair| !pair.messages.contains(&None)),
    };
    let [first_score, first_message] = judge.score(&mut m, "first", &first_sum, &pairs[..1]);
    let [score, candidate] = judge.score(&mut m, "next", &bank.bits(0..width - 1), &pairs[1..]);
    let (score, candidate) =
        (m.stage("score", &score, &always), m.stage("candidate", &candidate, &always));
    let (best_score, best) = (m.register("best_score", score.width), m.register("best", code.k()));
    let is_better = m.wire("is_better", &best_score.less_in_gates(&score));
    let since = m.taps("launched", launches, 2);
    m.update(&best_score, &[(&since[1], &first_score), (&is_better, &score)]);
    let winner = m.wire("winner", &mux(&is_better, &candidate, &best));
    m.update_always(&best, &mux(&since[1], &first_message, &winner));
    let finishes = m.stage("finishes", &(!&feed.reset & &control.is_last_try), &always);
    let message = m.stage("message", &winner, &finishes);

    m.note(
        "The hard decisions follow two cycles behind, so that they last until the answer is there.",
    );
    // Unless the cost is needed, one bit says enough of a magnitude.
    let size = if feed.needs_cost { feed.magnitude.clone() } else { feed.value.any() };
    let fields = [("arrives", 1), ("sign", 1), ("size", size.width)];
    let late = m.delay("late", &concat([takes.clone(), feed.sign.clone(), size]), 2, &always);
    let [arrives, sign, size] = m.fields("late", &late, fields);
    let [signs, sizes] = [("signs", sign), ("sizes", size)].map(|(name, value)| {
        let arriving = m.register(&format!("arriving_{name}"), n * value.width);
        m.update(&arriving, &[(&arrives, &arriving.shifted_in(&value))]);
        m.stage(name, &arriving, &since[2])
    });
    let decided = concat(sizes.elements(sizes.width / n).iter().rev().map(Wire::any));
    let decided = m.wire("is_decided", &decided);
    let ended = m.stage("held_ending", &control.ending, &since[2]);
    let codeword = codeword(&mut m, code, &message);
    let codeword = m.wire("codeword", &codeword);
    let error = m.wire("error", &(&codeword ^ signs));
    let changed = m.wire("changed", &(&error & decided));
    let count = ones(&mut m, &changed);
    let cost = feed.needs_cost.then(|| cost_of(&mut m, &error, &sizes));
    let data = match shape.emit {
        Emit::Message => message,
        Emit::Codeword => codeword,
        Emit::Error => error,
    };
    control.deliver(&mut m, &feed, &finishes, Results { data, count, ended, cost });
    m.describe(&[("score", "the candidate's correlation; the highest wins")]);
    Ok(SoftEngine {
        module: finish(m),
        timing: Timing {
            latency: Overlap::LATENCY + tries + tries.saturating_sub(n),
            cycles_per_word: n.max(tries),
            is_steady: tries <= n,
        },
        summary,
        cycles_for: None,
    })
}

/// The logic that chooses between a pair's word and its inverse.
struct Judge<'a> {
    total: Wire,
    step: &'a Wire,
    k: usize,
    /// The inverse of every codeword is one too.
    is_closed: bool,
}

impl Judge<'_> {
    /// Returns the score and the message of the better codeword of a pair. `sum` belongs to the pair
    /// that the present step selects from `pairs`.
    ///
    /// An inverse scores one less than its correlation, which needs no adder. That only decides ties,
    /// since all correlations have the parity of the total.
    fn score(&self, m: &mut Module, name: &str, sum: &Wire, pairs: &[Pair]) -> [Wire; 2] {
        let doubled =
            m.named(&format!("{name}_doubled"), &concat([Wire::flag(false), sum.clone()]));
        let correlation = m.wire(&format!("{name}_correlation"), &(&self.total - doubled));
        let sign = correlation.bit(correlation.width - 1);
        let by_step = |value: &dyn Fn(&Pair) -> Wire| {
            select(
                self.step,
                pairs
                    .iter()
                    .enumerate()
                    .map(|(step, pair)| (self.step.like(step), value(pair)))
                    .collect(),
            )
        };
        let forced = |pair: &Pair| match pair.messages {
            [Some(_), Some(_)] => sign.clone(),
            [plain, _] => Wire::flag(plain.is_none()),
        };
        let is_inverse = m.named(
            &format!("{name}_is_inverse"),
            &if self.is_closed { sign.clone() } else { by_step(&forced) },
        );
        let [plain, inverse] = [(0, "plain"), (1, "inverse")].map(|(kind, label)| {
            let message =
                by_step(&|pair| Wire::constant(self.k, pair.messages[kind].unwrap_or(0).into()));
            m.wire(&format!("{name}_{label}"), &message)
        });
        let message = mux(&is_inverse, &inverse, &plain);
        // With its sign inverted, a score compares as an unsigned number. In a closed code it has none.
        let low = correlation
            .bits(0..correlation.width - 1)
            .split()
            .into_iter()
            .map(|bit| bit ^ &is_inverse);
        [
            concat(low.chain((!self.is_closed).then(|| !(&sign ^ &is_inverse)))),
            m.wire(&format!("{name}_message"), &message),
        ]
    }
}
