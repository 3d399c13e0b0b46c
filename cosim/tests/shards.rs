//! The parts of a long run.

use qrfec_cosim::{ReferenceModel, Shard, Stimulus, Sweep};

#[test]
fn shards_hold_the_very_words_of_the_whole_sweep() {
    let code = "23".parse().unwrap();
    let reference = ReferenceModel::decoder(&code);
    for sweep in [Sweep::Correctable, Sweep::Random { words: 2048, weight: None }] {
        let words = |shard: Shard| {
            Stimulus::part_of(sweep, shard.of(2048))
                .seed(9)
                .preview(2048, &reference)
                .unwrap()
                .inputs
        };
        assert_eq!(
            (1..=7).flat_map(|i| words(format!("{i}/7").parse().unwrap())).collect::<Vec<_>>(),
            words(Shard::WHOLE)
        );
    }
}
