//! Prints `src/index_sets.txt`.

use qrfec_codec::search::search_index_sets;
use qrfec_codec::{Code, Error};

fn main() -> Result<(), Error> {
    println!("# Made by `cargo run --release -p qrfec-codec --example search_index_sets`.");
    println!("# length, errors, index of the unknown syndrome or `test`, I, J");
    for n in Code::lengths() {
        print!("{}", search_index_sets(Code::new(n)?.cyclic()));
    }
    Ok(())
}
