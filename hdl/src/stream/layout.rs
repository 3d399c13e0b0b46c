//! What lies between a code's words and those of its plain code: the mask, the order of the bits,
//! and the map of the message. In our own order, all of it is a few slices.

use qrfec_circuit::{Module, Wire, concat, parity};
use qrfec_codec::bits::from_positions;
use qrfec_codec::plan::Wiring;
use qrfec_codec::{Code, Word};

/// Returns the code's name for the header of a module.
pub(crate) fn title(code: &Code) -> String {
    let kind = if code.has_layout() {
        "in the layout of the command below".to_owned()
    } else {
        format!("with generator {:#x}", code.generator())
    };
    let mask = Some(code.mask()).filter(|&mask| mask != 0);
    let mask = mask.map(|mask| format!(", XORed with {mask:#x}")).unwrap_or_default();
    format!("the {code} quadratic residue code {kind}{mask}")
}

/// Returns `word` with the code's mask XORed onto it.
fn masked(m: &mut Module, code: &Code, name: &str, word: Wire) -> Wire {
    match code.mask() {
        0 => word,
        mask => m.wire(name, &(word ^ Wire::constant(code.n(), mask))),
    }
}

/// Returns the codeword of a message.
pub(crate) fn codeword(m: &mut Module, code: &Code, message: &Wire) -> Wire {
    let (wiring, rows) = (Wiring::of(code), code.matrix());
    let row = |bit: usize| rows[code.k() - 1 - bit];
    let copy_of = |position: usize| {
        let mut taps = (0..code.k()).filter(|&bit| row(bit) >> position & 1 == 1);
        taps.next().filter(|&bit| taps.next().is_none() && wiring.carrier(bit) == Some(position))
    };
    let sums: Vec<usize> = (0..code.n()).filter(|&position| copy_of(position).is_none()).collect();
    let column = |bit| from_positions((0..sums.len()).filter(|&i| row(bit) >> sums[i] & 1 == 1));
    let mut parity = m.wire("parity", &message.linear_map(sums.len(), column)).split().into_iter();
    let bit = |position| copy_of(position).map(|bit| message.bit(bit)).or_else(|| parity.next());
    let word = concat((0..code.n()).filter_map(bit));
    let word = if code.mask() == 0 { word } else { m.wire("before_mask", &word) };
    masked(m, code, "masked", word)
}

/// Returns the message of a codeword.
pub(crate) fn message_of(m: &mut Module, code: &Code, codeword: &Wire) -> Wire {
    Layout::new(m, code, codeword).received_message()
}

/// A received word, and the ways into the plain code and back.
pub(super) struct Layout {
    wiring: Wiring,
    k: usize,
    /// The bits that the message is read from, but that are parity bits to the engine. Each comes
    /// with the parity check that ties it to the engine's message bits.
    strays: Vec<(usize, Word)>,
    /// The received word without the code's mask.
    pub word: Wire,
}

impl Layout {
    pub fn new(m: &mut Module, code: &Code, received: &Wire) -> Self {
        let word = masked(m, code, "unmasked", received.clone());
        let wiring = Wiring::of(code);
        let sources = &wiring.sources[code.cyclic().r..];
        let check = |stray: usize| {
            let reaches = |&bit: &usize| {
                (code.encode(wiring.corrected_message[bit]) ^ code.mask()) >> stray & 1 == 1
            };
            from_positions((0..sources.len()).filter(reaches).filter_map(|bit| sources[bit]))
                | 1 << stray
        };
        let is_stray =
            |&bit: &usize| wiring.received_message[bit] != 0 && !sources.contains(&Some(bit));
        let strays = (0..code.n()).filter(is_stray).map(|bit| (bit, check(bit))).collect();
        Self { wiring, k: code.k(), strays, word }
    }

    /// Returns the word that the engine decodes, with zeros for the bits that are not sent.
    pub fn plain_word(&self) -> Wire {
        let bit = |source: &Option<usize>| source.map_or(Wire::flag(false), |i| self.word.bit(i));
        concat(self.wiring.sources.iter().map(bit))
    }

    /// Returns an extended code's overall parity bit, which is the one that the plain word lacks.
    pub fn parity_bit(&self) -> Option<Wire> {
        self.wiring.overall_parity_bit().map(|bit| self.word.bit(bit))
    }

    /// Returns the message as it was received, with no correction.
    pub fn received_message(&self) -> Wire {
        self.word.linear_map(self.k, |bit| self.wiring.received_message[bit])
    }

    /// Returns the code's message, given the plain code's.
    pub fn message(&self, plain: &Wire) -> Wire {
        plain.linear_map(self.k, |bit| self.wiring.corrected_message[bit])
    }

    /// Returns whether the message is read from just the bits that the engine corrects.
    pub fn is_aligned(&self) -> bool {
        self.strays.is_empty()
    }

    /// Returns for each stray bit whether it differs from what the plain code's message bits imply.
    pub fn disagreement(&self) -> Option<Wire> {
        let strays = self
            .strays
            .iter()
            .map(|&(_, check)| (&self.word & Wire::constant(self.word.width, check)).parity());
        (!self.is_aligned()).then(|| concat(strays))
    }

    /// Returns the error in the received message. A stray bit is wrong where the errors in the
    /// plain message do not explain its disagreement.
    pub fn message_error(
        &self,
        m: &mut Module,
        plain_error: &Wire,
        disagreement: Option<Wire>,
    ) -> Wire {
        let adds = |stray: usize| self.wiring.received_message[self.strays[stray].0];
        let of_strays = disagreement.map(|bits| bits.linear_map(self.k, adds));
        let parts =
            [("in_plain_bits", Some(self.message(plain_error))), ("in_stray_bits", of_strays)];
        let named =
            |(name, part): (&str, Option<Wire>)| Some(m.named(&format!("error_{name}"), &part?));
        parity(parts.into_iter().filter_map(named))
    }

    /// Returns the bits of a plain message that are not sent, if there are any.
    pub fn unsent(&self, plain: &Wire) -> Option<Wire> {
        let unsent = (0..plain.width).filter(|&bit| self.wiring.corrected_message[bit] == 0);
        (plain.width > self.k).then(|| concat(unsent.map(|bit| plain.bit(bit))))
    }
}
