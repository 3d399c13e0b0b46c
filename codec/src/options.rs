//! A code as text that gives the same code again.

use crate::presets::{PRESETS, Preset};
use crate::{Code, Word};

impl Code {
    /// Returns whether the generator matrix is also the parity-check matrix of a larger QR code. An
    /// extended code that is shortened by one bit is the dual of the plain code.
    pub fn is_dual_of_a_larger_code(&self) -> bool {
        self.n() == 2 * self.k() + 1
    }

    /// Returns the options of the `qrfec` command that select this code. They need no file.
    pub fn options(&self) -> String {
        let (rows, n) = (self.matrix(), self.n());
        let mut named = PRESETS.iter().filter_map(|(name, preset)| match *preset {
            Preset::Layout(length, known, mask) if length == n && known == rows => {
                Some((*name, mask))
            }
            _ => None,
        });
        let named = named.rfind(|&(_, mask)| mask == 0 || mask == self.mask());
        let hex = |word: Word| format!("{word:00$x}", n.div_ceil(4));
        let mut options = match named {
            Some((name, _)) => format!("--code {name}"),
            None if !self.has_layout() => format!("--code {}", self.plain_length()),
            None => {
                // Hex rows show their length only by their highest one, and must not look like bits.
                let is_clear = rows.iter().any(|row| row >> (n - 1) == 1)
                    && rows.iter().any(|&row| hex(row).contains(|digit| digit > '1'));
                let spell = |&row: &Word| if is_clear { hex(row) } else { format!("{row:0n$b}") };
                let flag = if self.is_dual_of_a_larger_code() { " --matrix-as-is" } else { "" };
                format!("--matrix {}{flag}", rows.iter().map(spell).collect::<Vec<_>>().join(","))
            }
        };
        if named.is_none() && !self.has_layout() {
            if self.generator() != self.generators()[0] {
                options += &format!(" --generator {:#x}", self.generator());
            }
            if self.is_extended() {
                options += " --extended";
            }
            if self.shortening() > 0 {
                options += &format!(" --shorten {}", self.shortening());
            }
        }
        match self.mask() ^ named.map_or(0, |(_, mask)| mask) {
            0 => {}
            mask => options += &format!(" --mask {}", hex(mask)),
        }
        options + &self.max_errors().map_or(String::new(), |most| format!(" --max-errors {most}"))
    }
}
