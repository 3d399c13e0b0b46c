//! The options that connect the ports of a user's design.

use qrfec_cosim::{Interface, Side};
use qrfec_formats::words::quoted;
use qrfec_hdl::Role;

#[derive(clap::Args)]
pub struct PortOptions {
    /// Check an encoder, not a decoder
    #[arg(long)]
    encoder: bool,
    /// The port that has a role: clk, rst, rst_n, in_data, in_valid, in_ready, in_last, out_data,
    /// out_count, out_uncorrectable, out_valid, out_ready or out_last [default: the port of that
    /// name, or of its name in AXI4-Stream]
    #[arg(long, value_name = "ROLE=NAME", value_parser = port)]
    port: Vec<(Role, String)>,
    /// The design may keep both sides waiting this long, and fails within twice as long [default:
    /// 100000, or 1e7 above length 73]
    #[arg(long, value_name = "CYCLES", value_parser = qrfec_formats::words::parse_count::<1, { u64::MAX / 4 }>)]
    timeout: Option<u64>,
}

fn port(text: &str) -> Result<(Role, String), String> {
    let (role, name) = assignment(text)?;
    Ok((role.parse().map_err(|error: qrfec_hdl::Error| error.to_string())?, name))
}

pub fn assignment(text: &str) -> Result<(String, String), String> {
    let sides = text.split_once('=').filter(|(left, right)| !left.is_empty() && !right.is_empty());
    sides
        .map(|(left, right)| (left.into(), right.into()))
        .ok_or("give two things with = between them".into())
}

impl PortOptions {
    pub fn side(&self) -> Side {
        if self.encoder { Side::Encoder } else { Side::Decoder }
    }

    pub fn has_interface(&self) -> bool {
        !self.port.is_empty() || self.timeout.is_some()
    }

    pub fn interface(&self, latency: Option<usize>) -> Interface {
        let named =
            self.port.iter().fold(Interface::default(), |all, (role, name)| all.port(*role, name));
        let timed = self.timeout.into_iter().fold(named, Interface::timeout);
        latency.into_iter().fold(timed, |all, cycles| all.latency(cycles as u64))
    }

    /// Returns the ports and the timeout as they were given, with a space before each.
    pub fn options(&self) -> String {
        let ports = self
            .port
            .iter()
            .map(|(role, name)| format!(" --port {}", quoted(&format!("{role}={name}"))));
        ports.chain(self.timeout.map(|cycles| format!(" --timeout {cycles}"))).collect()
    }
}
