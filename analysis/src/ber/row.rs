//! A point of a curve as JSON, both ways.

use super::link::CurveName;
use super::point::Point;
use serde_json::{Value, json};

/// This limit keeps every count of a sum within 64 bits.
pub(super) const MAX_WORDS: u64 = 1 << 50;

/// A point with the name of its curve.
#[derive(Clone, Debug)]
pub struct Row {
    /// The curve that the point belongs to.
    pub name: CurveName,
    /// The words and the errors that were counted.
    pub point: Point,
}

impl Row {
    /// Returns the columns of a table.
    pub fn fields(&self) -> Value {
        let Self { name, point } = self;
        let (wer, ber) = (point.word_error_rate(), point.bit_error_rate());
        if let Some(payload_bytes) = name.payload_bytes {
            return json!({
                "code": name.code, "soft": name.is_soft, "soft_bits": name.soft_bits, "frame": payload_bytes,
                "ebn0_db": point.ebn0_db, "frames": point.words, "lost": point.word_errors,
                "wrong": point.undetected, "dropped": point.flagged,
                "loss": wer.estimate, "loss_low": wer.low, "loss_high": wer.high,
            });
        }
        let known = |count: u64| point.has_flag_counts().then_some(count);
        json!({
            "code": name.code, "soft": name.is_soft, "ebn0_db": point.ebn0_db,
            "words": point.words, "word_errors": point.word_errors, "bit_errors": point.bit_errors,
            "wer": wer.estimate, "wer_low": wer.low, "wer_high": wer.high,
            "ber": ber.estimate, "ber_low": ber.low, "ber_high": ber.high,
            "ml_errors": name.is_soft.then_some(point.ml_errors),
            "soft_bits": name.soft_bits, "ml": name.is_bound,
            "flagged": known(point.flagged), "undetected": known(point.undetected),
        })
    }

    /// Returns those columns, and all else that [`merge`](super::merge()) needs.
    pub fn json(&self) -> Value {
        let mut fields = self.fields();
        fields["code_options"] = self.name.code_options.clone().into();
        fields["decoder_options"] = self.name.decoder_options.clone().into();
        fields["k"] = self.point.message_bits.into();
        if self.name.payload_bytes.is_none() {
            fields["squared_bit_errors"] = self.point.squared_bit_errors.into();
        }
        fields
    }

    /// Returns `None` if a field is missing, or if the counts contradict each other.
    pub(super) fn parse(json: &Value) -> Option<Self> {
        let text = |field: &str| {
            json[field]
                .as_str()
                .filter(|text| text.bytes().all(|byte| (b' '..=b'~').contains(&byte)))
                .map(String::from)
        };
        let count = |field: &str| json[field].as_u64();
        let name = CurveName {
            code: text("code")
                .filter(|code| code.chars().all(|c| c.is_ascii_digit() || "(,)".contains(c)))?,
            code_options: text("code_options")?,
            decoder_options: text("decoder_options")?,
            is_soft: json["soft"].as_bool()?,
            soft_bits: count("soft_bits"),
            is_bound: json["ml"].as_bool().or(count("frame").map(|_| false))?,
            payload_bytes: count("frame"),
        };
        let empty = Point {
            ebn0_db: json["ebn0_db"].as_f64().filter(|db| db.abs() <= 100.0)?,
            message_bits: count("k").filter(|k| (1..=64).contains(k))?,
            ..Point::default()
        };
        if name.payload_bytes.is_some() {
            let [words, word_errors, undetected, flagged] = ["frames", "lost", "wrong", "dropped"]
                .map(|field| count(field).filter(|&count| count <= MAX_WORDS));
            let point = Point {
                words: words?,
                word_errors: word_errors?,
                undetected: undetected?,
                flagged: flagged?,
                ..empty
            };
            return (point.word_errors <= point.words).then_some(Self { name, point });
        }
        let point = Point {
            words: count("words")?,
            word_errors: count("word_errors")?,
            bit_errors: count("bit_errors")?,
            ml_errors: count("ml_errors").unwrap_or(0),
            flagged: count("flagged").unwrap_or(0),
            undetected: count("undetected").unwrap_or(0),
            squared_bit_errors: count("squared_bit_errors")?,
            ..empty
        };
        let is_possible = point.word_errors <= point.words
            && point.flagged.saturating_add(point.undetected) <= point.word_errors
            && point.ml_errors <= point.word_errors
            && point.bit_errors.div_ceil(point.message_bits) <= point.word_errors
            && (point.squared_bit_errors.div_ceil(point.message_bits)..=point.squared_bit_errors)
                .contains(&point.bit_errors);
        is_possible.then_some(Self { name, point })
    }
}
