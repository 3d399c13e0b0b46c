//! The options that put a user's Verilog in the place of our core.

use crate::cli::options::assignment;
use qrfec_checks::Rtl;
use qrfec_cosim::Interface;
use qrfec_formats::words::{parse_count, quoted};
use std::path::PathBuf;

#[derive(clap::Args)]
#[group(id = "users")]
pub struct RtlOptions {
    /// Simulate this Verilog in place of our core. It needs Yosys
    #[arg(long, value_name = "FILE", num_args = 1.., requires = "top", conflicts_with_all = ["module", "frame"])]
    rtl: Vec<PathBuf>,
    /// Its top module
    #[arg(long, value_name = "MODULE", requires = "rtl")]
    top: Option<String>,
    /// Hold an input that has no role, or a slice of one, at a value: decimal, or after 0x, 0b, 'h or 'b
    #[arg(long, value_name = "NAME=VALUE", requires = "rtl", value_parser = tie)]
    tie: Vec<(String, u128)>,
    /// Set a parameter of the top
    #[arg(long, value_name = "NAME=VALUE", requires = "rtl", value_parser = assignment)]
    parameter: Vec<(String, String)>,
    /// Define a macro
    #[arg(long, value_name = "NAME[=TEXT]", requires = "rtl")]
    define: Vec<String>,
    /// Look for included files here too
    #[arg(long, value_name = "DIR", requires = "rtl")]
    include: Vec<PathBuf>,
    /// How long each reset lasts [default: 32]
    #[arg(long, value_name = "N", requires = "rtl", value_parser = parse_count::<1, 1_000_000>)]
    reset_cycles: Option<u64>,
    /// Run only the words that are asked for: no long stream, long stall or resets in mid-stream
    #[arg(long, requires = "rtl")]
    pub no_stress: bool,
}

fn tie(text: &str) -> Result<(String, u128), String> {
    let (name, value) = assignment(text)?;
    let value = value.to_ascii_lowercase().replace('_', "");
    let prefixed = value.split_once('\'').map(|(_, rest)| rest).or(value.strip_prefix('0'));
    let radixes = [('x', 16), ('h', 16), ('b', 2), ('o', 8), ('d', 10)];
    let based =
        radixes.iter().find_map(|&(letter, radix)| Some((prefixed?.strip_prefix(letter)?, radix)));
    let (digits, radix) = based.unwrap_or((&value, 10));
    Ok((
        name,
        u128::from_str_radix(digits, radix)
            .map_err(|_| "give a number, such as 1, 0x1f or 4'b1010")?,
    ))
}

impl RtlOptions {
    pub fn rtl(&self) -> Option<Rtl> {
        Some(Rtl {
            files: self.rtl.clone(),
            top: self.top.clone()?,
            include_folders: self.include.clone(),
            defines: self.define.clone(),
            parameters: self.parameter.clone(),
        })
    }

    /// Adds the ties and the length of a reset to an interface.
    pub fn connect(&self, interface: Interface) -> Interface {
        let tied = self.tie.iter().fold(interface, |all, (name, value)| all.tie(name, *value));
        self.reset_cycles.into_iter().fold(tied, Interface::reset_cycles)
    }

    /// Returns those options as they were given, with a space before each.
    pub fn interface_options(&self) -> String {
        let ties = self
            .tie
            .iter()
            .map(|(name, value)| format!(" --tie {}", quoted(&format!("{name}={value}"))));
        ties.chain(self.reset_cycles.map(|cycles| format!(" --reset-cycles {cycles}"))).collect()
    }
}
