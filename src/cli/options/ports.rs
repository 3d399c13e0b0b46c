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
    /// name, or of its name in AXI4-Stream]. NAME may be a[7:0], {a,b}, ~a, or for a flag a|b
    #[arg(long, value_name = "ROLE=NAME", value_parser = port)]
    port: Vec<(Role, String)>,
    /// An output that has no role, and is not the flag for an uncorrectable word
    #[arg(long, value_name = "NAME")]
    ignore: Vec<String>,
    /// The design takes no word until it has answered the last, as with start and done
    #[arg(long)]
    one_at_a_time: bool,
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
        !self.options().is_empty()
    }

    pub fn interface(&self, latency: Option<usize>) -> Interface {
        let named =
            self.port.iter().fold(Interface::default(), |all, (role, name)| all.port(*role, name));
        let named = self.ignore.iter().fold(named, |all, name| all.ignore(name));
        let paced = if self.one_at_a_time { named.one_at_a_time() } else { named };
        let timed = self.timeout.into_iter().fold(paced, Interface::timeout);
        latency.into_iter().fold(timed, |all, cycles| all.latency(cycles as u64))
    }

    /// Returns the options but `--encoder` as they were given, with a space before each.
    pub fn options(&self) -> String {
        let ports = self
            .port
            .iter()
            .map(|(role, name)| format!(" --port {}", quoted(&format!("{role}={name}"))));
        let ignored = self.ignore.iter().map(|name| format!(" --ignore {}", quoted(name)));
        let pace = self.one_at_a_time.then(|| " --one-at-a-time".to_owned());
        ports
            .chain(ignored)
            .chain(pace)
            .chain(self.timeout.map(|cycles| format!(" --timeout {cycles}")))
            .collect()
    }
}
