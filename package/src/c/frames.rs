//! What the templates of frames in C need.

use super::syntax::{elements, literal};
use minijinja::{Value, context};
use qrfec_codec::Word;
use qrfec_codec::bits::mask;
use qrfec_codec::frame::{FrameFormat, scrambler};

pub(super) fn values(format: &FrameFormat) -> Value {
    let (sync, crc) = (format.sync(), format.crc());
    let parts = |bits: Word| {
        let parts = (0..sync.length()).step_by(32).map(|low| bits >> low & mask(32));
        elements(&Vec::from_iter(parts), 32, 0)
    };
    // The CRC lies at the top of its 32-bit register.
    let aligned = |value: u32| literal((value << (32 - crc.bits())).into(), 32);
    let payload =
        Vec::from_iter((0..format.payload_bytes()).map(|index| (0x9d * (index + 1)) as u8));
    context! {
        sync_parts => parts(sync.bits()),
        sync_masks => parts(mask(sync.length())),
        crc_start => aligned(crc.start()),
        crc_taps => aligned(crc.polynomial()),
        crc_residue => aligned(crc.residue()),
        scrambler => packed(&Vec::from_iter(scrambler::sequence().take(scrambler::PERIOD))),
        test_payload => elements(&Vec::from_iter(payload.iter().copied().map(Word::from)), 8, 4),
        test_frame => packed(&format.encode(&payload).expect("the payload has the format's length")),
        test_bad_frame => packed(&format.with_wrong_crc(&payload, 0)),
    }
}

/// Returns bits as the bytes of an initializer, the first bit highest.
fn packed(bits: &[u8]) -> String {
    let byte = |eight: &[u8]| {
        eight.iter().fold(0, |byte, &bit| byte << 1 | Word::from(bit)) << (8 - eight.len())
    };
    elements(&Vec::from_iter(bits.chunks(8).map(byte)), 8, 4)
}
