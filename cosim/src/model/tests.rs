//! The model against packets worked out by hand, from the standard's codewords.

use super::{Packet, ReferenceModel, Side};
use qrfec_codec::Word;
use qrfec_hdl::{Architecture, Core, Parallel, Shape, Width};

fn bytes(code: &str, side: Side, words: &[Word], cut_bits: usize) -> (Vec<Word>, Vec<(Word, u8)>) {
    let mut shape = Shape::default();
    (shape.channel_width, shape.message_width) = (Some(Width::Byte), Some(Width::Byte));
    let core =
        Core::shaped(&code.parse().unwrap(), Architecture::Trap, Parallel::ONE, shape).unwrap();
    let Packet { inputs, outputs } = ReferenceModel::of_core(&core, side)
        .packet(&Vec::from_iter(words.iter().map(|&word| word.into())), cut_bits);
    let outputs: Vec<_> = outputs.iter().map(|due| due.transfer).collect();
    for transfers in [&inputs, &outputs] {
        assert_eq!(transfers.iter().position(|one| one.is_last), Some(transfers.len() - 1));
    }
    (
        inputs.iter().map(|one| one.data).collect(),
        outputs.iter().map(|one| (one.data, one.status)).collect(),
    )
}

#[test]
fn an_encoder_fills_a_cut_message_with_zeros() {
    let (inputs, outputs) = bytes("golay24", Side::Encoder, &[0xd78, 0x8ff], 8);
    assert_eq!(inputs, [0xd7, 0x88]);
    assert_eq!(outputs, [0xd7, 0x88, 0x0f, 0x80, 0x0c, 0x75].map(|byte| (byte, 0)));
}

#[test]
fn a_decoder_flags_a_cut_word_and_a_shared_byte_has_the_worse_verdict() {
    let (inputs, outputs) = bytes("golay24", Side::Decoder, &[0xd78808, 0x0018ea, 0x800c75], 8);
    assert_eq!(inputs, [0xd7, 0x88, 0x08, 0x00, 0x18, 0xea, 0x80, 0x0c]);
    assert_eq!(outputs, [(0xd7, 6), (0x80, 6), (0x01, 2), (0x80, 1), (0x00, 1)]);
}

#[test]
fn a_decoder_drops_the_bits_that_fill_the_last_byte() {
    // The generator is the codeword of the message 1.
    let (inputs, outputs) = bytes("golay23", Side::Decoder, &[0xc75], 0);
    assert_eq!((inputs, outputs), (vec![0x00, 0x18, 0xea], vec![(0x00, 0), (0x10, 0)]));
}
