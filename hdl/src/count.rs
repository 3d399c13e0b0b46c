//! Counts the ones in an error pattern.

use qrfec_circuit::{Module, Wire, any, bits_for, concat, parity};

/// Builds a pipeline of full adders from `bits` to `count`, and returns it with its number of
/// stages. The count must fit `count_width` bits.
pub(crate) fn count_ones(width: usize, count_width: usize) -> (Module, usize) {
    let mut m = Module::new(
        "count_ones",
        &format!("Counts the ones among {width} bits, up to {}.", (1 << count_width) - 1),
    );
    let advance = m.input("advance", 1);
    // The bits of column i are worth 2^i.
    let mut columns = vec![Vec::new(); count_width];
    columns[0] = m.input("bits", width).split();
    let mut layers: usize = 0;
    while columns.iter().any(|column| column.len() > 1) {
        layers += 1;
        columns = reduce(&columns, Adders::FullAndHalf);
        let is_last = columns.iter().all(|column| column.len() <= 1);
        for (place, column) in
            columns.iter_mut().enumerate().filter(|(_, column)| !column.is_empty())
        {
            let (name, bits) =
                (format!("layer_{layers}_worth_{}", 1 << place), concat(column.clone()));
            *column = if layers.is_multiple_of(2) || is_last {
                m.stage(&name, &bits, &advance)
            } else {
                m.wire(&name, &bits)
            }
            .split();
        }
    }
    m.output("count", &concat(columns.into_iter().map(any)));
    (m.finish(), layers.div_ceil(2))
}

/// Returns the number of ones among `bits`, as logic with no register.
pub(crate) fn ones(m: &mut Module, bits: &Wire) -> Wire {
    let mut columns = vec![Vec::new(); bits_for(bits.width)];
    columns[0] = bits.split();
    sum_of_columns(m, columns)
}

/// Does what [`ones`] does, and ends in a carry chain. For many bits that is smaller.
pub(crate) fn many_ones(m: &mut Module, bits: &Wire) -> Wire {
    let mut columns = vec![Vec::new(); bits_for(bits.width)];
    columns[0] = bits.split();
    let columns = in_layers(m, columns, Adders::Full);
    let [first, second] = [0, 1].map(|row| {
        let bit = |column: &Vec<Wire>| column.get(row).cloned().unwrap_or(Wire::flag(false));
        m.wire(&format!("count_row_{row}"), &concat(columns.iter().map(bit)))
    });
    first + second
}

/// Returns the sum of bits of which those in column i are worth 2^i. Its top bit is set for any sum
/// that is too large for the columns.
pub(crate) fn sum_of_columns(m: &mut Module, columns: Vec<Vec<Wire>>) -> Wire {
    concat(in_layers(m, columns, Adders::FullAndHalf).into_iter().map(any))
}

/// The adders that reduce the columns.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Adders {
    /// They leave up to two bits in each column.
    Full,
    /// They leave one.
    FullAndHalf,
}

/// Returns the columns once these adders can reduce them no further. Each layer gets a name.
fn in_layers(m: &mut Module, mut columns: Vec<Vec<Wire>>, adders: Adders) -> Vec<Vec<Wire>> {
    let (mut layer, height) = (0, if adders == Adders::Full { 2 } else { 1 });
    while columns.iter().any(|column| column.len() > height) {
        (columns, layer) = (reduce(&columns, adders), layer + 1);
        let mut named =
            m.wire(&format!("count_layer_{layer}"), &concat(columns.concat())).split().into_iter();
        columns
            .iter_mut()
            .flatten()
            .for_each(|bit| *bit = named.next().expect("each has its name"));
    }
    columns
}

/// Returns the columns after one layer of adders.
fn reduce(columns: &[Vec<Wire>], adders: Adders) -> Vec<Vec<Wire>> {
    let mut next = vec![Vec::new(); columns.len()];
    for (place, column) in columns.iter().enumerate() {
        if place + 1 == columns.len() {
            // Nothing is carried out of the top column.
            next[place].extend(column.chunks(4).map(|four| any(four.to_vec())));
            continue;
        }
        for bits in column.chunks(3) {
            let carry = match bits {
                [a, b, c] => (a & b) | (c & (a | b)),
                [a, b] if column.len() == 2 && adders == Adders::FullAndHalf => a & b,
                _ => {
                    next[place].extend_from_slice(bits);
                    continue;
                }
            };
            next[place].push(parity(bits.to_vec()));
            next[place + 1].push(carry);
        }
    }
    next
}

#[test]
fn every_count_up_to_seven_comes_out() {
    let (module, stages) = count_ones(13, 3);
    let mut rig = crate::testing::Rig::new(&module);
    for bits in qrfec_codec::bits::Patterns::new(13, 7) {
        rig.run(stages + 1, &[("advance", 1), ("bits", bits)]);
        assert_eq!(rig.get("count"), u64::from(bits.count_ones()));
    }
}
