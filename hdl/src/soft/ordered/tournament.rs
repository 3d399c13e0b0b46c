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
                 rows, the lower wins. A name ends in the round and the pair.";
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
        let play = |(pair, both): (usize, &[Entrant])| {
            let (lower, upper) = (&both[0], &both[both.len() - 1]);
            let name = |what: &str| format!("{what}_{round}_{pair}");
            let upper_wins = match both.len() {
                1 => Wire::flag(false),
                _ => {
                    let is_stronger = lower.weight.less_in_gates(&upper.weight);
                    takes_part(2 * pair + 1) & (!takes_part(2 * pair) | is_stronger)
                }
            };
            let upper_wins = m.wire(&name("upper_wins"), &upper_wins);
            let weight = mux(&upper_wins, &upper.weight, &lower.weight.when(&takes_part(2 * pair)));
            let [of_upper, of_lower] =
                [(upper, true), (lower, false)].map(|(entrant, is_upper)| {
                    concat(entrant.number.iter().cloned().chain([Wire::flag(is_upper)]))
                });
            let number = mux(&upper_wins, &of_upper, &of_lower);
            Entrant {
                weight: m.stage(&name("weight"), &weight, &Wire::flag(true)),
                number: m.stage(&name("number"), &number, &Wire::flag(true)).split(),
            }
        };
        entrants = entrants.chunks(2).enumerate().map(play).collect();
    }
    m.output("row", &concat(entrants[0].number.clone()));
    m.output("weight", &entrants[0].weight);
    m.describe(&[("candidates", "the rows that take part"), ("weights", "that of row 0 lowest")]);
    (m.finish(), round)
}
