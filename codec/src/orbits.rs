//! One error pattern of each orbit under the maps i → 2^j·i + b.
//!
//! A rotation scales each syndrome, and doubling the positions squares it. So a determinant of
//! syndromes vanishes for all patterns of an orbit, or for none.

use crate::cyclic::Cyclic;
use crate::threads;
use crate::word::{Word, from_positions, mask, positions};

/// Shows `visit` one pattern of each orbit of this weight, on all processors. The work is split
/// into parts, each with a state of its own. The states return in an order that never varies.
pub(crate) fn fold<State: Default + Send>(
    code: &Cyclic,
    weight: usize,
    visit: impl Fn(&mut State, Word) + Sync,
) -> Vec<State> {
    let differences = Differences::new(code);
    threads::map(&differences.parts(weight), |part| {
        let mut state = State::default();
        part.complete(&differences, weight, &mut |pattern| visit(&mut state, pattern));
        state
    })
}

/// Doubling maps each difference d of two positions to its leader, the least of d, 2d, 4d, …
///
/// An orbit is represented by a pattern that holds 0 and the least leader of its differences, and
/// among those by the numerically least.
struct Differences {
    n: usize,
    leaders: Vec<usize>,
    /// For each difference, where the doublings that take it to its leader take each position.
    images: Vec<Vec<u8>>,
}

/// The patterns that hold `chosen`, and otherwise only `free` positions.
#[derive(Clone, Copy)]
struct PatternSet {
    chosen: Word,
    free: Word,
    leader: usize,
    /// The differences that have no lesser leader, in either direction.
    allowed: Word,
}

impl Differences {
    fn new(code: &Cyclic) -> Self {
        let (n, doublings) = (code.n, code.powers(2));
        let factor =
            |d: usize| doublings.iter().min_by_key(|&power| d * power % n).map_or(1, |p| *p);
        let factors = Vec::from_iter((0..n).map(factor));
        Self {
            n,
            leaders: (0..n).map(|d| d * factors[d] % n).collect(),
            images: factors.iter().map(|a| (0..n).map(|i| (a * i % n) as u8).collect()).collect(),
        }
    }

    /// Returns a part for each leader and each third position.
    fn parts(&self, weight: usize) -> Vec<PatternSet> {
        let n = self.n;
        if weight < 2 {
            return vec![PatternSet { chosen: mask(weight), free: 0, leader: 0, allowed: 0 }];
        }
        let least = |d: usize| self.leaders[d].min(self.leaders[n - d]);
        let pairs = (1..n).filter(|&d| least(d) == d).map(|leader| {
            let allowed = from_positions((1..n).filter(|&d| least(d) >= leader));
            PatternSet { chosen: 1, free: allowed, leader, allowed }.with(leader, n)
        });
        match weight {
            2 => pairs.collect(),
            _ => pairs.flat_map(|pair| pair.extensions(n)).collect(),
        }
    }

    fn represents(&self, pattern: Word, leader: usize) -> bool {
        let difference = |a: usize, b: usize| if b >= a { b - a } else { b + self.n - a };
        positions(pattern).all(|a| {
            let mut pairs = positions(pattern).map(|b| difference(a, b));
            pairs.all(|d| {
                let moved = positions(pattern).map(|i| self.images[d][difference(a, i)].into());
                self.leaders[d] != leader || from_positions(moved) >= pattern
            })
        })
    }
}

impl PatternSet {
    fn with(self, position: usize, n: usize) -> Self {
        let apart = self.allowed << position | self.allowed >> (n - position);
        Self { chosen: self.chosen | 1 << position, free: self.free & apart, ..self }
    }

    /// Returns a part for each choice of the lowest free position that is taken.
    fn extensions(self, n: usize) -> impl Iterator<Item = Self> {
        positions(self.free).map(move |i| Self { free: self.free & !mask(i), ..self }.with(i, n))
    }

    fn complete(self, differences: &Differences, weight: usize, visit: &mut impl FnMut(Word)) {
        if (self.chosen.count_ones() as usize) < weight {
            self.extensions(differences.n)
                .for_each(|part| part.complete(differences, weight, visit));
        } else if differences.represents(self.chosen, self.leader) {
            visit(self.chosen);
        }
    }
}

#[test]
fn the_orbits_hold_every_pattern_once() {
    use std::collections::BTreeSet;
    for (n, most) in [(7, 3), (17, 5), (23, 5), (31, 5), (41, 4), (73, 4), (89, 3), (127, 3)] {
        let code = crate::Code::new(n).unwrap();
        let code = code.cyclic();
        for weight in 1..=most {
            let mut patterns = BTreeSet::new();
            for pattern in fold(code, weight, Vec::push).concat() {
                let maps = code.powers(2).into_iter().flat_map(|a| (0..n).map(move |b| (a, b)));
                let orbit = BTreeSet::from_iter(maps.map(|(a, b)| code.permute(pattern, a, b)));
                assert!(orbit.into_iter().all(|member| patterns.insert(member)), "{pattern:#x}");
            }
            assert!(patterns.iter().all(|pattern| pattern.count_ones() as usize == weight));
            assert_eq!(patterns.len() as u64, crate::patterns::binomial(n, weight), "{n}");
        }
    }
}
