//! What a report is about.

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
        let choice = format!("{code} {kind} --parallel {parallel}");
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
        let row = ("code", format!("{code} --arch {architecture}: {}", program.summary()));
        Self { row, fields: fields(program.name(), code, Some(architecture)) }
    }

    /// A design of the user's has no architecture that we know.
    pub fn of_users_design(name: &str, model: &ReferenceModel) -> Self {
        let (code, side) = (model.code(), model.side());
        let row = ("design", format!("{name}, as the {side} of {code}"));
        Self { row, fields: fields(name, code, None) }
    }

    /// Returns its fields, followed by those of `more`.
    pub fn json(&self, mut more: Value) -> Value {
        let mut all = self.fields.clone();
        if let (Some(all), Some(more)) = (all.as_object_mut(), more.as_object_mut()) {
            all.append(more);
        }
        all
    }
}
