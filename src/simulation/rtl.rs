//! A user's Verilog as a netlist, by way of Yosys.

use anyhow::{Context, Result, anyhow, ensure};
use qrfec_formats::words::quoted;
use qrfec_host::tool::{TemporaryFolder, Tool};
use qrfec_sim::{Error, Netlist};
use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf};

/// The models of cells that come with Yosys, and how the names of those cells begin.
const CELL_LIBRARIES: [(&str, &[&str]); 4] = [
    ("+/simcells.v", &["$_"]),
    ("+/ice40/cells_sim.v", &["SB_"]),
    ("+/ecp5/cells_sim.v", &["TRELLIS_", "CCU2C", "PFUMX", "L6MUX21"]),
    (
        "+/xilinx/cells_sim.v",
        &["FDRE", "FDSE", "FDCE", "FDPE", "MUXF", "CARRY4", "BUFG", "IBUF", "OBUF", "LUT6"],
    ),
];

#[derive(Clone, Debug, Default)]
pub struct Rtl {
    pub files: Vec<PathBuf>,
    pub top: String,
    pub include_folders: Vec<PathBuf>,
    /// Each `NAME` or `NAME=TEXT`.
    pub defines: Vec<String>,
    /// Of the top.
    pub parameters: Vec<(String, String)>,
}

impl Rtl {
    pub fn netlist(&self) -> Result<Netlist> {
        self.check()?;
        let yosys = Tool::find("yosys").context("--rtl needs Yosys")?;
        let folder = TemporaryFolder::new()?;
        // A word of SystemVerilog is a name in Verilog, and a file's ending does not always tell which it is in.
        let mut is_system_verilog =
            self.files.iter().any(|file| file.extension().is_some_and(|own| own != "v"));
        let mut json =
            self.flatten(&yosys, folder.path(), is_system_verilog, None).or_else(|error| {
                is_system_verilog ^= true;
                let is_syntax = ["syntax error", "SystemVerilog"]
                    .iter()
                    .any(|own| error.to_string().contains(own));
                let other = is_syntax
                    .then(|| self.flatten(&yosys, folder.path(), is_system_verilog, None).ok());
                other.flatten().ok_or(error)
            })?;
        let netlist = Netlist::from_yosys(&json, &self.top);
        if let Err(Error::MissingModule { .. }) = netlist
            && let Some(library) = cell_library(&json)
        {
            json = self.flatten(&yosys, folder.path(), is_system_verilog, Some(library))?;
            return Ok(Netlist::from_yosys(&json, &self.top)?);
        }
        Ok(netlist?)
    }

    /// The options of the command that select it.
    pub fn options(&self) -> String {
        let paths = |option, paths: &[PathBuf]| {
            Vec::from_iter(paths.iter().map(|path| (option, path.to_string_lossy().into_owned())))
        };
        let mut options =
            [paths("rtl", &self.files), paths("include", &self.include_folders)].concat();
        options.extend(self.defines.iter().map(|define| ("define", define.clone())));
        options.extend(
            self.parameters.iter().map(|(name, value)| ("parameter", format!("{name}={value}"))),
        );
        options.push(("top", self.top.clone()));
        Vec::from_iter(
            options.iter().map(|(option, value)| format!("--{option} {}", quoted(value))),
        )
        .join(" ")
    }

    /// These texts become part of a script, in which they must stay one word each.
    fn check(&self) -> Result<()> {
        for file in &self.files {
            let name = file.display();
            ensure!(!file.is_dir(), "{name} is a folder; give --rtl its files");
            fs::File::open(file).with_context(|| format!("cannot read {name}; check --rtl"))?;
            ensure!(
                file.extension().is_none_or(|own| own != "vhd" && own != "vhdl"),
                "{name} is VHDL, which Yosys does not read; convert it with `ghdl --synth --out=verilog`, or give a trace of it to `qrfec check`"
            );
        }
        let folders =
            self.include_folders.iter().map(|folder| folder.to_string_lossy().into_owned());
        let parameters =
            self.parameters.iter().flat_map(|(name, value)| [name.clone(), value.clone()]);
        for word in folders.chain(parameters).chain(self.defines.clone()).chain([self.top.clone()])
        {
            ensure!(
                is_one_word(&word),
                "{word:?} cannot be passed to Yosys; leave out spaces, quotes, semicolons and #, and do not begin with -"
            );
        }
        Ok(())
    }

    /// It runs in the user's folder, where the files of `$readmemh` are looked for. The netlist comes
    /// on standard output, as a WebAssembly build of Yosys has a temporary folder of its own.
    fn flatten(
        &self,
        yosys: &Tool,
        scratch: &Path,
        is_system_verilog: bool,
        library: Option<&str>,
    ) -> Result<Vec<u8>> {
        let own_folders = self.files.iter().filter_map(|file| file.parent());
        let folders = self
            .include_folders
            .iter()
            .map(PathBuf::as_path)
            .chain(own_folders)
            .filter_map(Path::to_str);
        let mut reader =
            format!("verilog -defer -noblackbox{}", if is_system_verilog { " -sv" } else { "" });
        reader.extend(
            folders.filter(|folder| is_one_word(folder)).map(|folder| format!(" -I{folder}")),
        );
        reader.extend(self.defines.iter().map(|define| format!(" -D{define}")));
        let mut script = library
            .map_or(String::new(), |file| format!("read_verilog -defer -nooverwrite {file}; "));
        script += &format!("hierarchy -top {}", self.top);
        script.extend(
            self.parameters.iter().map(|(name, value)| format!(" -chparam {name} {value}")),
        );
        script += &format!("; rename -top {}; {}; write_json", self.top, Netlist::yosys_passes());
        let (json, log) = (scratch.join("design.json"), scratch.join("yosys.log"));
        let mut arguments =
            Vec::from_iter(["-q", "-f", &reader, "-p", &script].map(OsString::from));
        // Yosys gives a meaning of its own to a name that begins with one of these.
        let is_plain = |file: &Path| !file.to_string_lossy().starts_with(['-', '+', '~', '<', '"']);
        arguments.extend(self.files.iter().map(|file| {
            if is_plain(file) { file.into() } else { Path::new(".").join(file).into() }
        }));
        yosys.run_with_files(Path::new("."), &log, Some(&json), &arguments).map_err(|error| {
            let printed = String::from_utf8_lossy(&fs::read(&log).unwrap_or_default()).into_owned();
            match printed.lines().find(|line| line.contains("ERROR: ")) {
                Some(line) if line.contains(&format!("Module `{}' not found", self.top)) => {
                    anyhow!("these files have no module {}; check --top and --rtl", self.top)
                }
                Some(line) => {
                    anyhow!("Yosys cannot read the design: {}", line.replacen("ERROR: ", "", 1))
                }
                None => error.into(),
            }
        })?;
        Ok(fs::read(json)?)
    }
}

fn is_one_word(text: &str) -> bool {
    let is_special = |own: char| own.is_whitespace() || own.is_control() || ";#\"".contains(own);
    !text.is_empty() && !text.starts_with('-') && !text.contains(is_special)
}

/// That of the cells in a netlist from synthesis.
fn cell_library(json: &[u8]) -> Option<&'static str> {
    let json = String::from_utf8_lossy(json);
    let has_cell = |start: &&str| {
        ["", "\\\\"].iter().any(|escape| json.contains(&format!("\"type\": \"{escape}{start}")))
    };
    // Yosys's own gates also come from its passes, so they are the last guess.
    CELL_LIBRARIES
        .iter()
        .rev()
        .find(|library| library.1.iter().any(has_cell))
        .map(|library| library.0)
}
