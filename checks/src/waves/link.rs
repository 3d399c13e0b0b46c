//! What becomes of each frame, as signals of text in the trace of a receiver.

use super::texts::TextSignals;
use qrfec_codec::Word;
use qrfec_codec::bits::hex;
use qrfec_codec::frame::SyncWord;
use qrfec_hdl::wording::counted;
use qrfec_sim::{Port, Simulator};

/// The signals of the design that are read.
const READ: [&str; 5] = [
    "finder.correlator.window",
    "finder.shifts",
    "finder.is_found",
    "verifier.has_verdict",
    "verifier.is_good",
];
const LONGEST_COUNT: &str = ", inverted, 100 wrong bits";

pub(super) struct LinkTexts {
    sync: SyncWord,
    ports: [Port; READ.len()],
    /// The last window that matched. The correlator says so only some shifts later.
    matched: Word,
    has_shifted: bool,
    /// The texts of the decoder inside, if it has any.
    decoders: Option<Box<dyn TextSignals>>,
}

impl LinkTexts {
    /// `simulator` must have all signals of a receiver. A transmitter gives `None`.
    pub fn new(
        sync: SyncWord,
        simulator: &Simulator,
        decoders: Option<Box<dyn TextSignals>>,
    ) -> Option<Self> {
        let ports: Vec<Port> =
            READ.iter().map(|name| simulator.port(name).ok()).collect::<Option<_>>()?;
        Some(Self { sync, ports: ports.try_into().ok()?, matched: 0, has_shifted: false, decoders })
    }

    fn sync_text(&self) -> String {
        let (length, differences) =
            (self.sync.length(), (self.matched ^ self.sync.bits()).count_ones() as usize);
        let polarity = if 2 * differences > length { ", inverted" } else { "" };
        format!(
            "{}{polarity}, {}",
            hex(self.matched, length),
            counted(differences.min(length - differences), "wrong bit")
        )
    }
}

impl TextSignals for LinkTexts {
    fn declarations(&self) -> Vec<(String, usize)> {
        let lengths = [
            ("sync_word", self.sync.length() / 4 + LONGEST_COUNT.len()),
            ("crc_is", "right".len()),
        ];
        let decoders = self.decoders.iter().flat_map(|texts| texts.declarations());
        lengths.map(|(name, length)| (name.into(), length)).into_iter().chain(decoders).collect()
    }

    fn follow(&mut self, simulator: &Simulator, lane: usize) -> Vec<(String, String)> {
        let [window, shifts, is_found, has_verdict, is_good] =
            self.ports.map(|port| simulator.get(port, lane));
        let mut changes = Vec::from_iter(
            self.decoders.iter_mut().flat_map(|texts| texts.follow(simulator, lane)),
        );
        if std::mem::replace(&mut self.has_shifted, shifts == 1) && is_found == 1 {
            changes
                .extend([("sync_word".into(), self.sync_text()), ("crc_is".into(), String::new())]);
        } else if has_verdict == 1 {
            changes.push(("crc_is".into(), if is_good == 1 { "right" } else { "wrong" }.into()));
        }
        if self.sync.polarity_of(window).is_some() {
            self.matched = window;
        }
        changes
    }
}
