//! Finds the strongest of some rows.

use qrfec_circuit::{Module, Wire, concat, mux};

/// A row that is still in the tournament. Each round adds a bit above its `number`.
struct Entrant {
    weight: Wire,
    number: Vec<Wire>,
}

/// Builds the tournament, and returns it with its number of stages.
///
/// Of the rows that `candidates` selects, it gives the first `row` that has their greatest `weight`.
/// If that weight is zero, the row means nothing.
pub(super) fn tournament(rows: usize, magnitude_bits: usize) -> (Module, usize) {
    let about = "Finds the greatest weight among some rows, in a knockout with one round on each clock. Of two equal \
                 rows, the lower wins.";
    let mut m = Module::new("tournament", about);
    let (candidates, weights) =
        (m.input("candidates", rows), m.input("weights", rows * magnitude_bits));
    let weight_of = |row: usize| weights.bits(row * magnitude_bits..(row + 1) * magnitude_bits);
    let mut entrants =
        Vec::from_iter((0..rows).map(|row| Entrant { weight: weight_of(row), number: Vec::new() }));
    let mut round = 0;
    while entrants.len() > 1 {
        round += 1;
        // Only the first round has rows that do not take part. They lose, or else count as zero.
        let takes_part =
            |place: usize| if round == 1 { candidates.bit(place) } else { Wire::flag(true) };
        let upper_wins = |pair: usize| match entrants.get(2 * pair + 1) {
            Some(upper) => {
                let is_stronger = entrants[2 * pair].weight.less_in_gates(&upper.weight);
                takes_part(2 * pair + 1) & (!takes_part(2 * pair) | is_stronger)
            }
            None => Wire::flag(false),
        };
        let pairs = entrants.len().div_ceil(2);
        let upper_wins =
            m.wire(&format!("upper_wins_{round}"), &concat((0..pairs).map(upper_wins))).split();
        let winner = |(pair, both): (usize, &[Entrant])| {
            let (lower, upper, upper_wins) = (&both[0], &both[both.len() - 1], &upper_wins[pair]);
            let number = upper
                .number
                .iter()
                .zip(&lower.number)
                .map(|(upper, lower)| mux(upper_wins, upper, lower));
            let number = Vec::from_iter(number.chain([upper_wins.clone()]));
            let weight = mux(upper_wins, &upper.weight, &lower.weight.when(&takes_part(2 * pair)));
            (weight, concat(number))
        };
        let (weights, numbers): (Vec<Wire>, Vec<Wire>) =
            entrants.chunks(2).enumerate().map(winner).unzip();
        let [weights, numbers] =
            [("weights", weights), ("numbers", numbers)].map(|(name, values)| {
                let width = values[0].width;
                m.stage(&format!("{name}_{round}"), &concat(values), &Wire::flag(true))
                    .elements(width)
            });
        let winners = weights.into_iter().zip(numbers).rev();
        entrants =
            winners.map(|(weight, number)| Entrant { weight, number: number.split() }).collect();
    }
    m.output("row", &concat(entrants[0].number.clone()));
    m.output("weight", &entrants[0].weight);
    m.describe(&[("candidates", "the rows that take part"), ("weights", "that of row 0 lowest")]);
    (m.finish(), round)
}
