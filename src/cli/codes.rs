use anyhow::Result;
use qrfec_codec::{Algorithm, Code};
use qrfec_formats::words::hex;
use qrfec_hdl::Architecture;
use serde_json::{Value, json};
use std::io::Write;
use std::process::ExitCode;

/// List the codes and presets, with the algorithms and architectures of each
#[derive(clap::Args)]
#[command(after_help = "Example:\n  qrfec codes --json")]
pub struct Codes {
    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

struct Row {
    name: String,
    code: Code,
    generators: Vec<String>,
    algorithms: Vec<String>,
    architectures: Vec<String>,
}

impl Row {
    fn new(name: String, is_preset: bool) -> Result<Self> {
        let code: Code = name.parse()?;
        let generators =
            if is_preset { vec![code.generator()] } else { code.generators().to_vec() };
        Ok(Self {
            generators: generators.iter().map(|generator| format!("{generator:#x}")).collect(),
            algorithms: Algorithm::all()
                .filter(|a| a.serves(&code))
                .map(|a| a.to_string())
                .collect(),
            architectures: Architecture::all()
                .filter(|a| a.serves(&code))
                .map(|a| a.to_string())
                .collect(),
            name,
            code,
        })
    }

    fn json(&self) -> Value {
        let code = &self.code;
        json!({
            "name": self.name, "n": code.n(), "k": code.k(), "d": code.d(), "t": code.t(),
            "generators": self.generators, "extended": code.is_extended(), "shorten": code.shortening(),
            "matrix": Vec::from_iter(code.matrix().into_iter().map(|row| hex(row, code.n()))),
            "mask": hex(code.mask(), code.n()),
            "algorithms": self.algorithms, "architectures": self.architectures,
        })
    }
}

impl Codes {
    pub fn run(self, out: &mut impl Write) -> Result<ExitCode> {
        let codes: Vec<Row> =
            Code::lengths().map(|n| Row::new(n.to_string(), false)).collect::<Result<_>>()?;
        let presets: Vec<Row> =
            Code::presets().map(|name| Row::new(name.into(), true)).collect::<Result<_>>()?;
        if self.json {
            let [codes, presets] =
                [codes, presets].map(|rows| rows.iter().map(Row::json).collect::<Value>());
            writeln!(out, "{:#}", json!({ "codes": codes, "presets": presets }))?;
            return Ok(ExitCode::SUCCESS);
        }
        let mut line = |[name, triple, t, algorithms, architectures, generators]: [&str; 6]| {
            writeln!(
                out,
                "{name:<12} {triple:<12} {t}  {algorithms:<35} {architectures:<32} {generators}"
            )
        };
        line(["code", "(n,k,d)", "t", "algorithms", "architectures", "generators"])?;
        for row in codes.iter().chain(&presets) {
            let [algorithms, architectures, generators] =
                [&row.algorithms, &row.architectures, &row.generators].map(|list| list.join(" "));
            let generators = if row.code.has_layout() { "a matrix".into() } else { generators };
            line([
                &row.name,
                &row.code.to_string(),
                &row.code.t().to_string(),
                &algorithms,
                &architectures,
                &generators,
            ])?;
        }
        Ok(ExitCode::SUCCESS)
    }
}
