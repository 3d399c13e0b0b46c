//! A package in any language.

use crate::c::Program;
use crate::{Error, hdl, install};
use qrfec_codec::Code;
use qrfec_hdl::{CoreOptions, Hardware, Language};
use std::path::Path;
use std::str::FromStr;

/// The language of a package.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Lang {
    /// Verilog-2001.
    #[default]
    Verilog,
    /// VHDL-93, which is also VHDL-2008.
    Vhdl,
    /// C99.
    C,
}

impl FromStr for Lang {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        match &name.to_ascii_lowercase()[..] {
            "verilog" => Ok(Self::Verilog),
            "vhdl" => Ok(Self::Vhdl),
            "c" => Ok(Self::C),
            _ => Err(Error::UnknownLanguage(name.into())),
        }
    }
}

/// What a package is built around.
#[derive(Debug)]
pub enum Design {
    /// Cores, or one component.
    Hardware(Hardware),
    /// Functions in C.
    Program(Box<Program>),
}

/// A design with all that it takes to use and to check it.
#[derive(Debug)]
pub struct Package {
    /// The design.
    pub design: Design,
    /// The path of each file from the package's folder, and its text.
    pub files: Vec<(String, String)>,
}

impl Package {
    /// Makes the files. The same arguments give the same bytes.
    pub fn new(code: &Code, options: &CoreOptions, lang: Lang) -> Result<Self, Error> {
        let language = match lang {
            Lang::Verilog => Language::Verilog,
            Lang::Vhdl => Language::Vhdl,
            Lang::C => {
                let program = Box::new(Program::new(code, options)?);
                return Ok(Self { files: program.files()?, design: Design::Program(program) });
            }
        };
        let hardware = options.build(code)?;
        Ok(Self { files: hdl::files(&hardware, language)?, design: Design::Hardware(hardware) })
    }

    /// Returns the text of the file at this path, if the package has one.
    pub fn file(&self, path: &str) -> Option<&str> {
        self.files.iter().find(|file| file.0 == path).map(|file| &file.1[..])
    }

    /// Writes the files and their manifest into `folder`, all or none of them. Returns the files of
    /// an earlier package that it removed.
    ///
    /// A file is replaced or removed only if it is empty, or still matches the earlier manifest. If
    /// any other is in the way, nothing changes.
    pub fn install(&self, folder: &Path) -> Result<Vec<String>, Error> {
        install::install(folder, &self.files)
    }
}
