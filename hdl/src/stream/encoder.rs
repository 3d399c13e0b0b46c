//! The systematic encoder.

use super::ports::{Beat, Ports};
use crate::circuit::{Module, concat};
use qrfec_codec::Code;

pub(crate) fn encoder(code: &Code) -> Module {
    let about = format!(
        "Encoder for the {code} quadratic residue code with generator {:#x}.\n\
         A message on s_axis, its codeword on m_axis one cycle later, on every clock.",
        code.generator()
    );
    let mut m = Module::new("encoder", &about);
    let ports = Ports::new(&mut m, code.k());
    let advance = m.register("advance", 1);

    let parity_bits = code.n() - code.k();
    let parity = ports.data.linear_map(parity_bits, |bit| code.encode(1 << bit) as u64);
    let parity = m.wire("parity", &parity);
    let data = m.stage("codeword", &concat([parity, ports.data.clone()]), &advance);
    let last = m.stage("last", &ports.last, &advance);
    ports.drive_pipeline(&mut m, &advance, 1, &Beat { data, user: None, last });
    m.finish()
}
