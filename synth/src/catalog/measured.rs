//! The measured cores, as `make bench ONLY=catalog` stores them in `cores.csv`.

use super::budget::{Candidate, Figures};
use std::fmt;

/// A decoder on an iCE40 HX8K, at the median of three placer seeds.
#[derive(Clone, Debug, PartialEq)]
pub struct MeasuredCore {
    /// The options of `qrfec generate` that select it.
    pub options: String,
    /// The bits of a word.
    pub n: u64,
    /// The bits of a message.
    pub k: u64,
    /// The minimum distance of the code.
    pub d: u64,
    /// The logic cells that the core takes.
    pub logic_cells: u64,
    /// The block RAMs that the core takes, of 4 Kbit each.
    pub brams: u64,
    /// The most cycles from one word to the next.
    pub cycles_per_word: u64,
    /// The highest clock rate of the placed core.
    pub fmax_mhz: f64,
    /// The bits of each value, if it takes soft values.
    pub soft_bits: Option<u64>,
    /// The Eb/N0 at which it has the word error rate [`WORD_ERROR_RATE`].
    pub ebn0_db: f64,
    /// The mean cycles from one word to the next at that Eb/N0, if they depend on the signal.
    pub mean_cycles: Option<u64>,
    /// If it is a shortened core that was not measured, the options of the unshortened one.
    pub estimated_from: Option<String>,
}

/// Cores are compared by the signal that they need for this word error rate.
pub const WORD_ERROR_RATE: f64 = 1e-4;

/// The first line of `cores.csv`.
pub const HEADER: &str =
    "options,n,k,d,logic_cells,brams,cycles_per_word,fmax_mhz,soft_bits,ebn0_db,mean_cycles";

/// Returns every measured core.
pub fn cores() -> Vec<MeasuredCore> {
    let rows = include_str!("cores.csv").lines().skip(1);
    rows.map(|row| MeasuredCore::parse(row).expect("the tests read the whole table")).collect()
}

impl MeasuredCore {
    fn parse(row: &str) -> Option<Self> {
        let mut fields = row.split(',');
        Some(Self {
            options: fields.next()?.into(),
            n: fields.next()?.parse().ok()?,
            k: fields.next()?.parse().ok()?,
            d: fields.next()?.parse().ok()?,
            logic_cells: fields.next()?.parse().ok()?,
            brams: fields.next()?.parse().ok()?,
            cycles_per_word: fields.next()?.parse().ok()?,
            fmax_mhz: fields.next()?.parse().ok()?,
            soft_bits: fields.next()?.parse().ok(),
            ebn0_db: fields.next()?.parse().ok()?,
            mean_cycles: fields.next()?.parse().ok(),
            estimated_from: None,
        })
    }

    /// Returns the errors that the code corrects with hard decisions.
    pub fn t(&self) -> u64 {
        (self.d - 1) / 2
    }

    /// Returns the share of message bits in a word.
    pub fn rate(&self) -> f64 {
        self.k as f64 / self.n as f64
    }

    /// Returns the figures that are estimates, by their names in JSON. Shortening leaves the cycles of a
    /// hard core as they are, and its Eb/N0 is calculated.
    pub fn estimated(&self) -> Vec<&'static str> {
        let hard = ["logic_cells", "brams", "fmax_mhz", "mbit_per_second"];
        match (&self.estimated_from, self.soft_bits) {
            (None, _) => Vec::new(),
            (Some(_), None) => hard.into(),
            (Some(_), Some(_)) => [&hard[..], &["cycles_per_word", "ebn0_db"]].concat(),
        }
    }

    /// Returns the Mbit/s of messages at this clock rate. That is the mean for a core that has
    /// [one](Self::mean_cycles), and else the rate on the slowest words.
    pub fn mbit_per_second(&self, megahertz: f64) -> f64 {
        megahertz * self.k as f64 / self.mean_cycles.unwrap_or(self.cycles_per_word) as f64
    }

    /// Returns the Mbit/s of messages at this clock rate, on the slowest words.
    pub fn worst_mbit_per_second(&self, megahertz: f64) -> f64 {
        megahertz * self.k as f64 / self.cycles_per_word as f64
    }
}

impl Candidate for MeasuredCore {
    fn figures(&self) -> Figures {
        let &Self { n, k, d, ebn0_db, logic_cells, brams, fmax_mhz, cycles_per_word, .. } = self;
        let (bits_per_cycle, symbols_per_cycle) =
            (self.mbit_per_second(1.0), n as f64 / cycles_per_word as f64);
        Figures {
            code: (n, k, d),
            ebn0_db,
            logic_cells,
            brams,
            fmax_mhz,
            bits_per_cycle,
            symbols_per_cycle,
        }
    }
}

/// A core prints as its row under [`HEADER`].
impl fmt::Display for MeasuredCore {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { options, n, k, d, logic_cells, brams, cycles_per_word, fmax_mhz, .. } = self;
        write!(f, "{options},{n},{k},{d},{logic_cells},{brams},{cycles_per_word},{fmax_mhz:.2},")?;
        self.soft_bits.iter().try_for_each(|bits| write!(f, "{bits}"))?;
        write!(f, ",{:.1},", self.ebn0_db)?;
        self.mean_cycles.iter().try_for_each(|cycles| write!(f, "{cycles}"))
    }
}
