//! The options that name the files of words, and their formats.

use super::reading::output_format;
use qrfec_formats::words::OutputFormat;
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct FileOptions {
    /// No file, or `-`, is standard input
    pub file: Option<PathBuf>,
    #[arg(long, value_name = "FORMAT", default_value = "hex", value_parser = output_format())]
    pub output_format: OutputFormat,
}
