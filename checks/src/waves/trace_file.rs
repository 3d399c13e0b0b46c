//! A trace's file, in the format that its name asks for: VCD, gzipped VCD or FST.

use crate::Error;
use flate2::write::GzEncoder;
use flate2::{Compression, GzBuilder};
use fst_writer::{
    FstBodyWriter, FstFileType, FstHeaderWriter, FstInfo, FstScopeType, FstSignalId, FstSignalType,
    FstVarDirection, FstVarType,
};
use qrfec_host::output::PendingFile;
use qrfec_sim::{Declaration, Waveform};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

/// This many bytes of an FST file are held before they are compressed and written.
const FST_BLOCK_BYTES: usize = 32 << 20;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum TraceFormat {
    Vcd,
    Gzip,
    Fst,
}

impl TraceFormat {
    /// Returns the format that a name asks for, and the path of the save file.
    pub fn of(path: &Path) -> Result<(Self, PathBuf), Error> {
        let extension = |path: &Path| {
            path.extension().unwrap_or_default().to_string_lossy().to_ascii_lowercase()
        };
        let inner = path.with_extension("");
        Ok(match (&extension(path)[..], &extension(&inner)[..]) {
            ("gtkw", _) => return Err(Error::TraceNamedAsSaveFile(path.into())),
            ("gz", "fst")
            | ("bz2" | "xz" | "zst" | "zip" | "lxt" | "lxt2" | "vzt" | "ghw" | "fsdb", _) => {
                return Err(Error::UnknownTraceFormat(path.into()));
            }
            ("gz", "vcd") => (Self::Gzip, inner.with_extension("gtkw")),
            ("gz", _) => (Self::Gzip, path.with_extension("gtkw")),
            ("fst", _) => (Self::Fst, path.with_extension("gtkw")),
            _ => (Self::Vcd, path.with_extension("gtkw")),
        })
    }
}

pub(super) enum TraceFile<'a> {
    Vcd(&'a mut PendingFile),
    Gzip(Box<BufWriter<GzEncoder<&'a mut PendingFile>>>),
    Fst(Box<Fst<'a>>),
}

impl<'a> TraceFile<'a> {
    pub fn new(file: &'a mut PendingFile, format: TraceFormat) -> io::Result<Self> {
        let checksum = file.checksum_field();
        Ok(match format {
            TraceFormat::Vcd => {
                writeln!(file, "$version {checksum} $end")?;
                Self::Vcd(file)
            }
            TraceFormat::Gzip => Self::Gzip(Box::new(BufWriter::new(
                GzBuilder::new().comment(checksum).write(file, Compression::new(3)),
            ))),
            TraceFormat::Fst => {
                let info = FstInfo {
                    start_time: 0,
                    timescale_exponent: -9,
                    version: checksum,
                    date: String::new(),
                    file_type: FstFileType::Verilog,
                };
                let header = Some(FstHeaderWriter::new(file, &info).map_err(io::Error::other)?);
                Self::Fst(Box::new(Fst { header, body: None, signals: Vec::new() }))
            }
        })
    }

    fn waveform(&mut self) -> &mut dyn Waveform {
        match self {
            Self::Vcd(file) => file,
            Self::Gzip(file) => file,
            Self::Fst(file) => &mut **file,
        }
    }
}

impl Waveform for TraceFile<'_> {
    fn declare(&mut self, hierarchy: &[Declaration]) -> io::Result<()> {
        self.waveform().declare(hierarchy)
    }

    fn advance(&mut self, time: u64) -> io::Result<()> {
        self.waveform().advance(time)
    }

    fn change(&mut self, signal: usize, bits: &[bool]) -> io::Result<()> {
        self.waveform().change(signal, bits)
    }

    fn end(&mut self) -> io::Result<()> {
        self.waveform().end()?;
        if let Self::Gzip(file) = self { file.get_mut().try_finish() } else { Ok(()) }
    }
}

/// An FST file. It has a header until the signals are declared, and then a body.
pub(super) struct Fst<'a> {
    header: Option<FstHeaderWriter<&'a mut PendingFile>>,
    body: Option<FstBodyWriter<&'a mut PendingFile>>,
    signals: Vec<FstSignalId>,
}

impl Waveform for Fst<'_> {
    fn declare(&mut self, hierarchy: &[Declaration]) -> io::Result<()> {
        let mut header = self.header.take().expect("a trace is declared once");
        for declaration in hierarchy {
            match *declaration {
                Declaration::Scope(name) => header.scope(name, "", FstScopeType::Module),
                Declaration::Up => header.up_scope(),
                Declaration::Signal { name, width, is_register } => {
                    let name = if width > 1 {
                        format!("{name} [{}:0]", width - 1)
                    } else {
                        name.to_owned()
                    };
                    let kind = if is_register { FstVarType::Reg } else { FstVarType::Wire };
                    let bits = FstSignalType::bit_vec(width as u32);
                    header
                        .var(name, bits, kind, FstVarDirection::Implicit, None)
                        .map(|signal| self.signals.push(signal))
                }
            }
            .map_err(io::Error::other)?;
        }
        self.body = Some(header.finish().map_err(io::Error::other)?);
        Ok(())
    }

    fn advance(&mut self, time: u64) -> io::Result<()> {
        let body = self.body.as_mut().expect("a trace is declared first");
        if body.size() > FST_BLOCK_BYTES {
            body.flush().map_err(io::Error::other)?;
        }
        body.time_change(time).map_err(io::Error::other)
    }

    fn change(&mut self, signal: usize, bits: &[bool]) -> io::Result<()> {
        let digits: Vec<u8> = bits.iter().rev().map(|&bit| b'0' + u8::from(bit)).collect();
        let body = self.body.as_mut().expect("a trace is declared first");
        body.signal_change(self.signals[signal], &digits).map_err(io::Error::other)
    }

    fn end(&mut self) -> io::Result<()> {
        self.body.take().map_or(Ok(()), |body| body.finish().map(drop).map_err(io::Error::other))
    }
}
