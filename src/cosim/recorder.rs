//! Runs a block of words again, and shows one lane's cycles with the expected values beside them.

use super::Bench;
use super::bench::Traffic;
use super::block::{Block, Mismatch};
use super::courier::Courier;
use super::driver::Driver;
use super::lanes::{Lanes, SINGLE_LANE};
use super::log::Log;
use super::player::{Player, Scripted};
use super::tally::Tally;
use crate::framing::{Due, Framing};
use crate::interrupt;
use anyhow::Result;
use qrfec_codec::Word;
use qrfec_sim::Simulator;

/// Takes the cycle that a lane has just run, and the values of the [`references`].
pub(super) type Sampler<'a> = &'a mut dyn FnMut(&Simulator, usize, &[u128]) -> Result<()>;

/// The name and the width of each signal that is traced beside the design.
pub(super) fn references(bench: &Bench) -> Result<Vec<(String, usize)>> {
    let expected = match &bench.traffic {
        Traffic::Script(script) => {
            let outputs = script.author.ports.iter().filter(|port| !port.is_input);
            outputs.map(|port| (&port.name[..], port.width)).collect()
        }
        _ => {
            let data = bench.simulator.port("m_axis_tdata")?;
            vec![("tdata", data.width()), ("errors", 7), ("uncorrectable", 1)]
        }
    };
    let expected = expected.into_iter().map(|(name, width)| (format!("expected_{name}"), width));
    let all = [("input".into(), bench.limits.width)].into_iter().chain(expected);
    let all = all.chain([("mismatch".into(), 1)]);
    Ok(all.map(|(name, width)| (format!("reference.{name}"), width)).collect())
}

/// All words through one lane, from reset. Or else all lanes just as in the run, and `only` the
/// stay of this word in its lane. Returns the first mismatch.
pub(super) fn record(
    bench: &Bench,
    simulator: &mut Simulator,
    block: &Block,
    only: Option<usize>,
    sample: Sampler,
) -> Result<Option<Mismatch>> {
    let tally = match &bench.traffic {
        Traffic::Words => streamed(bench, simulator, block, only, sample),
        Traffic::Packets(framing) => carried(bench, framing, simulator, block, only, sample),
        Traffic::Script(script) => scripted(bench, script, simulator, block, only, sample),
    };
    Ok(tally?.first.map(|first| first.0))
}

fn scripted(
    bench: &Bench,
    script: &Scripted,
    simulator: &mut Simulator,
    block: &Block,
    only: Option<usize>,
    sample: Sampler,
) -> Result<Tally> {
    let lanes = only.map_or(1, |_| simulator.lanes());
    let (index, ports) = (only.unwrap_or(0) % lanes, &script.author.ports);
    let mut player = Player::new(simulator, script, bench.limits.latency, block, lanes)?;
    // Each expected value shows until there is a new one.
    let mut due = vec![0; ports.len()];
    while !player.lanes[index].has_failed && player.cycle() {
        interrupt::check()?;
        let lane = &player.lanes[index];
        let Some(step) = lane.steps.front() else { break };
        step.expected.iter().for_each(|expected| due[expected.port] = player.due(index, expected));
        if only.is_none_or(|only| only == lane.word) {
            let outputs = ports.iter().zip(&due).filter(|(port, _)| !port.is_input);
            let values = [block.inputs[lane.word]].into_iter().chain(outputs.map(|(_, &due)| due));
            sample(
                player.simulator,
                index,
                &Vec::from_iter(values.chain([lane.has_failed.into()])),
            )?;
        }
    }
    Ok(player.finish())
}

/// The trace of a mismatch begins with the word before it in its lane.
fn carried(
    bench: &Bench,
    framing: &Framing,
    simulator: &mut Simulator,
    block: &Block,
    only: Option<usize>,
    sample: Sampler,
) -> Result<Tally> {
    let lanes = if only.is_some() { Lanes::All } else { Lanes::Single };
    let mut courier = Courier::new(simulator, framing, bench.limits, block, lanes)?;
    let index = only.map_or(SINGLE_LANE, |word| courier.lane_with(word));
    let mut due = None;
    loop {
        let lane = &courier.lanes[index];
        let (word, data, user) = due.map_or((0, 0, 0), |due: Due| {
            (block.inputs[due.word], due.transfer.data, Word::from(due.transfer.user))
        });
        if lane.has_failed || only.is_none_or(|only| due.is_none_or(|due| due.word + 1 >= only)) {
            sample(
                courier.simulator,
                index,
                &[word, data, user >> 1, user & 1, lane.has_failed.into()],
            )?;
        }
        interrupt::check()?;
        if lane.has_failed || !courier.cycle_and(|lanes| due = lanes[index].due.front().copied()) {
            return Ok(courier.finish());
        }
    }
}

/// The lane in which a word of a block runs.
fn lane_of(bench: &Bench, block: &Block, index: usize) -> Result<usize> {
    let (mut simulator, mut log) = (bench.simulator.clone(), Log::default());
    let mut driver = Driver::new(
        &mut simulator,
        bench.limits,
        block,
        bench.lanes_for(block.number, block.inputs.len()),
        &mut log,
    )?;
    while driver.cycle() {
        let breach = driver.log.breaches.iter().find(|breach| breach.job == index);
        if let Some(lane) = breach.map(|breach| breach.lane).or(driver.lane_with(index)) {
            return Ok(lane);
        }
    }
    Ok(0)
}

fn streamed(
    bench: &Bench,
    simulator: &mut Simulator,
    block: &Block,
    only: Option<usize>,
    sample: Sampler,
) -> Result<Tally> {
    let (lanes, lane) = match only {
        Some(index) => {
            (bench.lanes_for(block.number, block.inputs.len()), lane_of(bench, block, index)?)
        }
        None => (Lanes::Single, SINGLE_LANE),
    };
    let (valid, data) = (simulator.port("m_axis_tvalid")?, simulator.port("m_axis_tdata")?);
    let user = simulator.port("m_axis_tuser").unwrap_or(data.bits(0, 0));
    let (mut log, mut has_begun) = (Log::default(), only.is_none());
    let mut driver = Driver::new(simulator, bench.limits, block, lanes, &mut log)?;
    loop {
        let job = driver.job_in_view(lane);
        let is_breached = driver.log.breaches.iter().any(|breach| breach.lane == lane);
        has_begun |= only.is_some_and(|only| driver.lane_with(only) == Some(lane) || is_breached);
        if has_begun {
            let get = |port| driver.simulator.get(port, lane);
            let shown = (get(data), get(user) as u8);
            let is_wrong = job.is_some_and(|job| get(valid) == 1 && !block.accepts(job, shown));
            let input = job.map_or(0, |job| block.inputs[job]);
            let (tdata, tuser) = job.map_or((0, 0), |job| block.expected(job));
            let (tuser, mismatch) = (Word::from(tuser), Word::from(is_wrong || is_breached));
            sample(driver.simulator, lane, &[input, tdata, tuser >> 1, tuser & 1, mismatch])?;
            if only.is_some() && (is_breached || is_wrong && job == only) {
                break;
            }
        }
        interrupt::check()?;
        if !driver.cycle() {
            break;
        }
    }
    Ok(Tally::of(block, &log))
}
