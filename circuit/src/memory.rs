//! The words of a ROM or a RAM, and their form as Verilog inside rust-hdl's tree.

use crate::name::literal;
use std::fmt::Write;

/// One field of a [`ListedWord`].
#[derive(Clone, Debug)]
pub struct RomField {
    /// The number of its bits.
    pub width: usize,
    /// The number that it holds.
    pub value: usize,
    /// The name of a constant that is printed in place of the number, if there is one.
    pub name: Option<String>,
}

/// A word of a [listed ROM](crate::Module::listed_rom), with what its reader should know of it.
#[derive(Clone, Debug)]
pub struct ListedWord {
    /// A comment above the word, if a section of the ROM begins here.
    pub heading: Option<String>,
    /// The word's fields, the highest first.
    pub fields: Vec<RomField>,
    /// A comment beside the word.
    pub comment: String,
}

impl ListedWord {
    pub(crate) fn value(&self) -> u64 {
        self.fields.iter().fold(0, |word, field| word << field.width | field.value as u64)
    }
}

/// When `enable` is set, the clock edge reads `address` into `data`. In a RAM, when `write_enable`
/// is, it also writes `write_data` to `write_address`; block RAMs differ in what a read of that word
/// then gives, so no design may use it.
#[derive(Clone, Debug)]
pub(crate) struct Memory {
    pub width: usize,
    pub depth: usize,
    /// The words of a ROM. This is empty for a RAM, which has no power-up value.
    pub contents: Vec<u64>,
    /// The words of a listed ROM with their meaning. This is empty for any other memory.
    pub listing: Vec<ListedWord>,
}

impl Memory {
    pub fn is_ram(&self) -> bool {
        self.contents.is_empty()
    }

    /// Returns the memory as Verilog text. rust-hdl has no syntax for clocked logic, so its own
    /// memories are text too.
    pub fn primitive(&self) -> String {
        let mut text = format!("reg [{}:0] mem [0:{}];\n", self.width - 1, self.depth - 1);
        if self.is_ram() {
            return text
                + "always @(posedge clk) begin\n    if (write_enable) mem[write_address] <= write_data;\n    \
                   if (enable) data <= mem[address];\nend\n";
        }
        for (address, &word) in self.contents.iter().enumerate() {
            _ = writeln!(text, "initial mem[{address}] = {};", literal(self.width, word.into()));
        }
        text + "always @(posedge clk) if (enable) data <= mem[address];\n"
    }
}
