//! The architectures of decoder cores, and the one table that says what each of them builds.

use crate::engine::Decoding;
use crate::{Error, Parallel, algebraic, detector, kasami, lookup, soft, trap};
use qrfec_codec::bits::Patterns;
use qrfec_codec::plan::{Cover, Cyclic};
use qrfec_codec::{Code, SoftMethod};
use std::{fmt, str::FromStr};

/// How a decoder core works. All those of hard decisions give the same answer on every word.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Architecture {
    /// The gcd of the syndrome polynomial and x^n − 1.
    Euclid,
    /// The extended Euclidean algorithm, stopped early.
    Gao,
    /// Binary search in a ROM of all correctable patterns.
    Table,
    /// A ROM up to weight t − 1, and shift-search for weight t.
    Ltd,
    /// Permutation trapping: the smallest cores, and the fastest.
    Trap,
    /// A ROM that the syndrome addresses: the fewest logic cells for a word on every clock.
    Coset,
    /// For [soft values](crate::Core::soft) at length 7: maximum likelihood.
    Correlator,
    /// For soft values at lengths 17 and 23: Chase's second algorithm.
    Chase,
    /// For soft values from length 31 up: ordered statistics.
    Osd,
    /// Trapping with a ROM of covering polynomials: the best cores for the long codes.
    Kasami,
}

/// All that the crate knows of one architecture.
struct Row {
    architecture: Architecture,
    /// The name that `--arch` takes.
    name: &'static str,
    decoder: Decoder,
}

enum Decoder {
    /// A decoder of hard decisions.
    Hard {
        decoding: fn(&Cyclic, Parallel) -> Decoding<'_>,
        lengths: Lengths,
        /// Returns the degree of parallelism beyond which a user should hear that it gains nothing.
        parallel_limit: fn(&Cyclic) -> Option<ParallelLimit>,
    },
    /// A decoder of soft values, with the answers of the bit-true model of this method.
    Soft { method: SoftMethod, engine: soft::BuildEngine },
}

/// The lengths of the plain codes that a hard decoder serves.
enum Lengths {
    All,
    /// A longer code would need a ROM with too many entries.
    UpTo {
        max: usize,
        rom_entries: fn(&Code) -> String,
    },
    /// For a shorter code, this other architecture is the more efficient.
    From {
        min: usize,
        better: Architecture,
    },
}

/// The highest degree of parallelism that a core can use.
pub(crate) struct ParallelLimit {
    pub max: usize,
    /// Whether `--parallel full` is another core still, which takes a word on every clock.
    pub full_is_a_pipeline: bool,
}

/// A row for each architecture, in the order of the enum.
static ARCHITECTURES: [Row; 10] = [
    Row {
        architecture: Architecture::Euclid,
        name: "euclid",
        decoder: Decoder::Hard {
            decoding: |code, parallel| {
                algebraic::decoding(code, algebraic::Method::Euclid, parallel)
            },
            lengths: Lengths::All,
            parallel_limit: |_| None,
        },
    },
    Row {
        architecture: Architecture::Gao,
        name: "gao",
        decoder: Decoder::Hard {
            decoding: |code, parallel| algebraic::decoding(code, algebraic::Method::Gao, parallel),
            lengths: Lengths::All,
            parallel_limit: |_| None,
        },
    },
    Row {
        architecture: Architecture::Table,
        name: "table",
        decoder: Decoder::Hard {
            decoding: |code, parallel| lookup::decoding(code, lookup::Method::Table, parallel),
            lengths: Lengths::UpTo { max: 41, rom_entries: |code| patterns(code, 0) },
            parallel_limit: |_| None,
        },
    },
    Row {
        architecture: Architecture::Ltd,
        name: "ltd",
        decoder: Decoder::Hard {
            decoding: |code, parallel| lookup::decoding(code, lookup::Method::Ltd, parallel),
            lengths: Lengths::UpTo { max: 47, rom_entries: |code| patterns(code, 1) },
            parallel_limit: |_| None,
        },
    },
    Row {
        architecture: Architecture::Trap,
        name: "trap",
        decoder: Decoder::Hard {
            decoding: trap::decoding,
            lengths: Lengths::All,
            parallel_limit: |code| {
                let max = trap::max_windows_short_of_full(code)?;
                Some(ParallelLimit { max, full_is_a_pipeline: true })
            },
        },
    },
    Row {
        architecture: Architecture::Coset,
        name: "coset",
        decoder: Decoder::Hard {
            decoding: |code, _| lookup::coset::decoding(code),
            lengths: Lengths::UpTo {
                max: 31,
                rom_entries: |code| format!("2^{}", code.cyclic().r),
            },
            parallel_limit: |_| None,
        },
    },
    Row {
        architecture: Architecture::Correlator,
        name: "correlator",
        decoder: Decoder::Soft {
            method: SoftMethod::Correlation,
            engine: soft::correlator::engine,
        },
    },
    Row {
        architecture: Architecture::Chase,
        name: "chase",
        decoder: Decoder::Soft { method: SoftMethod::Chase, engine: soft::chase::engine },
    },
    Row {
        architecture: Architecture::Osd,
        name: "osd",
        decoder: Decoder::Soft {
            method: SoftMethod::OrderedStatistics,
            engine: soft::ordered::engine,
        },
    },
    Row {
        architecture: Architecture::Kasami,
        name: "kasami",
        decoder: Decoder::Hard {
            decoding: kasami::decoding,
            lengths: Lengths::From { min: Cover::SHORTEST, better: Architecture::Trap },
            parallel_limit: |_| {
                Some(ParallelLimit { max: kasami::MAX_WINDOWS, full_is_a_pipeline: false })
            },
        },
    },
];

/// Returns the number of error patterns whose weight stays this far below what the code can correct.
fn patterns(code: &Code, below: usize) -> String {
    Patterns::total(code.plain_length(), (code.d() - 1) / 2 - below).to_string()
}

impl Architecture {
    /// Returns every architecture for hard decisions.
    pub fn all() -> impl Iterator<Item = Self> {
        let hard = ARCHITECTURES.iter().filter(|row| matches!(row.decoder, Decoder::Hard { .. }));
        hard.map(|row| row.architecture)
    }

    /// Returns whether [`Core::new`](crate::Core::new) accepts this architecture for the code.
    pub fn serves(self, code: &Code) -> bool {
        let Decoder::Hard { lengths, .. } = &self.row().decoder else { return false };
        match *lengths {
            Lengths::All => true,
            Lengths::UpTo { max, .. } => code.plain_length() <= max,
            Lengths::From { min, .. } => code.plain_length() >= min,
        }
    }

    /// Describes the hard decoder of the plain code, or says why this architecture has none.
    pub(crate) fn decoding(self, code: &Code, parallel: Parallel) -> Result<Decoding<'_>, Error> {
        let refuse = |reason| Err(Error::Unsupported(format!("the {self} core {reason}")));
        let Decoder::Hard { decoding, lengths, .. } = &self.row().decoder else {
            return refuse("takes soft values; pass --soft-bits, such as 4".to_owned());
        };
        let n = code.plain_length();
        match *lengths {
            Lengths::UpTo { max, rom_entries } if n > max => {
                let others = Self::all().filter(|other| other.serves(code));
                refuse(format!(
                    "stops at length {max}: for length {n} its ROM would hold {} entries; use {}",
                    rom_entries(code),
                    Vec::from_iter(others.map(|other| other.row().name)).join(" or ")
                ))
            }
            Lengths::From { min, better } if n < min => refuse(format!(
                "starts at length {min}: for length {n}, {better} gives more words a second for each \
                 logic cell; use {better}"
            )),
            _ if code.cyclic().t == 0 => Ok(detector::decoding(code.cyclic())),
            _ => Ok(decoding(code.cyclic(), parallel)),
        }
    }

    /// Returns the architecture that has the answers of a soft method, and what builds its engine.
    pub(crate) fn for_soft_method(method: SoftMethod) -> Result<(Self, soft::BuildEngine), Error> {
        find_soft_method(&ARCHITECTURES, method)
    }

    pub(crate) fn parallel_limit(self, code: &Cyclic) -> Option<ParallelLimit> {
        match self.row().decoder {
            Decoder::Hard { parallel_limit, .. } if code.t > 0 => parallel_limit(code),
            Decoder::Hard { .. } | Decoder::Soft { .. } => None,
        }
    }

    fn row(self) -> &'static Row {
        &ARCHITECTURES[self as usize]
    }
}

/// The codec may gain a method before this crate has its core, so a method without a row is an error.
fn find_soft_method(
    rows: &[Row],
    wanted: SoftMethod,
) -> Result<(Architecture, soft::BuildEngine), Error> {
    let found = rows.iter().find_map(|row| match row.decoder {
        Decoder::Soft { method, engine } => {
            (method == wanted).then_some((row.architecture, engine))
        }
        Decoder::Hard { .. } => None,
    });
    found.ok_or_else(|| {
        Error::Unsupported(format!(
            "there is no core for the soft method {wanted:?}; decode these values in software"
        ))
    })
}

impl FromStr for Architecture {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let row = ARCHITECTURES.iter().find(|row| row.name.eq_ignore_ascii_case(name));
        row.map(|row| row.architecture).ok_or_else(|| Error::UnknownArchitecture(name.to_owned()))
    }
}

impl fmt::Display for Architecture {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.row().name)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_rows_are_in_the_order_of_the_enum() {
        for (place, row) in ARCHITECTURES.iter().enumerate() {
            assert_eq!(row.architecture as usize, place, "{}", row.name);
        }
    }

    #[test]
    fn every_soft_method_has_a_row_of_its_own() {
        let names = SoftMethod::all().map(|method| {
            let (architecture, _) = Architecture::for_soft_method(method).unwrap();
            architecture.row().name
        });
        assert_eq!(Vec::from_iter(names), ["correlator", "chase", "osd"]);
    }

    #[test]
    fn a_soft_method_without_a_row_is_refused() {
        let without_osd = &ARCHITECTURES[..Architecture::Osd as usize];
        let error = find_soft_method(without_osd, SoftMethod::OrderedStatistics).unwrap_err();
        assert!(error.to_string().contains("no core for the soft method OrderedStatistics"));
    }
}
