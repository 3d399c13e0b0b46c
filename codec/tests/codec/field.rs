use crate::seeded;
use proptest::prelude::*;
use qrfec_codec::plan::{Field, Logarithms};
use qrfec_codec::{Code, Poly};

fn fields() -> impl Iterator<Item = Field> {
    Code::lengths().map(Field::for_length)
}

fn prime_factors(mut number: u64) -> Vec<u64> {
    let mut factors = Vec::new();
    let mut divisor = 2;
    while divisor * divisor <= number {
        if number.is_multiple_of(divisor) {
            factors.push(divisor);
            number /= divisor;
        } else {
            divisor += 1;
        }
    }
    [factors, vec![number]].concat()
}

#[test]
fn the_degrees_are_the_orders_of_two() {
    assert!(fields().map(|field| field.m).eq([3, 8, 11, 5, 20, 23, 35, 9, 39, 11, 48, 51, 28, 7]));
}

#[test]
fn alpha_is_primitive_in_every_field() {
    for field in fields() {
        assert_eq!(field.pow(Field::ALPHA, field.order()), 1);
        for prime in prime_factors(field.order()) {
            assert_ne!(field.pow(Field::ALPHA, field.order() / prime), 1, "m = {}", field.m);
        }
    }
}

#[test]
fn log_undoes_pow() {
    for field in fields() {
        let logarithms = Logarithms::new(&field);
        let spread = (0..200).map(|i: u64| i.wrapping_mul(0x9e37_79b9_7f4a_7c15) % field.order());
        for exponent in spread.chain([field.order() - 1]) {
            assert_eq!(logarithms.of(field.pow(Field::ALPHA, exponent)), Some(exponent));
        }
        assert_eq!((logarithms.of(0), field.log(0)), (None, None));
        assert_eq!(field.log(Field::ALPHA), (field.m <= 23).then_some(1));
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn the_field_laws_hold(elements: [u64; 3]) {
        for field in fields() {
            let [a, b, c] = elements.map(|element| element & field.order());
            prop_assert_eq!(field.mul(a, b), field.shift_and_add(a, b));
            prop_assert_eq!(field.mul(a, b), field.mul(b, a));
            prop_assert_eq!(field.mul(a, field.mul(b, c)), field.mul(field.mul(a, b), c));
            prop_assert_eq!(field.mul(a, b ^ c), field.mul(a, b) ^ field.mul(a, c));
            prop_assert_eq!(field.mul(a, 1), a);
            prop_assert!(a == 0 || field.mul(a, field.inverse(a)) == 1);
        }
    }

    #[test]
    fn quotient_times_divisor_plus_remainder_is_the_dividend(a: [u16; 12], b: [u16; 5]) {
        let field = Field::for_length(41);
        let [dividend, divisor] = [&a[..], &b[..]].map(|c| Poly::new(c.iter().map(|&c| c.into()).collect()));
        let (mut remainder, mut sum) = (dividend.clone(), Poly::default());
        remainder.reduce(&field, &divisor, |factor, power| sum.add_multiple(&field, factor, power, &divisor));
        prop_assert!(remainder.degree() < divisor.degree());
        sum.add_multiple(&field, 1, 0, &remainder);
        prop_assert_eq!(sum, dividend);
    }
}
