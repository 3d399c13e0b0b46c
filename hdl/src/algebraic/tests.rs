//! Tests each component against the software, and the whole engine against the papers.

use super::datapath::{Sizes, datapath};
use super::gcd_link::solver_component;
use super::{Method, chien, engine, multiplier, syndromes};
use crate::Parallel;
use crate::testing::Rig;
use qrfec_codec::bits::{from_positions, mask, positions, random_pattern};
use qrfec_codec::plan::{Cyclic, Field, Spectrum};
use qrfec_codec::{Code, Poly, Word};
use rand::{Rng, SeedableRng};
use rand_xoshiro::SplitMix64;

/// A test of one component for a code, with a source of random numbers.
type Check = fn(&Cyclic, &Spectrum, &mut dyn FnMut() -> u64);

/// Runs `check` for both generators of each length.
fn for_each_code(lengths: impl IntoIterator<Item = usize>, check: Check) {
    let mut random = SplitMix64::seed_from_u64(1);
    for code in lengths.into_iter().map(|n| Code::new(n).unwrap()) {
        for code in
            code.generators().map(|generator| code.clone().with_generator(generator).unwrap())
        {
            check(code.cyclic(), &Spectrum::new(code.cyclic()), &mut || random.next_u64());
        }
    }
}

fn known(spectrum: &Spectrum, word: Word) -> u128 {
    spectrum
        .known
        .iter()
        .rev()
        .fold(0, |all, &index| all << spectrum.field.m | u128::from(spectrum.evaluate(word, index)))
}

/// Returns T(x) of an error, from its true syndromes.
fn syndrome_polynomial(code: &Cyclic, spectrum: &Spectrum, error: Word) -> Vec<u64> {
    (0..code.n).map(|index| spectrum.evaluate(error, index) ^ u64::from(index == 0)).collect()
}

/// Returns the product of 1 + β^l·x over the errors.
fn locator(spectrum: &Spectrum, error: Word) -> Poly {
    positions(error).fold(Poly::new(vec![1]), |mut product, position| {
        product.add_multiple(&spectrum.field, spectrum.beta(position), 1, &product.clone());
        product
    })
}

/// Reads the ports from `locator_0` up, as a polynomial that starts with 1.
fn read_locator(rig: &Rig, prefix: &str, field: &Field, max_errors: usize) -> Poly {
    let rising = (0..=max_errors).rev().map(|i| rig.get(&format!("{prefix}locator_{i}")));
    Poly::new(rising.skip_while(|&coefficient| coefficient == 0).collect()).normalized(field)
}

fn the_multiplier_multiplies(
    _: &Cyclic,
    Spectrum { field, .. }: &Spectrum,
    random: &mut dyn FnMut() -> u64,
) {
    let mut rig = Rig::new(&multiplier::multiplier(field));
    for _ in 0..200 {
        let [a, b] = [(); 2].map(|()| random() & field.order());
        rig.run(1, &[("a", a.into()), ("b", b.into())]);
        assert_eq!(rig.get("product"), field.mul(a, b));
    }
}

fn the_evaluator_gives_the_known_syndromes(
    code: &Cyclic,
    spectrum: &Spectrum,
    random: &mut dyn FnMut() -> u64,
) {
    for method in [Method::Euclid, Method::Gao] {
        let (module, stages) = syndromes::evaluator(code, spectrum, method);
        let mut rig = Rig::new(&module);
        let words =
            (0..50).map(|_| (Word::from(random()) << 64 | Word::from(random())) & mask(code.n));
        for word in words.chain([code.generator.into()]) {
            rig.run(1, &[("enable", 1), ("word", word)]);
            rig.run(stages + 1, &[("enable", 0), ("word", word ^ 1)]);
            assert_eq!(u128::from(rig.get("known")), known(spectrum, word));
            assert_eq!(rig.get("all_zero") == 1, code.remainder(word) == 0);
        }
    }
}

fn the_solver_emits_the_true_syndromes(
    code: &Cyclic,
    spectrum: &Spectrum,
    random: &mut dyn FnMut() -> u64,
) {
    let (module, cycles) = solver_component(code, spectrum);
    let mut rig = Rig::new(&module);
    rig.pulse("rst");
    for v in (1..=code.t.min(7)).cycle().take(14) {
        let (error, mut emitted) = (random_pattern(code.n, v, &mut *random), Vec::new());
        rig.run(0, &[("known", known(spectrum, error)), ("hypothesis", v as u128)]);
        rig.pulse("start");
        rig.finish(cycles, |rig| {
            emitted.extend((rig.get("emits") == 1).then(|| rig.get("coefficient")))
        });
        emitted.reverse();
        assert_eq!(emitted, syndrome_polynomial(code, spectrum, error));
    }
}

fn the_datapath_finds_the_locator_at_any_width_in_the_cycles_that_its_sizes_give(
    code: &Cyclic,
    spectrum: &Spectrum,
    random: &mut dyn FnMut() -> u64,
) {
    let max_errors = code.t;
    let widths = ["1", "5", if code.n <= 31 { "full" } else { "2" }];
    for (method, parallel) in
        [Method::Euclid, Method::Gao].into_iter().flat_map(|method| widths.map(|p| (method, p)))
    {
        let sizes = Sizes::new(code, method, parallel.parse().unwrap(), 0);
        let mut rig = Rig::new(&datapath(&spectrum.field, &sizes, max_errors));
        rig.pulse("rst");
        for v in [1, max_errors] {
            let error = random_pattern(code.n, v, &mut *random);
            let terms = syndrome_polynomial(code, spectrum, error);
            let expected = match method {
                Method::Euclid => sizes.euclid_cycles(euclid(&spectrum.field, &terms).0),
                Method::Gao => sizes.division_cycles(v),
            };
            assert_eq!(divide(&mut rig, &sizes, &terms), expected);
            assert_eq!(rig.get("degree"), v as u64);
            assert_eq!(
                read_locator(&rig, "", &spectrum.field, max_errors),
                locator(spectrum, error)
            );
        }
    }
}

/// Sparse polynomials give remainders that lose any number of degrees, and so windows of any length.
fn the_datapath_finds_the_gcd_whatever_degrees_the_remainders_have(
    code: &Cyclic,
    Spectrum { field, .. }: &Spectrum,
    random: &mut dyn FnMut() -> u64,
) {
    // Beyond these, the copies of so many coefficients would take minutes to simulate.
    let max_degree = (code.n - 1).min(24);
    for parallel in ["1", "2", "3", "8"] {
        let sizes = Sizes::new(code, Method::Euclid, parallel.parse().unwrap(), 0);
        let mut rig = Rig::new(&datapath(field, &sizes, max_degree));
        rig.pulse("rst");
        for weight in 1..=4 {
            let mut terms = vec![0; code.n];
            // An even number of equal terms has the root 1, so the gcd is not always a constant.
            let (places, value) = (random_pattern(code.n, weight, &mut *random), random());
            positions(places).for_each(|place| terms[place] = value % field.order() + 1);
            let (degrees, gcd) = euclid(field, &terms);
            assert_eq!(divide(&mut rig, &sizes, &terms), sizes.euclid_cycles(degrees));
            assert_eq!(Some(rig.get("degree") as usize), gcd.degree());
            if gcd.degree() <= Some(max_degree) {
                assert_eq!(read_locator(&rig, "", field, max_degree), gcd.normalized(field));
            }
        }
    }
}

/// Runs a datapath on these terms of T(x), and returns the cycles from `start` to `done`.
fn divide(rig: &mut Rig, sizes: &Sizes, terms: &[u64]) -> usize {
    rig.pulse("clear");
    for &coefficient in terms.iter().rev() {
        rig.run(1, &[("load", 1), ("coefficient", coefficient.into())]);
    }
    rig.run(0, &[("load", 0)]);
    rig.pulse("start");
    let mut cycles = 0;
    rig.finish(sizes.max_division_cycles(), |_| cycles += 1);
    cycles
}

/// Returns the degrees of the divisors in Euclid's algorithm on x^n − 1 and T(x), and the gcd.
fn euclid(field: &Field, terms: &[u64]) -> (Vec<usize>, Poly) {
    let (mut dividend, mut divisor) =
        (Poly::x_to_n_minus_one(terms.len()), Poly::new(terms.into()));
    let mut degrees = Vec::new();
    while let Some(degree) = divisor.degree() {
        degrees.push(degree);
        dividend.reduce(field, &divisor, |_, _| ());
        std::mem::swap(&mut dividend, &mut divisor);
    }
    (degrees, dividend)
}

fn the_chien_search_finds_the_errors(
    code: &Cyclic,
    spectrum: &Spectrum,
    random: &mut dyn FnMut() -> u64,
) {
    let mut rig = Rig::new(&chien::search(code, spectrum, code.t));
    rig.pulse("rst");
    for v in (1..=code.t).cycle().take(30) {
        let error = random_pattern(code.n, v, &mut *random);
        let locator = locator(spectrum, error);
        let falling = locator.coefficients().iter().rev().chain(std::iter::repeat(&0));
        (0..=code.t)
            .zip(falling)
            .for_each(|(i, &c)| rig.run(0, &[(&format!("locator_{i}"), c.into())]));
        rig.pulse("start");
        rig.finish(chien::cycles(code), |_| ());
        assert_eq!(
            (rig.get("roots"), rig.get("message_error")),
            (v as u64, code.message_part(error))
        );
    }
}

const CHECKS: [Check; 6] = [
    the_multiplier_multiplies,
    the_evaluator_gives_the_known_syndromes,
    the_solver_emits_the_true_syndromes,
    the_datapath_finds_the_locator_at_any_width_in_the_cycles_that_its_sizes_give,
    the_datapath_finds_the_gcd_whatever_degrees_the_remainders_have,
    the_chien_search_finds_the_errors,
];

#[test]
fn each_component_passes_at_the_short_lengths() {
    CHECKS.into_iter().for_each(|check| for_each_code([7, 17, 23], check));
}

mod verify_cores {
    use super::*;

    #[test]
    #[ignore = "long"]
    fn each_component_passes_at_every_length() {
        CHECKS.into_iter().for_each(|check| for_each_code(Code::lengths(), check));
    }
}

/// The values that a paper prints, as logarithms: S1, S3 for each hypothesis, and the locator.
struct Printed(u64, &'static [u64], &'static [u64]);

#[test]
fn the_registers_hold_the_papers_values_and_only_the_right_hypothesis_divides() {
    let euclid_paper =
        Printed(822540, &[370470, 280675, 461996, 739576], &[0, 822540, 426775, 940185, 664950]);
    let gao_paper =
        Printed(22533, &[67599, 313583, 4281, 1036507], &[0, 22533, 863025, 30717, 25575]);
    for (n, method, errors, Printed(s1, s3, sigma)) in [
        (41, Method::Euclid, &[1, 7, 23, 36][..], euclid_paper),
        (41, Method::Gao, &[0, 2, 10, 30], gao_paper),
        (17, Method::Euclid, &[1, 14], Printed(87, &[6, 244], &[0, 87, 225])),
        (17, Method::Gao, &[1, 14], Printed(87, &[6, 244], &[0, 87, 225])),
    ] {
        let (code, field, error) =
            (Code::new(n).unwrap(), Field::for_length(n), from_positions(errors.iter().copied()));
        let engine = engine(code.cyclic(), method, Parallel::ONE);
        let (mut rig, mut solved, mut degrees) = (Rig::new(&engine.module), Vec::new(), Vec::new());
        let log = |value| field.log(value).unwrap();
        rig.pulse("rst");
        rig.run(1, &[("word", code.encode(0x155) ^ error)]);
        rig.pulse("start");
        rig.finish(engine.latency, |rig| {
            let write = |port: &str| rig.get(&format!("solver.syndromes.write_{port}"));
            solved.extend(
                (write("enable") == 1 && write("address") == 3).then(|| log(write("data"))),
            );
            degrees.extend((rig.get("datapath.done") == 1).then(|| rig.get("datapath.degree")));
        });
        assert_eq!(log(rig.get("syndromes.syndrome_1")), s1);
        assert_eq!((&solved[..], degrees), (s3, vec![errors.len() as u64]));
        let locator = read_locator(&rig, "datapath.", &field, code.t());
        assert_eq!(locator.coefficients().iter().map(|&c| log(c)).collect::<Vec<_>>(), sigma);
        assert_eq!(rig.get("message_error"), code.message_of(error));
    }
}
