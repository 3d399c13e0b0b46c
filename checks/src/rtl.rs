//! A user's Verilog as a netlist, by way of Yosys.

use crate::Error;
use qrfec_formats::words::quoted;
use qrfec_host::tool::{TemporaryFolder, Tool, read_output};
use qrfec_sim::Netlist;
use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf};

/// Yosys comes with these models of cells. Each stands with how the names of its cells begin.
const CELL_LIBRARIES: [(&str, &[&str]); 4] = [
    ("+/simcells.v", &["$_"]),
    ("+/ice40/cells_sim.v", &["SB_"]),
    ("+/ecp5/cells_sim.v", &["TRELLIS_", "CCU2C", "PFUMX", "L6MUX21"]),
    (
        "+/xilinx/cells_sim.v",
        &["FDRE", "FDSE", "FDCE", "FDPE", "MUXF", "CARRY4", "BUFG", "IBUF", "OBUF", "LUT6"],
    ),
];

/// Yosys takes a file's name with one of these for a pattern, unless a backslash comes before it.
const PATTERN_CHARACTERS: [char; 4] = ['*', '?', '[', '\\'];

/// A user's Verilog or SystemVerilog, and how to read it.
#[derive(Clone, Debug, Default)]
pub struct Rtl {
    /// The source files.
    pub files: Vec<PathBuf>,
    /// The name of the top module.
    pub top: String,
    /// More folders in which included files are looked for.
    pub include_folders: Vec<PathBuf>,
    /// The macros, each as `NAME` or `NAME=TEXT`.
    pub defines: Vec<String>,
    /// The name and the value of each parameter of the top that is set.
    pub parameters: Vec<(String, String)>,
}

impl Rtl {
    /// Has Yosys read the design, and returns its gates.
    pub fn netlist(&self) -> Result<Netlist, Error> {
        self.check()?;
        let yosys = Tool::find("yosys").map_err(Error::NoYosys)?;
        let folder = TemporaryFolder::new()?;
        // A word of SystemVerilog is a name in Verilog, and a file's ending does not always tell which it is in.
        let mut is_system_verilog = self
            .files
            .iter()
            .any(|file| file.extension().is_some_and(|extension| extension != "v"));
        let mut json =
            self.flatten(&yosys, folder.path(), is_system_verilog, None).or_else(|error| {
                is_system_verilog ^= true;
                let is_syntax = ["syntax error", "SystemVerilog"]
                    .iter()
                    .any(|phrase| error.to_string().contains(phrase));
                let other = is_syntax
                    .then(|| self.flatten(&yosys, folder.path(), is_system_verilog, None).ok());
                other.flatten().ok_or(error)
            })?;
        let netlist = Netlist::from_yosys(&json, &self.top);
        if let Err(qrfec_sim::Error::MissingModule { .. }) = netlist
            && let Some(library) = cell_library(&json)
        {
            json = self.flatten(&yosys, folder.path(), is_system_verilog, Some(library))?;
            return Ok(Netlist::from_yosys(&json, &self.top)?);
        }
        Ok(netlist?)
    }

    /// Returns the options of `qrfec sim` that select this design.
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

    /// Checks that the files can be read, and that each text stays one word in the script of Yosys.
    fn check(&self) -> Result<(), Error> {
        for file in &self.files {
            if file.is_dir() {
                return Err(Error::RtlIsFolder(file.clone()));
            }
            fs::File::open(file)
                .map_err(|source| Error::UnreadableRtl { path: file.clone(), source })?;
            if file.extension().is_some_and(|extension| extension == "vhd" || extension == "vhdl") {
                return Err(Error::RtlIsVhdl(file.clone()));
            }
        }
        let folders =
            self.include_folders.iter().map(|folder| folder.to_string_lossy().into_owned());
        let parameters =
            self.parameters.iter().flat_map(|(name, value)| [name.clone(), value.clone()]);
        let mut words =
            folders.chain(parameters).chain(self.defines.clone()).chain([self.top.clone()]);
        words.find(|word| !is_one_word(word)).map_or(Ok(()), |word| Err(Error::NotOneWord(word)))
    }

    /// Runs Yosys in the user's folder, where the files of `$readmemh` are looked for. The netlist comes
    /// on standard output, as a WebAssembly build of Yosys has a temporary folder of its own.
    fn flatten(
        &self,
        yosys: &Tool,
        scratch: &Path,
        is_system_verilog: bool,
        library: Option<&str>,
    ) -> Result<Vec<u8>, Error> {
        let file_folders = self.files.iter().filter_map(|file| file.parent());
        let folders = self
            .include_folders
            .iter()
            .map(PathBuf::as_path)
            .chain(file_folders)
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
        let has_patterns =
            self.files.iter().any(|file| file.to_string_lossy().contains(PATTERN_CHARACTERS));
        let escapes = has_patterns && expands_patterns(yosys, scratch);
        arguments.extend(self.files.iter().map(|file| literal_name(file, escapes)));
        yosys.run_with_files(Path::new("."), &log, Some(&json), &arguments).map_err(|error| {
            let printed = read_output(&log).unwrap_or_default();
            match printed.lines().find(|line| line.contains("ERROR: ")) {
                Some(line) if line.contains(&format!("Module `{}' not found", self.top)) => {
                    Error::NoSuchTop(self.top.clone())
                }
                Some(line) => Error::RefusedByYosys(line.replacen("ERROR: ", "", 1)),
                None => error.into(),
            }
        })?;
        Ok(read_output(&json)?.into_bytes())
    }
}

/// Returns whether this Yosys takes a file's name for a pattern. A build for WebAssembly does not.
fn expands_patterns(yosys: &Tool, scratch: &Path) -> bool {
    let arguments = ["-q", "-f", "verilog", "prob[e].v"].map(OsString::from);
    fs::write(scratch.join("probe.v"), "").is_ok()
        && yosys.run_with_files(scratch, &scratch.join("probe.log"), None, &arguments).is_ok()
}

/// Spells a path so that Yosys reads that very file.
fn literal_name(file: &Path, escapes: bool) -> OsString {
    // Yosys gives a meaning of its own to a name that begins with one of these.
    let is_plain = !file.to_string_lossy().starts_with(['-', '+', '~', '<', '"']);
    let file = if is_plain { file.into() } else { Path::new(".").join(file) };
    if !escapes {
        return file.into();
    }
    let escape = |character| {
        PATTERN_CHARACTERS.contains(&character).then_some('\\').into_iter().chain([character])
    };
    String::from_iter(file.to_string_lossy().chars().flat_map(escape)).into()
}

fn is_one_word(text: &str) -> bool {
    let is_special = |c: char| c.is_whitespace() || c.is_control() || ";#\"".contains(c);
    !text.is_empty() && !text.starts_with('-') && !text.contains(is_special)
}

/// Returns the library that has the cells of a netlist from synthesis.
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
