//! What a report is about.

use super::report::joined;
use qrfec_codec::frame::FrameFormat;
use qrfec_codec::{Code, Confidence};
use qrfec_cosim::ReferenceModel;
use qrfec_hdl::{Architecture, Hardware};
use qrfec_package::Program;
use serde_json::{Value, json};

/// The first row of a report, and the first fields of its JSON.
pub struct Identity {
    pub row: (&'static str, String),
    fields: Value,
}

fn fields(name: &str, code: &Code, architecture: Option<Architecture>) -> Value {
    json!({
        "name": name, "n": code.n(), "k": code.k(), "d": code.d(),
        "generator": format!("{:#x}", code.generator()), "arch": architecture.as_ref().map(Architecture::to_string),
    })
}

/// Adds the fields of frames, and returns their option.
fn describe_frames(format: &FrameFormat, fields: &mut Value) -> String {
    (fields["frame"], fields["crc"]) = (format.payload_bytes().into(), format.crc().bits().into());
    (fields["sync"], fields["frame_symbols"]) =
        (format.sync().to_string().into(), format.length().into());
    fields["frame_words"] = format.words().into();
    format!(" --frame {}", format.payload_bytes())
}

impl Identity {
    pub fn of_hardware(hardware: &Hardware) -> Self {
        let (code, architecture, parallel) =
            (hardware.code(), hardware.architecture(), hardware.parallel());
        let mut fields = fields(hardware.name(), code, Some(architecture));
        fields["parallel"] = parallel.to_string().into();
        let mut kind = format!("--arch {architecture}");
        if let Some(model) = hardware.bit_true_model() {
            kind = format!("--soft-bits {}", model.bits());
            let options = model.options();
            (fields["soft_bits"], fields["order"]) = (model.bits().into(), options.order.into());
            fields["candidates"] = model.candidates().into();
            fields["min_confidence"] = options.min_confidence.map(Confidence::bits).into();
        }
        let mut choice = format!("{code} {kind} --parallel {parallel}");
        if let Some(link) = hardware.link() {
            choice += &describe_frames(link.format(), &mut fields);
            fields["cycles_per_symbol"] = link.pace().cycles_per_symbol.into();
        }
        let row = match hardware {
            Hardware::Cores(core) => ("core", format!("{choice}: {}", core.summary())),
            Hardware::Component(component) => {
                fields["module"] = component.part().to_string().into();
                ("module", format!("{} of {choice}", component.part()))
            }
        };
        Self { row, fields }
    }

    pub fn of_program(program: &Program) -> Self {
        let (code, architecture) = (program.code(), program.architecture());
        let mut fields = fields(program.name(), code, Some(architecture));
        let frames =
            program.frames().map(|format| describe_frames(format, &mut fields)).unwrap_or_default();
        Self {
            row: ("code", format!("{code} --arch {architecture}{frames}: {}", program.summary())),
            fields,
        }
    }

    /// A design of the user's has no architecture that we know.
    pub fn of_users_design(name: &str, model: &ReferenceModel) -> Self {
        let (code, side) = (model.code(), model.side());
        let row = ("design", format!("{name}, as the {side} of {code}"));
        Self { row, fields: fields(name, code, None) }
    }

    /// Returns its fields, followed by those of `more`.
    pub fn json(&self, more: Value) -> Value {
        joined(self.fields.clone(), more)
    }
}
