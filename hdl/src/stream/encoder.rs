//! The encoder.

use super::layout;
use super::ports::{Beat, Ports};
use crate::circuit::Module;
use qrfec_codec::Code;

pub(crate) fn encoder(code: &Code) -> Module {
    let about = format!(
        "Encoder for {}.\n\
         A message on s_axis, its codeword on m_axis one cycle later, on every clock.",
        layout::title(code)
    );
    let mut m = Module::new("encoder", &about);
    let ports = Ports::new(&mut m, code.k());
    let advance = m.register("advance", 1);

    let codeword = layout::codeword(&mut m, code, &ports.data);
    let data = m.stage("codeword", &codeword, &advance);
    let last = m.stage("last", &ports.last, &advance);
    ports.drive_pipeline(&mut m, &advance, 1, &Beat { data, user: None, last });
    let [message, word] = [("message", code.k()), ("codeword", code.n())]
        .map(|(what, bits)| format!("the {what}, in bits {} to 0", bits - 1));
    m.describe(&[("s_axis_tdata", &message), ("m_axis_tdata", &word)]);
    m.finish()
}
