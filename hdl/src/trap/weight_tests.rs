//! Many tests of the form "is this remainder within a few bits of that constant?".
//!
//! Full adders reduce the bits to a sum bit and half as many carries, each worth two. XORing a
//! constant into the bits only inverts the sums, and turns each carry into one of eight
//! majorities, which all tests share. So a test is left with counting a few carries.

use qrfec_circuit::{Module, Wire, all, any, concat, parity};
use qrfec_codec::bits::positions;
use std::collections::{BTreeSet, VecDeque};

/// With more tests than this, it pays to count the carries of seven bits for each way to invert
/// those, and let the tests share the counts.
const MANY_TESTS: usize = 100;

/// A test that passes if the remainder differs from `constant` in at most `limit` bits.
#[derive(Clone)]
pub(super) struct Test {
    pub flips: u64,
    constant: u64,
    limit: usize,
}

impl Test {
    /// Returns the test for an error of at most `bound` bits, which has these `flips` inside the
    /// window. `columns` is what each flip does to the remainder.
    pub fn new(flips: u64, columns: &[u64], bound: usize) -> Self {
        let constant = positions(flips.into()).fold(0, |sum, bit| sum ^ columns[bit]);
        Self { flips, constant, limit: bound - flips.count_ones() as usize }
    }

    fn bound(&self) -> usize {
        self.limit + self.flips.count_ones() as usize
    }

    fn inverts(&self, sum: &Sum) -> bool {
        (sum.span & self.constant).count_ones() % 2 == 1
    }
}

pub(super) struct Weighed {
    /// Each test's result.
    pub hits: Vec<Wire>,
    /// The remainder's parity.
    pub is_odd: Wire,
}

/// A count as a thermometer code, whose element j is set if the count is above j.
type Thermometer = Vec<Wire>;

/// Adds the logic of all the tests. The name of each wire starts with `prefix`.
pub(super) fn weight_tests(
    m: &mut Module,
    prefix: &str,
    remainder: &Wire,
    tests: &[Test],
) -> Weighed {
    let bits = (0..remainder.width).map(|i| Sum { wire: remainder.bit(i), span: 1 << i });
    let (passes, is_odd): (Vec<Wire>, _) = if remainder.width <= 4 {
        let bits: Vec<Sum> = bits.collect();
        (
            tests.iter().map(|test| !at_least(&differing(&bits, test), test.limit + 1)).collect(),
            remainder.parity(),
        )
    } else {
        let (block, group) = if tests.len() > MANY_TESTS { (7, 3) } else { (3, 4) };
        let adders = Adders::new(m, prefix, bits.collect(), block);
        let carries = adders.carries(m, prefix, tests);
        (
            few_enough(m, prefix, tests, &carries, group),
            parity(adders.left_over.into_iter().map(|sum| sum.wire)),
        )
    };

    let mut hits = passes.clone();
    let kind_of = |test: &Test| (test.bound(), test.flips.count_ones());
    for kind @ (bound, flips) in BTreeSet::from_iter(tests.iter().map(kind_of)) {
        let alike: Vec<usize> =
            (0..tests.len()).filter(|&index| kind_of(&tests[index]) == kind).collect();
        let name = format!("{prefix}hits_{flips}_of_{bound}");
        let named = m.wire(&name, &concat(alike.iter().map(|&index| passes[index].clone())));
        alike.into_iter().zip(named.split()).for_each(|(index, hit)| hits[index] = hit);
    }
    Weighed { hits, is_odd: m.wire(&format!("{prefix}is_odd"), &is_odd) }
}

/// The XOR of the remainder's bits in `span`.
#[derive(Clone)]
struct Sum {
    wire: Wire,
    span: u64,
}

/// Returns the sums as a test sees them, with its constant XORed in.
fn differing(sums: &[Sum], test: &Test) -> Vec<Wire> {
    sums.iter().map(|sum| sum.wire.inverted_if(test.inverts(sum))).collect()
}

struct Adders {
    inputs: Vec<Vec<Sum>>,
    /// The one or two sums that no full adder takes.
    left_over: Vec<Sum>,
}

impl Adders {
    /// Adds up each `block` of bits by itself, and then what is left.
    fn new(m: &mut Module, prefix: &str, bits: Vec<Sum>, block: usize) -> Self {
        m.note("Full adders. The tests share their sums, and their carries for each way to invert the inputs.");
        let (last, mut inputs) = ((bits.len() - 1) / 2, Vec::new());
        let mut add_up = |mut sums: VecDeque<Sum>| {
            while sums.len() >= 3 {
                let three: Vec<Sum> = sums.drain(..3).collect();
                let mut wire = parity(three.iter().map(|sum| sum.wire.clone()));
                // The last sum fits into the LUT that reads it.
                if inputs.len() + 1 < last {
                    wire = m.wire(&format!("{prefix}sum_{}", inputs.len()), &wire);
                }
                sums.push_back(Sum { wire, span: three.iter().map(|sum| sum.span).sum() });
                inputs.push(three);
            }
            sums
        };
        let blocks = bits.chunks_exact(block);
        let mut sums = VecDeque::from(blocks.remainder().to_vec());
        blocks.for_each(|block| sums.extend(add_up(block.to_vec().into())));
        let left_over = add_up(sums).into();
        Self { inputs, left_over }
    }

    /// Returns for each test some bits of which at most `limit / 2` are set if and only if it
    /// passes.
    fn carries(&self, m: &mut Module, prefix: &str, tests: &[Test]) -> Vec<Vec<Wire>> {
        let mut carries = vec![Vec::new(); tests.len()];
        for (index, sums) in self.inputs.iter().chain([&self.left_over]).enumerate() {
            // The left-over bits round the halved weight up for an even limit, and down for an odd one.
            let needed = |test: &Test| if sums.len() == 3 { 2 } else { 1 + test.limit % 2 };
            let carry = |test: &Test| {
                Vec::from_iter(
                    (needed(test) <= sums.len())
                        .then(|| at_least(&differing(sums, test), needed(test))),
                )
            };
            let named = m
                .shared_lists(&format!("{prefix}carry_{index}"), tests.iter().map(carry).collect());
            carries.iter_mut().zip(named).for_each(|(of_test, carry)| of_test.extend(carry));
        }
        carries
    }
}

/// Returns for each test whether at most half its limit of its carries are set.
fn few_enough(
    m: &mut Module,
    prefix: &str,
    tests: &[Test],
    carries: &[Vec<Wire>],
    group: usize,
) -> Vec<Wire> {
    m.note("A carry stands for two differing bits. Counts of carries are thermometer codes: at least one, at least two, and so on.");
    let levels = |test: &Test| test.limit / 2 + 1;
    let mut counts: Vec<Vec<Thermometer>> = vec![Vec::new(); tests.len()];
    for start in (0..carries.iter().map(Vec::len).max().unwrap_or(0)).step_by(group) {
        let count = |(test, carries): (&Test, &Vec<Wire>)| -> Thermometer {
            let bits = &carries[start.min(carries.len())..carries.len().min(start + group)];
            (1..=levels(test).min(bits.len())).map(|ones| at_least(bits, ones)).collect()
        };
        let mut codes: Vec<Thermometer> = tests.iter().zip(carries).map(count).collect();
        // Counting two bits would leave as many, so that is left to the LUT that reads them.
        if carries.iter().any(|carries| carries.len() > start + 2) {
            codes = m.shared_lists(&format!("{prefix}count_{}", start / group), codes);
        }
        counts.iter_mut().zip(codes).for_each(|(of_test, code)| of_test.push(code));
    }

    // What is left for a test's last step fits two levels of LUTs.
    let is_short = |codes: &[Thermometer]| {
        codes.len() <= 2 || codes.len() <= 4 && codes.iter().all(|code| code.len() <= 2)
    };
    for round in 1.. {
        if counts.iter().all(|codes| is_short(codes)) {
            break;
        }
        let mut totals = vec![Vec::new(); tests.len()];
        for pair in 0..counts.iter().map(|codes| codes.len().div_ceil(2)).max().unwrap_or(0) {
            let total = |(test, codes): (&Test, &Vec<Thermometer>)| match codes.chunks(2).nth(pair)
            {
                Some(two) if !is_short(codes) => {
                    add(&two[0], two.get(1).map_or(&[], |code| code), levels(test))
                }
                _ => Vec::new(),
            };
            let named = m.shared_lists(
                &format!("{prefix}total_{round}_{pair}"),
                tests.iter().zip(&counts).map(total).collect(),
            );
            totals.iter_mut().zip(named).for_each(|(of_test, total)| of_test.push(total));
        }
        counts
            .iter_mut()
            .zip(totals)
            .filter(|(codes, _)| !is_short(codes))
            .for_each(|(codes, totals)| *codes = totals);
    }
    m.note("Bit i of hits_F_of_T is set if flipping pattern i of F bits leaves at most T errors in all.");
    let passes = |(test, codes): (&Test, &Vec<Thermometer>)| {
        let [low, high] = [&codes[..codes.len() / 2], &codes[codes.len() / 2..]]
            .map(|half| half.iter().fold(Vec::new(), |sum, code| add(&sum, code, levels(test))));
        add(&low, &high, levels(test))
            .get(levels(test) - 1)
            .map_or(Wire::flag(true), |too_many| !too_many)
    };
    tests.iter().zip(&counts).map(passes).collect()
}

/// Returns whether at least this many of up to four bits are set.
fn at_least(bits: &[Wire], ones: usize) -> Wire {
    match bits {
        _ if ones > bits.len() => Wire::flag(false),
        // Inverting all inputs of a majority inverts it, so four of the eight are enough.
        [a, b, c] if ones == 2 && a.is_inverted() => !at_least(&[!a, !b, !c], 2),
        [a, b, c] if ones == 2 => (a & b) | (c & (a | b)),
        [a, b, c, d] if ones == 2 => (a & b) | (c & d) | ((a | b) & (c | d)),
        [a, b, c, d] if ones == 3 => (a & b & (c | d)) | (c & d & (a | b)),
        _ if ones == 1 => any(bits.to_vec()),
        _ => all(bits.to_vec()),
    }
}

/// Returns the sum of two thermometer codes, up to this many levels.
fn add(a: &[Wire], b: &[Wire], levels: usize) -> Thermometer {
    let reaches = |code: &[Wire], ones: usize| match ones {
        0 => Wire::flag(true),
        _ => code.get(ones - 1).cloned().unwrap_or(Wire::flag(false)),
    };
    let level =
        |ones: usize| any((0..=ones).map(|from_a| reaches(a, from_a) & reaches(b, ones - from_a)));
    (1..=levels.min(a.len() + b.len())).map(level).collect()
}

#[test]
fn every_test_is_exact_on_every_remainder() {
    for (width, count) in [(3, 6), (4, 6), (8, 6), (11, 8), (12, 8), (15, 120)] {
        let mut m = Module::new("tests", "");
        let remainder = m.input("remainder", width);
        let test = |index: usize| Test {
            flips: 0,
            constant: 0x5a7 * index as u64 % (1 << width),
            limit: index % 8,
        };
        let tests: Vec<Test> = (0..count).map(test).collect();
        let Weighed { hits, is_odd } = weight_tests(&mut m, "", &remainder, &tests);
        hits.iter().enumerate().for_each(|(index, hit)| m.output(&format!("hit_{index}"), hit));
        m.output("odd", &is_odd);
        let mut rig = crate::testing::Rig::new(&m.finish());
        for value in (0..1u64 << width).step_by(if width > 12 { 7 } else { 1 }) {
            rig.run(1, &[("remainder", value.into())]);
            for (index, test) in tests.iter().enumerate() {
                let passes = (value ^ test.constant).count_ones() as usize <= test.limit;
                assert_eq!(rig.get(&format!("hit_{index}")), u64::from(passes));
            }
            assert_eq!(rig.get("odd"), u64::from(value.count_ones() % 2));
        }
    }
}
