//! What goes into a transmitter or a receiver from one reset to the next, and what must come out.

use crate::{Error, Transfer};
use qrfec_codec::frame::{FoundFrame, FrameFormat, FrameReceiver, Payload};
use qrfec_codec::{QuantizedDecoder, Word};
use qrfec_hdl::{Core, Link, Pace};

/// `m_axis_tuser` has room for no higher count.
const MAX_COUNT: usize = 127;

/// A transfer that must come out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct DueTransfer {
    /// What it must carry.
    pub transfer: Transfer,
    /// The number of inputs that must have gone in before it.
    pub after: usize,
}

/// The transfers of a top from a reset on.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Script {
    /// The bytes or the symbols that go in.
    pub inputs: Vec<u8>,
    /// The number of bits that each of them has.
    pub input_bits: usize,
    /// Whether the bits above those are zero. Otherwise they carry noise.
    pub has_zero_spare_bits: bool,
    /// The transfers that must come out.
    pub outputs: Vec<DueTransfer>,
    /// For each frame that must be dropped, the number of inputs before that.
    pub drops: Vec<usize>,
    /// The frames that the software finds in a receiver's inputs.
    pub found: Vec<FoundFrame>,
    /// The most cycles in a row in which the top may keep both its source and its sink waiting.
    pub patience: u64,
    /// The cycles after which a reset cuts the script short, if one does.
    pub reset_after: Option<u64>,
}

impl Script {
    /// Returns the script of a transmitter that gets these payloads.
    pub fn of_transmitter(format: &FrameFormat, payloads: &[Vec<u8>]) -> Result<Self, Error> {
        let mut outputs = Vec::new();
        for (index, payload) in payloads.iter().enumerate() {
            let (bits, after) = (format.encode(payload)?, (index + 1) * payload.len());
            outputs.extend(packet(&bits, 0, after));
        }
        // A payload is sealed bit by bit, and each word is stored bit by bit.
        let patience = 4 * format.length() as u64;
        Ok(Self { inputs: payloads.concat(), input_bits: 8, outputs, patience, ..Self::default() })
    }
}

fn packet(data: &[u8], status: u8, after: usize) -> impl Iterator<Item = DueTransfer> {
    data.iter().enumerate().map(move |(place, &value)| DueTransfer {
        transfer: Transfer { data: value.into(), status, is_last: place + 1 == data.len() },
        after,
    })
}

/// The software that gives a receiver's answers.
#[derive(Clone)]
pub struct ReceiverModel {
    software: FrameReceiver,
    soft: Option<QuantizedDecoder>,
    pace: Pace,
}

impl ReceiverModel {
    /// Returns the model of the receiver of `link`, which is a part of `core`.
    pub fn new(core: &Core, link: &Link) -> Result<Self, Error> {
        let software = match core.bit_true_model() {
            Some(model) => {
                FrameReceiver::soft(link.format(), Some(model.bits()), model.options(), None)?
            }
            None => FrameReceiver::hard(link.format()),
        };
        Ok(Self { software, soft: core.bit_true_model().cloned(), pace: link.pace() })
    }

    /// Returns the format of its frames.
    pub fn format(&self) -> &FrameFormat {
        self.software.format()
    }

    /// Returns the samples of a channel as the receiver takes them. For soft values they are multiplied
    /// by `scale`, which by default makes ±1 a clean symbol. Otherwise only their signs are kept.
    pub fn rounded(&self, samples: &[f32], scale: Option<f32>) -> Vec<i8> {
        match &self.soft {
            Some(model) => {
                model.quantize(samples, scale.unwrap_or(model.clean_magnitude())).collect()
            }
            None => samples.iter().map(|&sample| if sample < 0.0 { -1 } else { 1 }).collect(),
        }
    }

    /// Returns the script of a receiver that gets these [rounded](Self::rounded) values.
    pub fn script(&self, values: &[i8]) -> Script {
        let (format, Pace { cycles_per_frame, buffered_symbols, .. }) = (self.format(), self.pace);
        let found =
            self.software.clone().push(&Vec::from_iter(values.iter().copied().map(f32::from)));
        let (mut outputs, mut drops) = (Vec::new(), Vec::new());
        for FoundFrame { position, payload, .. } in &found {
            let after = *position as usize + format.length();
            match payload {
                Some(Payload { bytes, corrected }) => {
                    outputs.extend(packet(bytes, 2 * MAX_COUNT.min(*corrected) as u8, after));
                }
                None => drops.push(after),
            }
        }
        // A sync word that overlaps a good frame takes its time, and shows at no port.
        let windows = values.iter().scan(0, |window, &value| {
            *window = *window << 1 | Word::from(value < 0);
            Some(*window)
        });
        let unseen =
            windows.filter_map(|window| format.sync().polarity_of(window)).count() - found.len();
        let input_bits = self.soft.as_ref().map_or(1, QuantizedDecoder::bits);
        let input = |&value: &i8| if input_bits == 1 { u8::from(value < 0) } else { value as u8 };
        Script {
            inputs: values.iter().map(|value| input(value) & u8::MAX >> (8 - input_bits)).collect(),
            patience: (unseen as u64 + 1) * cycles_per_frame + 2 * buffered_symbols,
            reset_after: None,
            input_bits,
            has_zero_spare_bits: false,
            outputs,
            drops,
            found,
        }
    }
}
