//! Prints a row of the table in `src/trap/schedule.rs`.
//!
//! ```sh
//! cargo run --release -p qrfec-codec --example search_schedule -- LENGTH ANCHORS [free]
//! ```

use qrfec_codec::Code;
use qrfec_codec::plan::Schedule;
use qrfec_codec::search::search_schedule;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [length, anchors, rest @ ..] = &arguments[..] else {
        return Err("usage: search_schedule LENGTH ANCHORS [free]".into());
    };
    let code: Code = length.parse()?;
    let found = search_schedule(code.cyclic(), anchors.parse()?, rest == ["free"], code.t() > 7);
    let Schedule { multiplier, passes, anchors, free } =
        found.ok_or("no such schedule is complete")?;
    println!("({length}, {multiplier}, {passes}, &{anchors:?}, {free}),");
    Ok(())
}
