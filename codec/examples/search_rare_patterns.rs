//! Prints `tests/data/rare_patterns.txt`.

use qrfec_codec::plan::IndexSets;
use qrfec_codec::search::find_rare_patterns;
use qrfec_codec::{Code, Error};

fn main() -> Result<(), Error> {
    println!("# Made by `cargo run --release -p qrfec-codec --example search_rare_patterns`.");
    println!("# length, error pattern in hex, what is rare about it");
    for n in Code::lengths() {
        for (rarity, pattern) in find_rare_patterns(Code::new(n)?.cyclic(), IndexSets::stored(n)) {
            println!("{n} {pattern:x} {rarity}");
        }
    }
    Ok(())
}
