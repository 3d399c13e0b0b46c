//! The words of a ROM or a RAM, and their form as Verilog inside rust-hdl's tree.

use super::name::literal;
use std::fmt::Write;

/// Part of a word of a ROM.
#[derive(Clone, Debug)]
pub struct Field {
    pub width: usize,
    pub value: usize,
    /// The constant that stands for the value, if one does.
    pub name: Option<String>,
}

/// A word of a ROM as its reader should see it.
#[derive(Clone, Debug)]
pub struct Listed {
    /// What begins with this word.
    pub heading: Option<String>,
    /// The highest first.
    pub fields: Vec<Field>,
    pub comment: String,
}

impl Listed {
    pub(super) fn value(&self) -> u64 {
        self.fields.iter().fold(0, |word, field| word << field.width | field.value as u64)
    }
}

/// When `enable` is set, the clock edge reads `address` into `data`. In a RAM, when `write_enable`
/// is, it also writes `write_data` to `write_address`; block RAMs differ in what a read of that word
/// then gives, so no design may use it.
#[derive(Clone, Debug)]
pub(super) struct Memory {
    pub width: usize,
    pub depth: usize,
    /// Empty for a RAM, which has no power-up value.
    pub contents: Vec<u64>,
    /// The same words with their meaning, if they have one.
    pub listing: Vec<Listed>,
}

impl Memory {
    pub fn is_ram(&self) -> bool {
        self.contents.is_empty()
    }

    /// rust-hdl has no syntax for clocked logic, so its own memories are Verilog text too.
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
