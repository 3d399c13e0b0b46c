//! Finds the integers of least cost that keep given distances from each other.
//!
//! It starts from the least solution. A minimum cut then gives the set of variables that gains most
//! by rising together, until none does. For a linear cost under such constraints, that is optimal.

use pathfinding::directed::bfs::bfs_reach;
use pathfinding::directed::edmonds_karp::edmonds_karp_sparse;
use std::collections::{BTreeMap, BTreeSet};

/// The variable that stays zero.
pub(super) const ZERO: usize = 0;
const UNBREAKABLE: i64 = 1 << 40;

pub(super) struct Problem {
    /// For each variable, the cost of a step up.
    costs: Vec<i64>,
    /// The second variable is at least this much above the first.
    distances: BTreeMap<(usize, usize), i64>,
}

impl Problem {
    pub fn new() -> Self {
        Self { costs: vec![UNBREAKABLE], distances: BTreeMap::new() }
    }

    /// Adds a variable, of at least zero.
    pub fn variable(&mut self) -> usize {
        self.costs.push(0);
        self.costs.len() - 1
    }

    /// `high` ≥ `low` + `distance`.
    pub fn keep(&mut self, low: usize, high: usize, distance: i64) {
        let kept = self.distances.entry((low, high)).or_insert(distance);
        *kept = distance.max(*kept);
    }

    /// Adds `cost` for each step from `low` to `high`.
    pub fn charge(&mut self, low: usize, high: usize, cost: i64) {
        self.costs[high] += cost;
        self.costs[low] -= cost;
    }

    /// Returns the least solution. There must be one.
    pub fn least(&self) -> Vec<i64> {
        let mut values = vec![0; self.costs.len()];
        while self
            .distances
            .iter()
            .any(|(&(low, high), &distance)| values[high] < values[low] + distance)
        {
            for (&(low, high), &distance) in &self.distances {
                values[high] = values[high].max(values[low] + distance);
            }
            assert_eq!(values[ZERO], 0, "the distances cannot be kept");
        }
        values
    }

    /// Returns the cheapest solution, and its cost.
    pub fn cheapest(&self) -> (Vec<i64>, i64) {
        let mut values = self.least();
        loop {
            let rising = self.best_rising(&values);
            let slack = |(&(low, high), &distance): (&(usize, usize), &i64)| {
                (rising.contains(&low) && !rising.contains(&high))
                    .then(|| values[high] - values[low] - distance)
            };
            let Some(rise) = self.distances.iter().filter_map(slack).min() else {
                let cost = values.iter().zip(&self.costs).map(|(value, cost)| value * cost).sum();
                return (values, cost);
            };
            rising.into_iter().for_each(|variable| values[variable] += rise);
        }
    }

    /// A variable that rises takes with it those that are at their least distance above it.
    fn best_rising(&self, values: &[i64]) -> BTreeSet<usize> {
        let (source, sink) = (self.costs.len(), self.costs.len() + 1);
        let tight = self
            .distances
            .iter()
            .filter(|&(&(low, high), &distance)| values[high] == values[low] + distance);
        let mut edges: BTreeMap<(usize, usize), i64> =
            tight.map(|(&edge, _)| (edge, UNBREAKABLE)).collect();
        for (variable, &cost) in self.costs.iter().enumerate().filter(|(_, cost)| **cost != 0) {
            edges.insert(if cost < 0 { (source, variable) } else { (variable, sink) }, cost.abs());
        }
        let vertices: Vec<usize> = (0..=sink).collect();
        let (_, flow, cut) = edmonds_karp_sparse(&vertices, &source, &sink, edges.clone());
        if flow == -self.costs.iter().filter(|&&cost| cost < 0).sum::<i64>() {
            return BTreeSet::new();
        }
        cut.iter().for_each(|(edge, _)| _ = edges.remove(edge));
        let onward = |&from: &usize| edges.range((from, 0)..(from + 1, 0)).map(|(edge, _)| edge.1);
        bfs_reach(source, onward).skip(1).collect()
    }
}

#[test]
fn the_solver_finds_what_trying_all_values_finds() {
    use rand::{Rng, SeedableRng};
    let mut random = rand_xoshiro::SplitMix64::seed_from_u64(1);
    let mut below = |bound: usize| random.next_u64() as usize % bound;
    for _ in 0..200 {
        let mut problem = Problem::new();
        let variables = [(); 5].map(|()| problem.variable());
        variables.iter().for_each(|&variable| problem.keep(variable, ZERO, -4));
        let mut pair = |values: usize, least: i64| {
            let low = below(4);
            (low, low + 1 + below(4 - low), below(values) as i64 + least)
        };
        let (kept, charged) = ([(); 4].map(|()| pair(3, -1)), [(); 5].map(|()| pair(19, -9)));
        kept.iter()
            .for_each(|&(a, b, distance)| problem.keep(variables[a], variables[b], distance));
        charged.iter().for_each(|&(a, b, cost)| problem.charge(variables[a], variables[b], cost));
        let all =
            (0..5i64.pow(5)).map(|index| [0, 1, 2, 3, 4].map(|digit| index / 5i64.pow(digit) % 5));
        let allowed = all.filter(|x| kept.iter().all(|&(a, b, distance)| x[b] >= x[a] + distance));
        let costs = allowed.map(|x| charged.iter().map(|&(a, b, cost)| cost * (x[b] - x[a])).sum());
        assert_eq!(Some(problem.cheapest().1), costs.min());
    }
}
