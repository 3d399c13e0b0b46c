//! Gives each vertex its stage.
//!
//! The costs are those of an iCE40, whose logic cell is a LUT and the flip-flop behind it. A
//! register is free if it alone reads a LUT, and otherwise takes a cell for each bit.

use super::graph::{Graph, Kind, LUT_DELAY};
use super::solver::{Problem, ZERO};
use std::collections::BTreeMap;

/// The cost of a logic cell, where a flip-flop in the text costs 1. So of two cuts with as many
/// cells, the one with fewer flip-flops wins.
const CELL_COST: i64 = 1 << 10;
/// The cells that the handshake of a pipeline takes if it can stall.
const HANDSHAKE_CELLS: usize = 6;
/// The cells that its skid buffer takes for each bit.
const SKID_CELLS: usize = 2;

/// How many stages a pipeline is to have.
#[derive(Clone, Copy, Debug)]
pub enum StageCount {
    /// As many as give the most results a second for each logic cell of an iCE40.
    Best {
        /// Whether the pipeline can be stalled, which costs a skid buffer and slows the clock.
        can_stall: bool,
    },
    /// This many. The logic is spread over them as evenly as it can be.
    Exactly(usize),
    /// As many as it takes for at most this many LUTs in a row in each.
    OfDepth(usize),
}

/// The error that logic does not fit the stages that were asked for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("each ROM on a path takes a stage, so the pipeline needs {needed} or more")]
pub struct TooFewStages {
    /// The least number of stages that would do.
    pub needed: usize,
}

pub(super) struct Schedule {
    pub stages: usize,
    /// For each vertex, the number of registers before it.
    pub stage_of: Vec<usize>,
    /// The number of cells that only hold a register.
    pub carriers: usize,
}

/// Finds the cheapest schedule with this number of stages.
pub(super) fn of(graph: &Graph, stages: StageCount) -> Result<Schedule, TooFewStages> {
    let paths = longest_paths(graph);
    let deepest =
        paths.iter().flatten().flatten().max().map_or(1, |delay| delay.div_ceil(LUT_DELAY).max(1));
    let at = |depth| Timed::new(graph, &paths, depth);
    match stages {
        StageCount::OfDepth(depth) => Ok(at(depth).shortest()),
        StageCount::Exactly(stages) => {
            // Logic behind the last register is the last resort.
            let fitting = |spare: usize| {
                (1..=deepest).map(at).find(|timed| timed.min_last_stage < stages + spare)
            };
            let timed = fitting(0)
                .or_else(|| fitting(1))
                .ok_or_else(|| TooFewStages { needed: at(deepest).min_last_stage })?;
            Ok(timed.with_stages(stages))
        }
        StageCount::Best { can_stall } => {
            let estimate = |depth: usize| {
                let schedule = at(depth).shortest();
                let cells = cells(graph, &schedule, can_stall);
                (picoseconds(graph, depth, cells, can_stall), cells, schedule.stages)
            };
            let all: Vec<_> = (1..=deepest.min(MAX_USEFUL_DEPTH)).map(estimate).collect();
            let least = all.iter().map(|(period, cells, _)| period * cells).min().unwrap_or(0);
            let near =
                all.into_iter().filter(|(period, cells, _)| period * cells <= least + least / TIE);
            of(graph, StageCount::Exactly(near.min().map_or(1, |(_, _, stages)| stages)))
        }
    }
}

/// Estimates within one part in this many of each other are a tie, which the faster clock wins.
const TIE: usize = 8;
/// Deeper stages save too few cells for the clock rate that they lose.
const MAX_USEFUL_DEPTH: usize = 6;

/// Estimates the clock period on an HX8K. The wires between LUTs grow with the fourth root of the
/// cells, up to a point. A stall's enable, which reaches every register, sets a floor, and a block
/// RAM a higher one.
fn picoseconds(graph: &Graph, depth: usize, cells: usize, can_stall: bool) -> usize {
    // These times are in picoseconds, and were fitted to routed cores.
    const REGISTER: usize = 1500;
    const LUT_PER_REACH: usize = 28;
    const ENABLE: usize = 3000;
    const ENABLE_PER_REACH: usize = 33;
    const BLOCK_RAM: usize = 5400;
    // The reach is ten times the fourth root of the cells. Wires stop growing at this one.
    const MAX_REACH: usize = 72;

    let has_rom = graph.vertices.iter().any(|vertex| matches!(vertex.kind, Kind::Data));
    let reach = (10usize.pow(4) * cells).isqrt().isqrt();
    let logic = REGISTER + LUT_PER_REACH * reach.min(MAX_REACH) * depth;
    let enable = if can_stall { ENABLE + ENABLE_PER_REACH * reach } else { 0 };
    logic.max(enable).max(if has_rom { BLOCK_RAM } else { 0 })
}

fn cells(graph: &Graph, schedule: &Schedule, can_stall: bool) -> usize {
    let logic = graph.vertices.iter().map(|vertex| match &vertex.kind {
        Kind::Output(value) if can_stall => SKID_CELLS * value.width,
        _ => vertex.luts,
    });
    // Each stage also carries a valid bit, and in a stream tlast.
    let stream = if can_stall { schedule.stages + HANDSHAKE_CELLS } else { 0 };
    logic.sum::<usize>() + schedule.carriers + schedule.stages + stream
}

/// Returns for each two vertices the most delay from the start of the first to the end of the
/// second.
fn longest_paths(graph: &Graph) -> Vec<Vec<Option<usize>>> {
    let readers: Vec<_> = graph.vertices.iter().map(|vertex| vertex.all_readers()).collect();
    let from = |first: usize| {
        let mut delays = vec![None; graph.vertices.len()];
        delays[first] = Some(graph.vertices[first].delay);
        for vertex in first..graph.vertices.len() {
            let Some(delay) = delays[vertex] else { continue };
            for &reader in &readers[vertex] {
                delays[reader] = delays[reader].max(Some(delay + graph.vertices[reader].delay));
            }
        }
        delays
    };
    (0..graph.vertices.len()).map(from).collect()
}

/// The stage of each vertex as a variable, with the constraints that one depth of logic puts on
/// them.
struct Timed<'a> {
    graph: &'a Graph,
    problem: Problem,
    stages: Vec<usize>,
    /// The earliest that the last stage with logic in it can be, counted from 0.
    min_last_stage: usize,
}

impl<'a> Timed<'a> {
    fn new(graph: &'a Graph, paths: &[Vec<Option<usize>>], depth: usize) -> Self {
        let mut problem = Problem::new();
        let stages: Vec<usize> = graph.vertices.iter().map(|_| problem.variable()).collect();
        for (index, vertex) in graph.vertices.iter().enumerate() {
            let stage = stages[index];
            vertex
                .all_readers()
                .into_iter()
                .for_each(|reader| problem.keep(stage, stages[reader], 0));
            // A vertex that is too deep by itself gets a stage to itself.
            for (later, delay) in paths[index].iter().enumerate().skip(index + 1) {
                let is_too_long = delay.is_some_and(|delay| delay > depth * LUT_DELAY);
                if is_too_long && vertex.delay > 0 && graph.vertices[later].delay > 0 {
                    problem.keep(stage, stages[later], 1);
                }
            }
            match vertex.kind {
                Kind::Input => problem.keep(stage, ZERO, 0),
                Kind::Data => {
                    problem.keep(stages[index - 1], stage, 1);
                    problem.keep(stage, stages[index - 1], -1);
                }
                _ => {}
            }
        }
        let min_last_stage = problem.least().into_iter().max().unwrap_or(0) as usize;
        Self { graph, problem, stages, min_last_stage }
    }

    /// Returns the schedule of the fewest stages that has a register behind the last logic.
    fn shortest(self) -> Schedule {
        let stages = self.min_last_stage + 1;
        self.with_stages(stages)
    }

    fn with_stages(mut self, count: usize) -> Schedule {
        let (problem, last) = (&mut self.problem, count as i64);
        for (vertex, &stage) in self.graph.vertices.iter().zip(&self.stages) {
            let ends_early = vertex.delay > 0
                && self.min_last_stage < count
                && !matches!(vertex.kind, Kind::Output(_));
            problem.keep(stage, ZERO, i64::from(ends_early) - last);
            if matches!(vertex.kind, Kind::Output(_)) {
                problem.keep(ZERO, stage, last);
            }
            let mut alike = BTreeMap::new();
            vertex
                .readers
                .iter()
                .for_each(|readers| *alike.entry(readers.clone()).or_insert(0) += CELL_COST);
            let charges = alike.into_iter().map(|(readers, cost)| (readers, cost, vertex.luts > 0));
            for (readers, cost, has_lut) in
                charges.chain([(vertex.all_readers(), vertex.width as i64, false)])
            {
                // The bits are paid for from the first stage to the last.
                let [first, last] = [(); 2].map(|()| problem.variable());
                problem.keep(stage, first, 0);
                problem.keep(first, stage, -i64::from(has_lut));
                problem.keep(first, last, 0);
                for reader in readers {
                    problem.keep(first, self.stages[reader], 0);
                    problem.keep(self.stages[reader], last, 0);
                }
                problem.charge(first, last, cost);
            }
        }
        let (values, cost) = problem.cheapest();
        let stage_of = self.stages.iter().map(|&stage| values[stage] as usize).collect();
        Schedule { stages: count, stage_of, carriers: (cost / CELL_COST) as usize }
    }
}
