//! Which bits of a result count, and how a result is spelled in a report.

use super::{ReferenceModel, Side, Transfer};
use qrfec_codec::bits::{hex, mask};

/// A result on a design's ports. In `undefined`, a one marks a bit that is neither 0 nor 1.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Observed {
    pub value: Transfer,
    pub undefined: Transfer,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Comparison {
    pub data_bits: usize,
    /// The bits of a status that the design has ports for.
    pub status_mask: u8,
    pub has_last: bool,
    /// Whether the data and the count of an uncorrectable word are compared too, beside its flag.
    pub is_strict: bool,
}

impl Comparison {
    #[inline(always)]
    pub fn accepts(self, expected: Transfer, Observed { value, undefined }: Observed) -> bool {
        let data = ((value.data ^ expected.data) | undefined.data) & mask(self.data_bits);
        let status = ((value.status ^ expected.status) | undefined.status) & self.status_mask;
        let is_last_right =
            !self.has_last || value.is_last == expected.is_last && !undefined.is_last;
        let is_flag_enough = !self.is_strict && expected.status == 1;
        is_last_right && if is_flag_enough { status & 1 == 0 } else { data == 0 && status == 0 }
    }

    /// Returns whether any bit of this result is compared. Without a flag, none of an uncorrectable word is.
    #[inline(always)]
    pub fn covers(self, expected: Transfer) -> bool {
        self.covers_all() || expected.status != 1
    }

    #[inline(always)]
    pub fn covers_all(self) -> bool {
        self.is_strict || self.status_mask & 1 == 1
    }

    /// Returns the lines of a report on a result that the design shows, or that it does not.
    pub fn describe(
        self,
        model: &ReferenceModel,
        expected: Transfer,
        observed: Option<Observed>,
    ) -> [(&'static str, String); 2] {
        let expected = Observed { value: expected, ..Observed::default() };
        let differs = |shown: Observed| {
            shown.value.is_last != expected.value.is_last || shown.undefined.is_last
        };
        let with_last = self.has_last && observed.is_some_and(differs);
        let [_, stream] = model.streams();
        let part = if stream.is_narrow() { ", in one transfer" } else { "" };
        let spell =
            |result| self.spell(model.side(), stream.transfer_bits, result, with_last) + part;
        [("hardware", observed.map_or("no answer".into(), spell)), ("reference", spell(expected))]
    }

    /// Returns the result of a whole word, as `decode` prints it.
    pub fn spell_word(self, model: &ReferenceModel, value: Transfer) -> String {
        self.spell(
            model.side(),
            model.streams()[1].word_bits,
            Observed { value, ..Observed::default() },
            false,
        )
    }

    /// Spells `bits` bits of a result's data, and its status. An undefined digit is an x.
    pub fn spell(self, side: Side, bits: usize, result: Observed, with_last: bool) -> String {
        let Observed { value, undefined } = result;
        // A wrong spare bit shows as more digits.
        let shown = mask(bits.max(self.data_bits));
        let [digits, undefined_digits] =
            [value, undefined].map(|part| hex(part.data & shown, bits));
        let undefined_digits = format!("{undefined_digits:0>0$}", digits.len());
        let digits = digits.chars().zip(undefined_digits.chars());
        let data: String =
            digits.map(|(digit, mark)| if mark == '0' { digit } else { 'x' }).collect();
        let status = value.status & self.status_mask;
        let verdict = match status {
            _ if side == Side::Encoder || self.status_mask == 0 => String::new(),
            _ if undefined.status & self.status_mask != 0 => " with an undefined status".into(),
            1 => " uncorrectable".into(),
            _ if self.status_mask == 1 => " correctable".into(),
            _ if status % 2 == 1 => format!(" uncorrectable, yet with a count of {}", status / 2),
            _ => format!(" {}", status / 2),
        };
        let last = if undefined.is_last { "x" } else { ["0", "1"][usize::from(value.is_last)] };
        let last = if with_last { format!(", tlast {last}") } else { String::new() };
        let note = if undefined.data & shown != 0 { ", where x is undefined" } else { "" };
        format!("{data}{verdict}{last}{note}")
    }
}
