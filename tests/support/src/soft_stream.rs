//! A soft core between a source and a sink that never stall.

use qrfec_hdl::Core;
use qrfec_sim::{Isa, Netlist, Simulator};

/// How the simulated core dealt with one word.
#[derive(Clone, Copy, Debug, Default)]
pub struct StreamedWord {
    /// The cycles from its last value to the last value of the next word.
    pub cycles: u64,
    /// The cycles from its last value to its result.
    pub latency: u64,
    /// The result's `m_axis_tdata`.
    pub data: u128,
    /// The result's `m_axis_tuser`.
    pub status: u8,
}

/// The progress of one lane.
#[derive(Clone, Default)]
struct Lane {
    values: usize,
    results: usize,
    /// The cycle in which each word's last value was taken.
    ends: Vec<u64>,
}

/// Sends the words back to back, so many in each lane, and then words of zeros. It panics if the core
/// takes longer than it states.
pub fn stream(core: &Core, words: &[Vec<i8>], in_a_lane: usize) -> Vec<StreamedWord> {
    let mut sim =
        Simulator::new(&Netlist::from_block("top", core.decoder()).unwrap(), Isa::best()).unwrap();
    let [reset, value, valid, ready, data, status, done, sink_ready] = [
        "rst",
        "s_axis_tdata",
        "s_axis_tvalid",
        "s_axis_tready",
        "m_axis_tdata",
        "m_axis_tuser",
        "m_axis_tvalid",
        "m_axis_tready",
    ]
    .map(|name| sim.port(name).unwrap());
    [reset, valid, sink_ready].into_iter().for_each(|port| sim.planes_mut(port).fill(u64::MAX));
    sim.step();
    sim.planes_mut(reset).fill(0);

    let (n, mut streamed) = (core.code().n(), vec![StreamedWord::default(); words.len()]);
    let mut lanes = vec![Lane::default(); words.len().div_ceil(in_a_lane)];
    assert!(lanes.len() <= sim.lanes(), "give each lane more words");
    for cycle in 0..(in_a_lane as u64 + 2) * core.cycles_per_word() + core.latency() {
        for (index, (lane, words)) in lanes.iter().zip(words.chunks(in_a_lane)).enumerate() {
            let next = words.get(lane.values / n).map_or(0, |word| word[lane.values % n]);
            sim.set(value, index, (next as u8).into());
        }
        sim.step();
        let mut is_over = true;
        for (index, (lane, streamed)) in
            lanes.iter_mut().zip(streamed.chunks_mut(in_a_lane)).enumerate()
        {
            if sim.get(ready, index) == 1 {
                lane.values += 1;
                lane.ends.extend((lane.values % n == 0).then_some(cycle));
            }
            if let Some(word) = streamed.get_mut(lane.results).filter(|_| sim.get(done, index) == 1)
            {
                word.latency = cycle - lane.ends[lane.results];
                (word.data, word.status) = (sim.get(data, index), sim.get(status, index) as u8);
                lane.results += 1;
            }
            is_over &= lane.results == streamed.len() && lane.ends.len() > streamed.len();
        }
        if is_over {
            for (lane, streamed) in lanes.iter().zip(streamed.chunks_mut(in_a_lane)) {
                streamed
                    .iter_mut()
                    .zip(lane.ends.windows(2))
                    .for_each(|(word, ends)| word.cycles = ends[1] - ends[0]);
            }
            return streamed;
        }
    }
    panic!("{} is slower than it states", core.options());
}
