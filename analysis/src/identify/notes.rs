//! What the words cannot show.

use qrfec_codec::bits::{eliminate, mask};
use qrfec_codec::{Code, Decoder, Word};
use qrfec_formats::words::{Format, Reading, hex};
use qrfec_hdl::wording::counted;

pub(super) const RIVALS: &str =
    "These fit about equally well, but give different messages. Tell them apart with --messages.";

/// Returns the message and the error of each word that can be corrected.
fn errors(decoder: &Decoder, words: &[Word]) -> Vec<(Word, Word)> {
    let error = |&word: &Word| {
        let answer = decoder.decode(word);
        answer.errors.map(|_| (answer.message.into(), word ^ decoder.code().encode(answer.message)))
    };
    words.iter().filter_map(error).collect()
}

/// Says what only known messages could show.
pub(super) fn on_layout(
    code: &Code,
    is_recovered: bool,
    reading: &Reading,
    words: &[Word],
) -> Vec<String> {
    let (n, k, decoder) = (code.n(), code.k(), Decoder::fastest(code));
    let errors = errors(&decoder, words);
    let first = if is_recovered {
        "Words do not show where the message lies, the order of its bits, nor which are inverted. The first matrix takes the highest bits that can hold it."
    } else {
        "Words show the set of codewords, but not where the message lies, nor the order of its bits. The first layout is a known one."
    };
    let mut notes = vec![format!(
        "{first} The other natural orders follow it; --messages settles which it is."
    )];

    // A miscorrected word would add a dimension, so the clean ones are asked, if there are enough.
    let are_enough_clean =
        2 * errors.iter().filter(|(_, error)| *error == 0).count() >= errors.len();
    let messages: Vec<Word> = errors
        .iter()
        .filter(|(_, error)| *error == 0 || !are_enough_clean)
        .map(|entry| entry.0)
        .collect();
    let differences: Vec<Word> = messages.iter().map(|message| message ^ messages[0]).collect();
    let spanned = eliminate(&differences, 0..k).len();
    if spanned < k {
        let fixed = mask(k) & !differences.iter().fold(0, |all, difference| all | difference);
        let cause = if fixed == 0 {
            String::new()
        } else {
            format!(": the message bits {} never change", hex(fixed, k))
        };
        let rest = if is_recovered {
            "The rows for those bits are a guess"
        } else {
            "Another layout, or a shortened code, could fit as well"
        };
        notes.push(format!(
            "The words span only part of the code, {spanned} of its {k} dimensions{cause}. {rest}."
        ));
    }
    if decoder.decode(code.mask() ^ mask(n)).errors == Some(0) {
        let fix = if reading.is_soft() {
            "pass --positive 1".into()
        } else {
            format!("XOR {} onto --mask", hex(mask(n), n))
        };
        notes.push(format!("An inverted codeword is a codeword too, so inversion does not show. If the words are inverted, {fix}."));
    }
    notes
}

/// Says what the counts of clean and corrected words do not show.
pub(super) fn on_words(
    code: &Code,
    reading: &Reading,
    words: &[Word],
    is_whole: bool,
) -> Vec<String> {
    let (n, errors, mut notes) = (code.n(), errors(&Decoder::fastest(code), words), Vec::new());
    let is_often_wrong = |&bit: &usize| {
        3 * errors.iter().filter(|(_, error)| error >> bit & 1 == 1).count() > errors.len()
    };
    if let Some(bit) = (0..n).rev().find(is_often_wrong).filter(|_| errors.len() >= 32) {
        notes.push(format!("Bit {bit} is wrong in over a third of the words. It may be stuck, or the layout may differ there."));
    }
    if let Some(signed @ (Format::I8 | Format::I16)) = reading.format {
        let unsigned = if signed == Format::I8 { "u8" } else { "u16" };
        notes.push(format!("Signed and unsigned soft values have the same signs. For the latter, pass --input-format {unsigned}."));
    }
    if reading.is_soft() {
        notes.push("The counts are those of hard decisions.".into());
    }
    if !is_whole {
        notes.push(format!("Only the first {} words were counted.", words.len()));
    }
    notes
}

pub(super) fn on_nothing(other_code: Option<(usize, usize, usize)>) -> Vec<String> {
    vec![match other_code {
        Some((n, k, d)) => format!(
            "The words form a ({n},{k},{d}) linear code. It is no QR code, or they span only part of one: then more varied words would show the rest."
        ),
        None => "The words may be too few, too much alike or too noisy; scrambled or interleaved; or in frames with other data between them.".into(),
    }]
}

/// `has_candidates` says that some layouts agree with the messages all the same.
pub(super) fn on_unsettled(pairs_needed: Option<usize>, k: usize, has_candidates: bool) -> String {
    let Some(count) = pairs_needed else {
        return "No layout of a QR code gives these words for these messages. Check that both files begin with the same word.".into();
    };
    format!(
        "The messages do not settle the layout{}. For {k} message bits it needs {}, whose messages are \
         independent of these; those with a single one, and zero, always do.",
        if has_candidates { ", though these agree with them" } else { "" },
        counted(count, "more pair")
    )
}
