//! The data sheet's account of where each bit lies.

use qrfec_codec::Code;
use qrfec_codec::bits::from_positions;
use qrfec_codec::bits::hex;
use qrfec_codec::plan::Wiring;

pub(crate) fn describe(code: &Code) -> String {
    let (n, k) = (code.n(), code.k());
    let order = if code.has_layout() {
        of_layout(code)
    } else {
        let coefficients = if code.is_extended() {
            "Bit 0 of a word is the even parity of all others, and bit i + 1 is the coefficient of x^i."
        } else {
            "Bit i of a word is the coefficient of x^i."
        };
        format!(
            "{coefficients}\nThe message is bits {} to {}, and parity bits fill the rest.",
            n - 1,
            n - k
        )
    };
    let mask = match code.mask() {
        0 => String::new(),
        mask => format!(",\nand is then XORed with {}", hex(mask, n)),
    };
    let rows =
        (0..k).rev().zip(code.matrix()).map(|(bit, row)| format!("\n| {bit} | {} |", hex(row, n)));
    format!(
        "{order}\n\nA codeword is the XOR of the rows that its message selects{mask}.\n\n\
         | message bit | row of the generator matrix, in hex |\n|---|---|{}",
        rows.collect::<String>()
    )
}

fn of_layout(code: &Code) -> String {
    let wiring = Wiring::of(code);
    let carriers = (0..code.k()).rev().map(|bit| wiring.carrier(bit).map(|at| at.to_string()));
    if let Some(carriers) = carriers.collect::<Option<Vec<_>>>() {
        return format!(
            "The message, from its highest bit down, is these bits of a word:\n{}.",
            carriers.join(", ")
        );
    }
    let read = from_positions((0..code.n()).filter(|&bit| wiring.received_message[bit] != 0));
    format!(
        "This layout is not systematic. The received message bits of a word are the message whose\n\
         codeword agrees with it in the bits {}.",
        hex(read, code.n())
    )
}
