//! Each block against the software, and the whole engine against the papers.

use super::datapath::Datapath;
use super::solver::Solver;
use super::{Method, chien, conjugator, engine, multiplier, syndromes};
use crate::Parallel;
use crate::testing::Rig;
use qrfec_codec::bits::{from_positions, mask, positions, random_pattern};
use qrfec_codec::plan::{Cyclic, Field, Spectrum};
use qrfec_codec::{Code, Poly, Word};
use rand::{Rng, SeedableRng};
use rand_xoshiro::SplitMix64;

/// Runs `check` for both generators of each length, with a source of random numbers.
fn for_each_code(check: impl Fn(&Cyclic, &Spectrum, &mut dyn FnMut() -> u64)) {
    let mut random = SplitMix64::seed_from_u64(1);
    for code in Code::lengths().filter(|&n| n <= 71).map(|n| Code::new(n).unwrap()) {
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

/// T(x) of an error, from its true syndromes.
fn syndrome_polynomial(code: &Cyclic, spectrum: &Spectrum, error: Word) -> Vec<u64> {
    (0..code.n).map(|index| spectrum.evaluate(error, index) ^ u64::from(index == 0)).collect()
}

/// The product of 1 + β^l·x over the errors.
fn locator(spectrum: &Spectrum, error: Word) -> Poly {
    positions(error).fold(Poly::new(vec![1]), |mut product, position| {
        product.add_multiple(&spectrum.field, spectrum.beta(position), 1, &product.clone());
        product
    })
}

/// The ports `locator_0` up, as a polynomial that starts with 1.
fn read_locator(rig: &Rig, prefix: &str, field: &Field, most_errors: usize) -> Poly {
    let rising = (0..=most_errors).rev().map(|i| rig.get(&format!("{prefix}locator_{i}")));
    Poly::new(rising.skip_while(|&coefficient| coefficient == 0).collect()).normalized(field)
}

#[test]
fn the_multiplier_multiplies() {
    for_each_code(|_, Spectrum { field, .. }, random| {
        let mut rig = Rig::new(&multiplier::multiplier(field));
        for _ in 0..200 {
            let [a, b] = [(); 2].map(|()| random() & field.order());
            rig.run(1, &[("a", a.into()), ("b", b.into())]);
            assert_eq!(rig.get("product"), field.mul(a, b));
        }
    });
}

#[test]
fn the_conjugator_squares_as_often_as_asked() {
    for_each_code(|_, Spectrum { field, .. }, random| {
        let (module, stages) = conjugator::conjugator(field);
        let mut rig = Rig::new(&module);
        for squarings in 0..field.m {
            let value = random() & field.order();
            rig.run(stages + 1, &[("value", value.into()), ("squarings", squarings as u128)]);
            assert_eq!(rig.get("conjugate"), field.pow(value, 1 << squarings));
        }
    });
}

#[test]
fn the_evaluator_gives_the_known_syndromes() {
    for_each_code(|code, spectrum, random| {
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
    });
}

#[test]
fn the_solver_emits_the_true_syndromes() {
    for_each_code(|code, spectrum, random| {
        let Solver { module, cycles } = Solver::new(code, spectrum, code.t.min(4));
        let mut rig = Rig::new(&module);
        rig.pulse("rst");
        for v in (1..=code.t.min(4)).cycle().take(40) {
            let (error, mut emitted) = (random_pattern(code.n, v, &mut *random), Vec::new());
            rig.run(0, &[("known", known(spectrum, error)), ("hypothesis", v as u128)]);
            rig.pulse("start");
            rig.finish(cycles[v - 1], |rig| {
                emitted.extend((rig.get("emits") == 1).then(|| rig.get("coefficient")))
            });
            emitted.reverse();
            assert_eq!(emitted, syndrome_polynomial(code, spectrum, error));
        }
    });
}

#[test]
fn the_datapath_finds_the_locator_at_any_width() {
    for_each_code(|code, spectrum, random| {
        let most_errors = code.t.min(4);
        let widths = ["1", "5", if code.n <= 23 { "full" } else { "2" }];
        for (method, parallel) in
            [Method::Euclid, Method::Gao].into_iter().flat_map(|method| widths.map(|p| (method, p)))
        {
            let Datapath { module, cycles, .. } = Datapath::new(
                code,
                &spectrum.field,
                method,
                parallel.parse().unwrap(),
                most_errors,
            );
            let mut rig = Rig::new(&module);
            rig.pulse("rst");
            for v in 1..=most_errors {
                let error = random_pattern(code.n, v, &mut *random);
                rig.pulse("clear");
                for &coefficient in syndrome_polynomial(code, spectrum, error).iter().rev() {
                    rig.run(1, &[("load", 1), ("coefficient", coefficient.into())]);
                }
                rig.run(0, &[("load", 0)]);
                rig.pulse("start");
                rig.finish(cycles, |_| ());
                assert_eq!(rig.get("degree"), v as u64);
                assert_eq!(
                    read_locator(&rig, "", &spectrum.field, most_errors),
                    locator(spectrum, error)
                );
            }
        }
    });
}

#[test]
fn the_chien_search_finds_the_errors() {
    for_each_code(|code, spectrum, random| {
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
    });
}

/// As logarithms: S1; S3 and the degree of the gcd (or of W) for each hypothesis; the locator.
struct Printed(u64, &'static [(u64, u64)], &'static [u64]);

#[test]
fn the_registers_hold_the_papers_values() {
    let euclid_paper = Printed(
        822540,
        &[(370470, 23), (280675, 24), (461996, 17), (739576, 4)],
        &[0, 822540, 426775, 940185, 664950],
    );
    let gao_paper = Printed(
        22533,
        &[(67599, 17), (313583, 20), (4281, 21), (1036507, 4)],
        &[0, 22533, 863025, 30717, 25575],
    );
    for (n, method, errors, Printed(s1, hypotheses, sigma)) in [
        (41, Method::Euclid, &[1, 7, 23, 36][..], euclid_paper),
        (41, Method::Euclid, &[0, 2, 10, 30], gao_paper),
        (17, Method::Euclid, &[1, 14], Printed(87, &[(6, 5), (244, 2)], &[0, 87, 225])),
        (17, Method::Gao, &[1, 14], Printed(87, &[(6, 4), (244, 2)], &[0, 87, 225])),
    ] {
        let (code, field, error) =
            (Code::new(n).unwrap(), Field::for_length(n), from_positions(errors.iter().copied()));
        let engine = engine(code.cyclic(), method, Parallel::ONE);
        let (mut rig, mut seen) = (Rig::new(&engine.module), Vec::new());
        let log = |value| field.log(value).unwrap();
        rig.pulse("rst");
        rig.run(1, &[("word", code.encode(0x155) ^ error)]);
        rig.pulse("start");
        rig.finish(engine.latency, |rig| {
            seen.extend(
                (rig.get("datapath.done") == 1)
                    .then(|| (log(rig.get("solver.syndrome_3")), rig.get("datapath.degree"))),
            );
        });
        assert_eq!(log(rig.get("syndromes.syndrome_1")), s1);
        assert_eq!(seen, hypotheses);
        let locator = read_locator(&rig, "datapath.", &field, code.t());
        assert_eq!(locator.coefficients().iter().map(|&c| log(c)).collect::<Vec<_>>(), sigma);
        assert_eq!(rig.get("message_error"), code.message_of(error));
    }
}
