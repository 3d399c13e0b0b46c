//! The transfers of a testbench, as lines of Verilog or VHDL.

use crate::syntax::literal;
use qrfec_codec::Word;
use qrfec_cosim::Transfer;
use qrfec_hdl::Language;

/// The lines of the transfers that go in, and of those that must come out.
pub(crate) struct Listing {
    language: Language,
    /// The widths of the widest data that goes in, and that comes out.
    bits: [usize; 2],
    has_last: bool,
    /// The title above the next line of each list.
    titles: [String; 2],
    /// Each line stands with the title above it, if it has one.
    lines: [Vec<(String, String)>; 2],
}

impl Listing {
    pub fn new(language: Language, bits: [usize; 2], has_last: bool) -> Self {
        Self { language, bits, has_last, titles: Default::default(), lines: Default::default() }
    }

    /// Puts a title above what comes next in both lists.
    pub fn title(&mut self, title: &str) {
        self.titles = [title, title].map(String::from);
    }

    pub fn input(&mut self, transfer: Transfer) {
        self.line(0, &[self.number(self.bits[0], transfer.data), self.last(transfer)]);
    }

    /// Adds a transfer that is due once so many have gone into its top.
    pub fn output(&mut self, transfer: Transfer, after: usize) {
        let (data, status) =
            (self.number(self.bits[1], transfer.data), self.number(8, transfer.status.into()));
        self.line(1, &[data, status, self.last(transfer), after.to_string()]);
    }

    /// Returns how many lines each list has.
    pub fn lengths(&self) -> [usize; 2] {
        self.lines.each_ref().map(Vec::len)
    }

    /// Returns the text of both lists.
    pub fn texts(&self) -> [String; 2] {
        let (comment, separator) =
            if self.language == Language::Vhdl { ("--", ",\n") } else { ("//", "\n") };
        let titled = |(title, line): &(String, String)| match title.is_empty() {
            true => line.clone(),
            false => format!("{comment} {title}\n{line}"),
        };
        self.lines.each_ref().map(|lines| Vec::from_iter(lines.iter().map(titled)).join(separator))
    }

    fn number(&self, width: usize, value: Word) -> String {
        literal(self.language, width, value)
    }

    fn last(&self, transfer: Transfer) -> String {
        self.number(1, Word::from(transfer.is_last && self.has_last))
    }

    fn line(&mut self, list: usize, fields: &[String]) {
        let text = match self.language {
            Language::Verilog => {
                format!("{}({});", ["input_is", "output_is"][list], fields.join(", "))
            }
            Language::Vhdl => format!("({})", fields.join(", ")),
        };
        self.lines[list].push((std::mem::take(&mut self.titles[list]), text));
    }
}
