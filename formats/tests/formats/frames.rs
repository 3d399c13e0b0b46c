//! Payloads and streams of symbols, as users save or pipe them.

use qrfec_formats::words::{Format, PayloadReader, Reading, Source, SymbolReader};
use std::io::{self, Cursor, Read};

fn payloads(bytes: &[u8], format: Option<Format>) -> Result<Vec<Vec<u8>>, String> {
    let (source, reading) =
        (Source::new("in", Cursor::new(bytes.to_vec())), Reading { format, ..Reading::default() });
    let mut reader = PayloadReader::new(source, 2, &reading).map_err(|error| error.to_string())?;
    std::iter::from_fn(|| reader.read().map_err(|error| error.to_string()).transpose()).collect()
}

#[test]
fn every_spelling_of_payloads_gives_the_same_bytes() {
    let spellings: [(&[u8], _); 10] = [
        (b"00c5\n1234\n", None),
        (b"\xef\xbb\xbf# two payloads\r\n0x00C5\r\n\r\n12 34", None),
        (b"payload\n00:c5\n0x12, 0x34\n", Some(Format::Hex)),
        (b"00000000: 00c5 1234                                ...4\n", None),
        (b"const uint8_t data[] = {0x00, 0xc5, 0x12, 0x34};\n", None),
        (b"0000000011000101\n0001_0010 0011_0100\n", Some(Format::Bits)),
        (b"00\nc5 12\n34\n", Some(Format::HexBytes)),
        (b"\x00\xc5\x12\x34", Some(Format::Raw)),
        (
            &[
                0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 0, 0, 0, 1, 0, 1, 0, 0, 0, 1, 0, 0, 1, 0, 0, 0, 1, 1,
                0, 1, 0, 0,
            ],
            Some(Format::Unpacked),
        ),
        (b"00c5\r1234\r", None),
    ];
    for (bytes, format) in spellings {
        assert_eq!(
            payloads(bytes, format),
            Ok(vec![vec![0, 0xc5], vec![0x12, 0x34]]),
            "{}",
            bytes.escape_ascii()
        );
    }
}

#[test]
fn a_payload_of_the_wrong_length_is_refused_at_its_place() {
    let cases: [(&[u8], _, _); 6] = [
        (b"00c5\n123456\n78\n", None, "line 2: this payload has 3 bytes where --frame says 2"),
        (b"c5\n", None, "line 1: this payload has 1 byte where"),
        (b"00c5\n234\n", None, "leading zeros"),
        (b"000000001100010\n", Some(Format::Bits), "has 15 bits"),
        (b"\x00\xc5\x12", Some(Format::Raw), "ends with 1 of the 2 bytes"),
        (b"197\n", Some(Format::Dec), "use --input-format hex"),
    ];
    for (bytes, format, cause) in cases {
        let error = payloads(bytes, format).unwrap_err();
        assert!(error.contains(cause), "{error}");
    }
}

/// A pipe that gives its bytes in pieces, and then fails in place of waiting.
struct Pausing(Cursor<Vec<u8>>, usize);

impl Read for Pausing {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match self.0.read(&mut buffer[..self.1])? {
            0 => Err(io::Error::other("the reader would wait here")),
            count => Ok(count),
        }
    }
}

#[test]
fn a_line_with_no_end_gives_its_symbols_before_the_reader_waits() {
    let soft = Reading::default().as_soft(None);
    let cases = [
        ("0110", Reading::default(), [1.0, -1.0, -1.0, 1.0]),
        ("0 1.0 1.000e+00 0 ", Reading::default(), [1.0, -1.0, -1.0, 1.0]),
        ("1 -0.25 1e1 101\t", soft, [1.0, -0.25, 10.0, 101.0]),
    ];
    for (text, reading, symbols) in cases {
        for piece in [1, 5, 64, 1000] {
            let source = Source::new("pipe", Pausing(Cursor::new(text.repeat(400).into()), piece));
            let (mut reader, mut found) =
                (SymbolReader::new(source, &reading).unwrap(), Vec::new());
            while let Ok(Some(more)) = reader.read() {
                found.extend_from_slice(more);
            }
            assert!(
                found == symbols.repeat(400),
                "{} of {text:?} in pieces of {piece}",
                found.len()
            );
        }
    }
}
