//! rust-hdl has no syntax for clocked logic: its registers and memories are Verilog text. These
//! are the forms of that text which the simulator knows.

use super::literal;

pub(super) enum Primitive {
    Register {
        is_zeroed: bool,
    },
    Rom(Vec<u64>),
    /// A RAM of this many words.
    Ram(usize),
}

/// ROMs are held whole, so their addresses must stay reasonable.
const MAX_WORDS: u64 = 1 << 28;
/// Each lane has a RAM of its own.
const MAX_RAM_WORDS: u64 = 1 << 16;

pub(super) fn recognize(text: &str) -> Result<Primitive, String> {
    let unknown = || "hand-written Verilog other than a DFF or a SyncROM".to_owned();
    let (setup, clocked) = text.split_once("always").ok_or_else(unknown)?;
    let words = clocked.split_whitespace().filter(|word| !["begin", "end"].contains(word));
    match &words.collect::<String>().replace("clock", "clk")[..] {
        "@(posedgeclk)q<=d;" => {
            let power_up =
                setup.split_once("q = ").and_then(|(_, rest)| number(rest.split(';').next()?));
            if power_up.unwrap_or(0) == 0 {
                Ok(Primitive::Register { is_zeroed: power_up.is_some() })
            } else {
                Err("a register that powers up nonzero".into())
            }
        }
        "@(posedgeclk)data<=mem[address];" | "@(posedgeclk)if(enable)data<=mem[address];" => {
            rom_contents(setup)
                .map(Primitive::Rom)
                .ok_or_else(|| "a ROM too large or too wide".into())
        }
        "@(posedgeclk)if(write_enable)mem[write_address]<=write_data;if(enable)data<=mem[address];" =>
        {
            let last =
                setup.split_once("mem [0:").and_then(|(_, rest)| number(rest.split(']').next()?));
            let last = last.filter(|&last| last < MAX_RAM_WORDS && !setup.contains("initial"));
            last.map(|last| Primitive::Ram(last as usize + 1))
                .ok_or_else(|| "a RAM too large, or with contents".into())
        }
        _ => Err(unknown()),
    }
}

fn number(text: &str) -> Option<u64> {
    literal::value(&literal::parse(text.trim())?)
}

/// Reads the assignments `mem[address] = value;`.
fn rom_contents(setup: &str) -> Option<Vec<u64>> {
    let mut contents = Vec::new();
    for assignment in setup.split("mem[").skip(1) {
        let (address, value) = assignment.split(';').next()?.split_once("] =")?;
        let address = number(address).filter(|&address| address < MAX_WORDS)? as usize;
        contents.resize(contents.len().max(address + 1), 0);
        contents[address] = number(value)?;
    }
    Some(contents)
}
