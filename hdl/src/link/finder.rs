//! The receiver's first stage: it finds each sync word, and feeds the body behind it to the decoder.
//!
//! ```text
//!        the correlator has passed these │ lead: these are not yet scanned │ free
//! ring:  … · · · · · · · s y n c   w o r d│b o d y · · · · · · · · · · · · ·│· · · …
//!                                                                   write_address
//! ```
//!
//! Every symbol goes into a ring in a RAM. The scan follows at least a body behind, so a body is whole
//! when its sync word is found. The scan then pauses, while the body is read word by word and its
//! verdict awaited. It goes on with the very next symbol, so no sync word hides another.

use super::correlator::correlator;
use super::interleaver::Strides;
use super::pace::Pace;
use super::scrambler::Scrambler;
use crate::stream::{Hardware, Stage, Timing};
use qrfec_circuit::{Instance, Module, StateMachine, Wire, any, bits_for, concat, mux};
use qrfec_codec::bits::mask;
use qrfec_codec::frame::FrameFormat;

const STATES: [&str; 6] = ["WAIT", "SHIFT", "LOOK", "REWIND", "FEED", "JUDGE"];

/// Returns the stage, whose symbols have so many bits. With one they are hard decisions.
pub(super) fn stage(format: &FrameFormat, symbol_bits: usize, pace: Pace) -> Stage<'static> {
    Stage {
        hardware: Some(Hardware::Module {
            name: "finder",
            module: finder(format, symbol_bits, pace.buffered_symbols as usize),
            is_idle: |finder| finder.output("is_scanning"),
        }),
        // It is busy for the whole time of a frame, and holds no word of the later stages.
        timing: Timing {
            latency: pace.cycles_per_frame as usize,
            cycles_per_word: 1,
            is_steady: false,
        },
        max_words: 0,
        recovery: None,
    }
}

fn finder(format: &FrameFormat, symbol_bits: usize, depth: usize) -> Module {
    let about = "Keeps the symbols in a ring, and scans their signs a body behind the newest. WAIT, SHIFT and LOOK \
                 move the correlator by a symbol. Behind each sync word, REWIND goes to the body, FEED gives its \
                 words deinterleaved and descrambled, and JUDGE awaits the verdict of the CRC.";
    let mut m = Module::new("finder", about);
    let (correlator, lag) = correlator(format.sync());
    let about = "The latest symbols, as they came.";
    let finder = Finder {
        format,
        reset: m.input("rst", 1),
        state: StateMachine::new(&mut m, &STATES),
        ring: m.instance("ring", Module::ram("symbol_ram", about, symbol_bits, depth)),
        correlator: m.instance("correlator", correlator),
        lag,
        depth,
    };
    let scan = finder.scan(&mut m);
    let feed = finder.feed(&mut m);
    finder.address(&mut m, &scan, &feed, symbol_bits);
    let has_verdict = m.input("has_verdict", 1);
    finder.count_drops(&mut m, &scan, &has_verdict);
    let transitions = [
        ("WAIT", &scan.has_symbol, "SHIFT"),
        ("SHIFT", &Wire::flag(true), "LOOK"),
        ("LOOK", &scan.is_found, "REWIND"),
        ("LOOK", &scan.has_symbol, "SHIFT"),
        ("LOOK", &Wire::flag(true), "WAIT"),
        ("REWIND", &Wire::flag(true), "FEED"),
        ("FEED", &feed.ends_body, "JUDGE"),
        ("JUDGE", &has_verdict, "WAIT"),
    ];
    finder.state.transitions(&mut m, &finder.reset, &transitions);
    m.output("is_scanning", &finder.state.is_any(&STATES[..3]));
    m.describe(&[
        ("has_verdict", "the verifier has seen the last word"),
        ("is_good", "the CRC is right"),
        ("dropped", "pulses for a bad frame that overlaps no good one"),
        ("lead", "the symbols that are written, and not yet scanned"),
        ("has_symbol", "a whole body follows the next window"),
        ("shifts_since", "the last good frame, or the reset"),
        ("is_blind", "the correlator still holds symbols from before the reset"),
        ("overlaps_good", "the window overlaps the last good frame"),
        ("flips", "the symbol on offer is to be inverted"),
    ]);
    m.finish()
}

struct Finder<'a> {
    format: &'a FrameFormat,
    reset: Wire,
    state: StateMachine,
    ring: Instance,
    correlator: Instance,
    /// The shifts from a window to the correlator's answer.
    lag: usize,
    depth: usize,
}

struct Scan {
    /// Whether a symbol comes in, and where it goes.
    takes: Wire,
    write_address: Wire,
    /// The address of the next symbol to scan, and whether it is read now.
    next: Wire,
    reads: Wire,
    has_symbol: Wire,
    shifts: Wire,
    is_found: Wire,
    is_blind: Wire,
}

struct Feed {
    /// Whether a symbol of the body is read, and whether that ends a word or the body.
    reads: Wire,
    ends_word: Wire,
    ends_body: Wire,
}

impl Finder<'_> {
    /// Takes the symbols, and moves the correlator over them.
    fn scan(&self, m: &mut Module) -> Scan {
        let (Self { format, reset, state, lag, depth, .. }, always) = (self, Wire::flag(true));
        m.note("The symbols come in while the ring has room.");
        let (ready, valid) = (m.register("ready", 1), m.input("in_valid", 1));
        let takes = m.wire("takes", &(valid & &ready));
        let write_address = m.counter("write_address", depth - 1, reset, &takes);
        let lead = m.register("lead", write_address.width);
        m.update_always(&ready, &(!reset & !lead.reaches(depth - Pace::RESERVED_SYMBOLS as usize)));
        m.output("in_ready", &ready);

        let least = format.body_length() - lag + 1;
        m.note(&format!("With a lead of {least}, a symbol is read in one cycle, and shifted into the correlator in the next."));
        let has_symbol = m.stage("has_symbol", &(!reset & lead.reaches(least)), &always);
        let is_blind = m.register("is_blind", 1);
        let is_found = m.wire("is_found", &(!&is_blind & self.correlator.output("is_found")));
        let may_read = state.is("WAIT") | (state.is("LOOK") & !&is_found);
        let (reads, shifts) =
            (m.wire("scans", &(&has_symbol & may_read)), m.wire("shifts", &state.is("SHIFT")));
        let change = m.wire("lead_change", &mux(&reads, &!lead.like(0), &lead.like(1)));
        m.update(&lead, &[(reset, &lead.like(0)), (&(&takes ^ &reads), &(&lead + change))]);
        let symbol = self.ring.output("data");
        m.connect(
            &self.correlator,
            &[("shifts", &shifts), ("sign", &symbol.bit(symbol.width - 1))],
        );
        let next = m.wire("scan_address", &(&write_address - lead));
        Scan { takes, write_address, next, reads, has_symbol, shifts, is_found, is_blind }
    }

    /// Gives the symbols of a body to the decoder.
    fn feed(&self, m: &mut Module) -> Feed {
        let (Self { format, reset, state, .. }, n) = (self, self.format.code().n());
        m.note("The RAM's output holds the symbol that is on offer.");
        let (sink_ready, offers) = (m.input("out_ready", 1), m.register("offers", 1));
        let (moves, feeding) =
            (m.wire("moves", &(!&offers | sink_ready)), m.wire("feeding", &state.is("FEED")));
        let (reads, rests) = (m.wire("feeds", &(&moves & &feeding)), !&feeding);
        m.update(&offers, &[(reset, &Wire::flag(false)), (&moves, &feeding)]);

        let (bit_index, ends_word) =
            (m.register("bit_index", bits_for(n - 1)), m.register("ends_word", 1));
        let nears_end = m.has_counted_to(&bit_index, "LAST_BUT_ONE_OF_WORD", n - 2) & !&ends_word;
        let leaves_word = m.wire("leaves_word", &(&reads & &ends_word));
        m.update(&ends_word, &[(&rests, &Wire::flag(false)), (&reads, &nears_end)]);
        m.update(
            &bit_index,
            &[(&(&rests | &leaves_word), &bit_index.like(0)), (&reads, &bit_index.plus(1))],
        );
        let word_index = m.counter("word_index", format.words() - 1, &rests, &leaves_word);
        let is_last_word = m.has_counted_to(&word_index, "LAST_WORD", format.words() - 1);
        let is_last = m.wire("is_last", &(&ends_word & is_last_word));

        let (scrambler, Strides { bit, word }) = (Scrambler::new(m), Strides::of(format));
        let [next_bit, next_word] =
            [("scrambler_of_next_bit", bit), ("scrambler_of_next_word", word)]
                .map(|(name, stride)| m.wire(name, &scrambler.moved(stride)));
        scrambler.update(m, &rests, &reads, &mux(&ends_word, &next_word, &next_bit));
        let flips =
            m.stage("flips", &(scrambler.bit() ^ self.correlator.output("is_inverted")), &moves);
        let symbol = inverted_when(m, &self.ring.output("data"), &flips);
        let was_last = m.stage("was_last", &is_last, &moves);
        m.output("out_data", &symbol);
        m.output("out_valid", &offers);
        m.output("out_last", &was_last);
        Feed { ends_body: &reads & is_last, reads, ends_word }
    }

    /// Drives the ring. Its address follows the scan, but for the time of a body.
    fn address(&self, m: &mut Module, scan: &Scan, feed: &Feed, symbol_bits: usize) {
        let Self { format, state, lag, .. } = self;
        m.note("A body begins some symbols before the scan, as the correlator answers late.");
        let address = m.register("address", scan.next.width);
        let back =
            m.constant("TO_BODY", address.width, lag.wrapping_neg() & mask(address.width) as usize);
        let (rewinds, onward) =
            (state.is("REWIND"), Strides::of(format).choose(m, address.width, &feed.ends_word));
        let stride = m.wire("stride", &mux(&rewinds, &back, &onward));
        let follows_scan = !state.is_any(&["REWIND", "FEED"]);
        m.update(
            &address,
            &[(&follows_scan, &scan.next), (&(rewinds | &feed.reads), &(&address + stride))],
        );
        let inputs = [
            ("write_enable", &scan.takes),
            ("write_address", &scan.write_address),
            ("write_data", &m.input("in_data", symbol_bits)),
            ("enable", &(&scan.reads | &feed.reads)),
            ("address", &address),
        ];
        m.connect(&self.ring, &inputs);
    }

    /// Reports the bad frames. A sync word that overlaps a good frame is most likely a part of that.
    fn count_drops(&self, m: &mut Module, scan: &Scan, has_verdict: &Wire) {
        let Self { format, reset, lag, .. } = self;
        let (always, never) = (Wire::flag(true), Wire::flag(false));
        m.note("A frame that fails counts as dropped, unless it overlaps a good one.");
        let is_good = m.input("is_good", 1);
        let accepts = m.wire("accepts", &(has_verdict & &is_good));
        let since =
            m.counter("shifts_since", format.length() - 1, &(reset | &accepts), &scan.shifts);
        let fills_window =
            m.has_counted_to(&since, "FIRST_ANSWER", format.sync().length() + lag - 1);
        m.update(&scan.is_blind, &[(reset, &always), (&(&scan.shifts & fills_window), &never)]);
        let leaves_frame = m.has_counted_to(&since, "LAST_OF_FRAME", format.length() - 1);
        let overlaps = m.register("overlaps_good", 1);
        m.update(
            &overlaps,
            &[(reset, &never), (&accepts, &always), (&(&scan.shifts & leaves_frame), &never)],
        );
        let drops = m.stage("drops", &(!reset & has_verdict & !is_good & !overlaps), &always);
        m.output("dropped", &drops);
    }
}

/// Returns a symbol, or its inverse if `flips` is set.
fn inverted_when(m: &mut Module, symbol: &Wire, flips: &Wire) -> Wire {
    let top = symbol.width - 1;
    if top == 0 {
        return symbol ^ flips;
    }
    m.note("A value's bits are inverted above its lowest one. The most negative becomes the most positive.");
    let has_one_below = |place: usize| any((0..place).map(|below| symbol.bit(below)));
    let saturates = m.wire("saturates", &(flips & symbol.bit(top) & !has_one_below(top)));
    concat((0..=top).map(|place| symbol.bit(place) ^ ((flips & has_one_below(place)) | &saturates)))
}
