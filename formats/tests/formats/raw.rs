//! Files that are sent as raw messages.

use crate::reading::source;
use crate::{assert_mentions, seeded};
use proptest::prelude::*;
use qrfec_codec::{Code, Decoder, Word};
use qrfec_formats::words::{
    Contents, Format, OutputFormat, Padding, Reading, WordReader, WordWriter,
};

const GOLAY_MESSAGES: Contents = Contents { width: 12, are_messages: true };

fn read(bytes: &[u8], contents: Contents, padding: Padding) -> Vec<Word> {
    let reading = Reading { padding, ..Format::Raw.into() };
    let mut reader = WordReader::new(source(bytes), contents, &reading).unwrap();
    std::iter::from_fn(|| reader.read().unwrap()).collect()
}

/// Returns the bytes, and the warnings or the error.
fn write(
    words: &[Word],
    contents: Contents,
    padding: Padding,
) -> (Vec<u8>, Result<String, String>) {
    let mut bytes = Vec::new();
    let mut writer = WordWriter::new(&mut bytes, contents, OutputFormat::Raw, padding);
    words.iter().for_each(|&word| writer.codewords([word].into_iter()).unwrap());
    let said = writer.finish().map(|warnings| warnings.concat()).map_err(|error| error.to_string());
    (bytes, said)
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn any_file_makes_the_round_trip(
        bytes in prop::collection::vec(prop_oneof![Just(0u8), Just(0x80), any::<u8>()], 0..40),
        n in prop::sample::select(vec![7, 17, 23, 41, 127]),
        shortening in 0..4usize,
        padding in prop::sample::select(vec![Padding::Mark, Padding::OneBit]),
    ) {
        let code = Code::new(n).unwrap().shortened(shortening).unwrap();
        let (messages, words) = (Contents::messages(&code), Contents::words(&code));
        let decoder = Decoder::fastest(&code);
        let encoded = read(&bytes, messages, padding).into_iter().map(|message| code.encode(message as u64));
        let sent = write(&Vec::from_iter(encoded), words, padding).0;
        let decoded = read(&sent, words, padding).into_iter().map(|word| decoder.decode(word ^ 1).message.into());
        prop_assert_eq!(write(&Vec::from_iter(decoded), messages, padding), (bytes, Ok(String::new())));
    }

    #[test]
    fn messages_with_no_mark_lose_no_byte(
        pairs in prop::collection::vec(prop::array::uniform3(prop_oneof![Just(0u8), Just(0x80), any::<u8>()]), 1..9),
    ) {
        let bytes = pairs.concat();
        let (written, said) = write(&read(&bytes, GOLAY_MESSAGES, Padding::None), GOLAY_MESSAGES, Padding::Mark);
        prop_assert_eq!(&written, &bytes);
        prop_assert!(said.is_err() || !bytes.ends_with(&[0x80]));
        assert_mentions(&said.unwrap_or_else(|error| error), &["--no-padding"]);
    }
}

#[test]
fn the_mark_is_stored_data() {
    let mark = [0xe57, 0x172, 0x666, 0x563, 0x9c3, 0xbd0, 0x4ea, 0x817];
    assert_eq!(read(b"", GOLAY_MESSAGES, Padding::Mark), mark);
}

#[test]
fn a_file_that_ends_in_the_mark_keeps_it() {
    let mark = write(&read(b"", GOLAY_MESSAGES, Padding::Mark), GOLAY_MESSAGES, Padding::None).0;
    let messages = read(&mark, GOLAY_MESSAGES, Padding::Mark);
    assert_eq!(write(&messages, GOLAY_MESSAGES, Padding::Mark).0, mark);
}

#[test]
fn the_mark_is_found_although_one_of_its_messages_is_wrong() {
    let sent = read(b"abcd", GOLAY_MESSAGES, Padding::Mark);
    for wrong in 3..sent.len() {
        let mut messages = sent.clone();
        messages[wrong] ^= 0xfff;
        assert_eq!(write(&messages, GOLAY_MESSAGES, Padding::Mark).0, b"abcd", "{wrong}");
    }
}
