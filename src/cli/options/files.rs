//! The options that name the files of words, and their formats.

use super::reading::output_format;
use qrfec_formats::words::OutputFormat;
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct FileOptions {
    /// No file, or `-`, is standard input
    pub file: Option<PathBuf>,
    /// [default: hex, and for the frames of `encode` bits]
    #[arg(long, value_name = "FORMAT", value_parser = output_format())]
    output_format: Option<OutputFormat>,
}

impl FileOptions {
    pub fn output_format_or(&self, usual: OutputFormat) -> OutputFormat {
        self.output_format.unwrap_or(usual)
    }
}
