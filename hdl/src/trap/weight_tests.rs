//! Many tests of the form "is this remainder within a few bits of that constant?".
//!
//! Full adders reduce the bits to a sum bit and half as many carries, each worth two. XORing a
//! constant into the bits only inverts the sums, and turns each carry into one of eight
//! majorities, which all tests share. So a test is left with counting a few carries.

use crate::circuit::{Module, Wire, all, any, concat};
use crate::wording::counted;
use std::collections::{HashMap, VecDeque};
use std::sync::Arc;

/// Passes if the remainder differs from `constant` in at most `limit` bits.
pub(super) struct Test {
    pub name: String,
    pub constant: u64,
    pub limit: usize,
}

/// Each test's result, and the number of stages before it.
pub(super) fn weight_tests(
    m: &mut Module,
    remainder: &Wire,
    tests: &[Test],
    advance: &Wire,
) -> (Vec<Wire>, usize) {
    m.note("Full adders. The tests share their sums, and their carries for each way to invert the inputs.");
    let mut adders = Adders::new(m, remainder);
    let carries: Vec<Vec<Wire>> =
        tests.iter().map(|test| adders.carries(m, test, advance)).collect();
    let stages = threshold_stages(remainder.width.div_ceil(2));

    m.note("A carry stands for two differing bits.");
    let mut thresholds: HashMap<(usize, usize), Arc<Module>> = HashMap::new();
    let hits = tests.iter().zip(carries).map(|(test, carries)| {
        let shape = (test.limit / 2, carries.len());
        let threshold =
            thresholds.entry(shape).or_insert_with(|| at_most(shape.0, shape.1, stages).into());
        m.place(
            &test.name,
            Arc::clone(threshold),
            &[("advance", advance), ("bits", &concat(carries))],
        )
        .output("hit")
    });
    (hits.collect(), 1 + stages)
}

/// The XOR of the remainder's bits in `span`.
#[derive(Clone)]
struct Sum {
    wire: Wire,
    span: u64,
}

struct Adders {
    inputs: Vec<Vec<Sum>>,
    /// The one or two sums that no full adder takes.
    left_over: Vec<Sum>,
    shared: HashMap<String, Wire>,
}

impl Adders {
    fn new(m: &mut Module, remainder: &Wire) -> Self {
        let mut sums: VecDeque<Sum> =
            (0..remainder.width).map(|i| Sum { wire: remainder.bit(i), span: 1 << i }).collect();
        let mut inputs = Vec::new();
        while sums.len() >= 3 {
            let three: Vec<Sum> = sums.drain(..3).collect();
            let wire = m.wire(
                &format!("sum_{}", inputs.len()),
                &(&three[0].wire ^ &three[1].wire ^ &three[2].wire),
            );
            sums.push_back(Sum { wire, span: three.iter().map(|sum| sum.span).sum() });
            inputs.push(three);
        }
        Self { inputs, left_over: sums.into(), shared: HashMap::new() }
    }

    /// Bits of which at most `limit / 2` are set if and only if the test passes.
    fn carries(&mut self, m: &mut Module, test: &Test, advance: &Wire) -> Vec<Wire> {
        // The left-over bits round the halved weight up for an even limit, and down for an odd one.
        let rounding = (format!("rest_{}", test.limit % 2), &self.left_over, 1 + test.limit % 2);
        let adders = self
            .inputs
            .iter()
            .enumerate()
            .map(|(index, three)| (format!("carry_{index}"), three, 2));
        let carry = |(name, inputs, needed): (String, &Vec<Sum>, usize)| {
            let is_inverted = |sum: &Sum| (sum.span & test.constant).count_ones() % 2 == 1;
            // Inverting all inputs of a majority inverts it, so four of the eight are enough.
            let mirrored = inputs.len() == 3 && is_inverted(&inputs[0]);
            let inversions = inputs.iter().map(|sum| is_inverted(sum) != mirrored);
            let name = format!(
                "{name}_{}",
                inversions.clone().map(|i| if i { '1' } else { '0' }).collect::<String>()
            );
            let bits: Vec<Wire> = inputs
                .iter()
                .zip(inversions)
                .map(|(sum, invert)| sum.wire.inverted_if(invert))
                .collect();
            let value = thermometer(&bits, needed).get(needed - 1)?.clone();
            Some(
                self.shared
                    .entry(name)
                    .or_insert_with_key(|name| m.stage(name, &value, advance))
                    .inverted_if(mirrored),
            )
        };
        adders.chain([rounding]).filter_map(carry).collect()
    }
}

/// Element j is set if more than j of the bits are, for j below `levels`.
fn thermometer(bits: &[Wire], levels: usize) -> Vec<Wire> {
    bits.iter().fold(Vec::new(), |count, bit| add(&count, std::slice::from_ref(bit), levels))
}

/// The sum of two thermometer codes.
fn add(a: &[Wire], b: &[Wire], levels: usize) -> Vec<Wire> {
    let at_least = |code: &[Wire], ones: usize| {
        if ones == 0 {
            Wire::flag(true)
        } else {
            code.get(ones - 1).cloned().unwrap_or(Wire::flag(false))
        }
    };
    let level = |ones: usize| {
        any((0..=ones).map(|from_a| all([at_least(a, from_a), at_least(b, ones - from_a)])))
    };
    (1..=levels.min(a.len() + b.len())).map(level).collect()
}

/// Groups of four bits fill a LUT, and each further stage joins three groups.
fn threshold_stages(width: usize) -> usize {
    std::iter::successors(Some(width.div_ceil(4)), |&groups| {
        (groups > 1).then_some(groups.div_ceil(3))
    })
    .count()
}

/// `hit` is set if at most `limit` of the `bits` were, `stages` cycles before.
fn at_most(limit: usize, width: usize, stages: usize) -> Module {
    let about = format!(
        "Tests whether at most {limit} of {width} bits are set, in {}.\nA count is a thermometer code: its bit j means more than j.",
        counted(stages, "stage")
    );
    let mut m = Module::new(&format!("at_most_{limit}_of_{width}"), &about);
    let advance = m.input("advance", 1);
    // Each group is a list of thermometer codes, still to be added.
    let mut groups: Vec<Vec<Vec<Wire>>> = m
        .input("bits", width)
        .split()
        .chunks(4)
        .map(|four| four.iter().map(|bit| vec![bit.clone()]).collect())
        .collect();
    for stage in 1..stages {
        let mut count = |(index, codes): (usize, &Vec<Vec<Wire>>)| {
            let name = format!("count_{stage}_{index}");
            // Two bits take two flip-flops either way, so counting them would only waste LUTs.
            if codes.concat().len() <= 2 && stage == 1 {
                return m
                    .stage(&name, &concat(codes.concat()), &advance)
                    .split()
                    .into_iter()
                    .map(|bit| vec![bit])
                    .collect();
            }
            let sum = total(&mut m, &name, codes, limit + 1);
            vec![m.stage(&name, &concat(sum), &advance).split()]
        };
        let counted: Vec<Vec<Vec<Wire>>> = groups.iter().enumerate().map(&mut count).collect();
        groups = counted.chunks(3).map(<[_]>::concat).collect();
    }
    let sum = total(&mut m, "count", &groups[0], limit + 1);
    let hit =
        m.stage("hit", &sum.get(limit).map_or(Wire::flag(true), |too_many| !too_many), &advance);
    m.output("hit", &hit);
    m.finish()
}

/// Adds thermometer codes, and names each partial sum.
fn total(m: &mut Module, name: &str, codes: &[Vec<Wire>], levels: usize) -> Vec<Wire> {
    let partial = |sum: Vec<Wire>, (index, code): (usize, &Vec<Wire>)| {
        let sum = add(&sum, code, levels);
        if index + 1 == codes.len() {
            sum
        } else {
            m.wire(&format!("{name}_upto_{index}"), &concat(sum)).split()
        }
    };
    codes.iter().enumerate().skip(1).fold(codes[0].clone(), partial)
}

#[test]
fn every_test_is_exact_on_every_remainder() {
    for width in [3, 8, 11] {
        let mut m = Module::new("tests", "");
        let remainder = m.input("remainder", width);
        let test = |limit: usize| Test {
            name: format!("test_{limit}"),
            constant: 0x5a7 * limit as u64 % (1 << width),
            limit,
        };
        let tests: Vec<Test> = (0..6).map(test).collect();
        let (hits, stages) = weight_tests(&mut m, &remainder, &tests, &Wire::flag(true));
        m.output("hits", &concat(hits));
        let mut rig = crate::testing::Rig::new(&m.finish());
        for value in 0..1u64 << width {
            rig.run(stages + 1, &[("remainder", value.into())]);
            let passes = |test: &Test| {
                u64::from((value ^ test.constant).count_ones() as usize <= test.limit) << test.limit
            };
            assert_eq!(rig.get("hits"), tests.iter().map(passes).sum::<u64>());
        }
    }
}
