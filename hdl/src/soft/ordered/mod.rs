//! Ordered statistics, on the columns of the parity-check matrix in one RAM.
//!
//! LOAD writes each position's column and value. REDUCE makes the least reliable independent ones
//! pivots. LIST copies the others to the RAM's upper half, and sums the syndrome. SEARCH tries to flip
//! a few of those. EMIT goes through the word once more, and corrects it.

pub(super) mod eliminator;
mod entry;
pub(super) mod patterns;
mod search;

use super::engine::{Feed, SoftEngine, add_outputs, count_width, finish};
use crate::stream::{Timing, message_of};
use crate::{Error, Parallel, Shape};
use entry::{FIELDS, PositionEntry};
use qrfec_circuit::{Instance, Module, StateMachine, Wire, any, bits_for, concat, mux};
use qrfec_codec::bits::{eliminate, gather, positions};
use qrfec_codec::{Code, Emit, QuantizedDecoder};
use search::{CandidateSearch, READ_STAGES};

const STATES: &[&str] =
    &["LOAD", "REDUCE", "LIST", "SETTLE", "SEARCH", "WEIGH", "EMIT", "FINISH", "DONE"];
/// The cycles from an address to its entry as the eliminator leaves it.
const UPDATE_STAGES: usize = READ_STAGES + eliminator::STAGES;

pub(crate) fn engine(
    model: &QuantizedDecoder,
    parallel: Parallel,
    shape: &Shape,
) -> Result<SoftEngine, Error> {
    let (code, order, magnitude_bits) = (model.code(), model.order(), model.bits() - 1);
    let (n, rows) = (code.n(), code.n() - code.k());
    let at_once = rows.div_ceil(rows.div_ceil(parallel.at_most(rows)));
    let summary = format!(
        "ordered statistics of order {order}, weighing {at_once} of {rows} bits in a cycle"
    );
    let (eliminator, eliminator_cycles) = eliminator::eliminator(n, rows, magnitude_bits);
    let CandidateSearch { module: search, run_cycles, drain_cycles } =
        search::search(code.k(), order, rows, at_once, magnitude_bits);

    let mut m = Module::new("ordered_statistics", &about(&summary));
    let osd = Osd::new(&mut m, model, eliminator, search);
    let entry = osd.load(&mut m);
    let updated = osd.reduce(&mut m, &entry);
    let index = osd.list(&mut m, &updated);
    osd.search(&mut m, &entry);
    let (data, count) = osd.emit(&mut m, &updated, &index, shape.emit);
    osd.sequence(&mut m, data, count);

    let cycles_in_state = [
        ("REDUCE", READ_STAGES + eliminator_cycles + 1),
        ("LIST", n),
        ("SETTLE", UPDATE_STAGES),
        ("SEARCH", run_cycles),
        ("WEIGH", drain_cycles),
        ("EMIT", n),
        ("FINISH", UPDATE_STAGES + 1),
    ];
    let latency = 1 + cycles_in_state.iter().map(|(_, cycles)| cycles).sum::<usize>();
    let timing = Timing { latency, cycles_per_word: latency + n, is_steady: true };
    Ok(SoftEngine { module: finish(m), timing, summary })
}

fn about(summary: &str) -> String {
    format!(
        "Decoding by {summary}. LOAD writes each position's column of the parity-check matrix, and its value, to a RAM. \
         REDUCE makes the least reliable independent ones pivots. LIST copies the others to the upper half, and sums \
         the syndrome. SEARCH tries to flip a few of those. EMIT corrects the word."
    )
}

/// The blocks and the control signals that the phases share.
struct Osd<'a> {
    code: &'a Code,
    /// The number of rows of the parity-check matrix.
    rows: usize,
    feed: Feed,
    state: StateMachine,
    loading: Wire,
    searching: Wire,
    /// Whether a value comes in.
    takes: Wire,
    /// How the word ended, as the feeder told it.
    ended: Wire,
    scan: Scan,
    /// The RAM, with an entry for each position.
    entries: Instance,
    eliminator: Instance,
    search: Instance,
}

/// The pass over all positions, from the top down, that REDUCE, LIST and EMIT each make.
///
/// Each list is a delay line, whose element i tells of the entry that was addressed i cycles ago.
struct Scan {
    address: Wire,
    is_scanning: Wire,
    is_bottom: Wire,
    /// Whether REDUCE has found its last pivot.
    reduced: Wire,
    /// Whether the entry was loaded, and in the next three lists, in which state it was read.
    loaded: Vec<Wire>,
    reducing: Vec<Wire>,
    listing: Vec<Wire>,
    emitting: Vec<Wire>,
    /// The entry's position in the word.
    places: Vec<Wire>,
}

impl<'a> Osd<'a> {
    fn new(
        m: &mut Module,
        model: &'a QuantizedDecoder,
        eliminator: Module,
        search: Module,
    ) -> Self {
        let (code, feed) = (model.code(), Feed::new(m, model));
        let state = StateMachine::new(m, STATES);
        let loading = m.wire("loading", &state.is("LOAD"));
        let searching = m.wire("searching", &state.is("SEARCH"));
        let takes = m.wire("takes", &(&loading & &feed.valid));
        let ended = m.stage("ended", &feed.ending, &loading);
        let (eliminator, search) =
            (m.instance("eliminator", eliminator), m.instance("search", search));

        m.note("The position that is read. Bit i of a line says that one was read in this state, i + 1 cycles ago.");
        let address = m.register("address", feed.position.width);
        let is_bottom = m.wire("is_bottom", &address.is(0));
        let top = m.constant("TOP", address.width, code.n() - 1);
        let reduced = m.wire("reduced", &(state.is("REDUCE") & eliminator.output("done")));
        let is_scanning = m.wire("is_scanning", &state.is_any(&["REDUCE", "LIST", "EMIT"]));
        let restarts = !&is_scanning | &is_bottom | &reduced;
        m.update_always(&address, &mux(&restarts, &top, &(&address - address.like(1))));
        let loaded = m.taps("loaded", &takes, UPDATE_STAGES);
        let reducing = m.taps("reducing", &state.is("REDUCE"), UPDATE_STAGES);
        let listing = m.taps("listing", &state.is("LIST"), UPDATE_STAGES);
        let emitting = m.taps("emitting", &state.is("EMIT"), UPDATE_STAGES + 1);
        let place = m.wire("place", &mux(&loading, &feed.position, &address));
        let places = m.taps("place", &place, UPDATE_STAGES);
        let scan = Scan {
            address,
            is_scanning,
            is_bottom,
            reduced,
            loaded,
            reducing,
            listing,
            emitting,
            places,
        };

        let rows = code.n() - code.k();
        let about = format!(
            "Below, each position's {FIELDS}. Above, from 1 up, those of the reliable positions."
        );
        let width = PositionEntry::width(rows, feed.magnitude.width);
        let entries =
            m.instance("entries", Module::ram("entry_ram", &about, width, 2 << scan.address.width));
        Self {
            code,
            rows,
            feed,
            state,
            loading,
            searching,
            takes,
            ended,
            scan,
            entries,
            eliminator,
            search,
        }
    }

    /// LOAD joins each value to its column of the parity-check matrix. Returns the register `entry`,
    /// which holds that, and in the later states what the RAM has read.
    fn load(&self, m: &mut Module) -> Wire {
        let (Self { feed, rows, .. }, always) = (self, Wire::flag(true));
        m.note("Each entry that is loaded or read passes the eliminator, and may be written.");
        let entry = m.register("entry", PositionEntry::width(*rows, feed.magnitude.width));
        let about = "Each position's column of the parity-check matrix.";
        let rom = Module::rom("column_rom", about, *rows, columns(self.code));
        let rom = m.place("columns", rom, &[("enable", &self.takes), ("address", &feed.position)]);
        let fresh = m.stage("fresh", &concat([feed.magnitude.clone(), feed.sign.clone()]), &always);
        let is_none = &self.searching & self.search.output("index").is(0);
        let is_none = m.stage("is_none", &is_none, &always);
        let arriving = concat([rom.output("data"), fresh]).widened(entry.width);
        let read = mux(&self.scan.loaded[1], &arriving, &self.entries.output("data"));
        m.update_always(&entry, &mux(&is_none, &entry.like(0), &read));
        entry
    }

    /// REDUCE sends the entries round through the eliminator. Returns each as it comes out.
    fn reduce(&self, m: &mut Module, entry: &Wire) -> PositionEntry {
        let inputs = [
            ("clear", &self.loading),
            ("is_valid", &self.scan.reducing[READ_STAGES]),
            ("position", &self.scan.places[READ_STAGES]),
            ("entry", entry),
        ];
        m.connect(&self.eliminator, &inputs);
        PositionEntry::of(&self.eliminator.output("updated"), self.rows)
    }

    /// LIST numbers the positions that are no pivots, and copies them to the RAM's upper half. The
    /// other states write each entry back to its place. Returns the number of the `updated` entry.
    fn list(&self, m: &mut Module, updated: &PositionEntry) -> Wire {
        let Scan { loaded, reducing, listing, emitting, places, .. } = &self.scan;
        let (is_listed, is_reliable) = (&listing[UPDATE_STAGES], !&updated.is_pivot);
        let index = m.register("index", bits_for(self.code.k()));
        let is_numbered = m.wire("is_numbered", &(is_listed | &emitting[UPDATE_STAGES]));
        m.update(&index, &[(&!is_numbered, &index.like(1)), (&is_reliable, &index.plus(1))]);

        let ram_address = |is_upper: &Wire, index: &Wire, position: &Wire| {
            let upper = concat([index.widened(position.width), Wire::flag(true)]);
            mux(is_upper, &upper, &position.widened(position.width + 1))
        };
        let writes = &loaded[UPDATE_STAGES] | &reducing[UPDATE_STAGES] | (is_listed & is_reliable);
        let inputs = [
            ("write_enable", &writes),
            ("write_address", &ram_address(is_listed, &index, &places[UPDATE_STAGES])),
            ("write_data", &self.eliminator.output("updated")),
            ("enable", &(&self.scan.is_scanning | &self.searching)),
            (
                "address",
                &ram_address(&self.searching, &self.search.output("index"), &self.scan.address),
            ),
        ];
        m.connect(&self.entries, &inputs);
        index
    }

    /// SEARCH tries flips of the listed positions, on the syndrome that it has summed during LIST.
    fn search(&self, m: &mut Module, entry: &Wire) {
        let Scan { listing, places, .. } = &self.scan;
        let is_masked = any(positions(self.code.mask()).map(|bit| places[READ_STAGES].is(bit)));
        let is_one = PositionEntry::of(entry, self.rows).sign ^ is_masked;
        let inputs = [
            ("clear", &self.loading),
            ("adds", &(&listing[READ_STAGES] & is_one)),
            ("runs", &self.searching),
            ("entry", entry),
            ("weights", &self.eliminator.output("weights")),
        ];
        m.connect(&self.search, &inputs);
    }

    /// EMIT corrects the word bit by bit. Returns the result, and the count of changed decisions.
    fn emit(
        &self,
        m: &mut Module,
        updated: &PositionEntry,
        index: &Wire,
        emit: Emit,
    ) -> (Wire, Wire) {
        let (Self { code, search, .. }, always) = (self, Wire::flag(true));
        m.note("A pivot is wrong if its row is, and any other position if its index was flipped.");
        let best_flips = search.output("best_flips").elements(index.width);
        let is_flipped = any(best_flips.iter().map(|flip| flip.equals(index)));
        let has_wrong_row = (&updated.column & search.output("errors")).any();
        let is_wrong =
            m.stage("is_wrong", &mux(&updated.is_pivot, &has_wrong_row, &is_flipped), &always);
        let sign = m.stage("sign", &updated.sign, &always);
        let is_decided = m.stage("is_decided", &updated.magnitude.any(), &always);

        let emits = &self.scan.emitting[UPDATE_STAGES + 1];
        let count = m.register("count", count_width(code));
        let counts = emits & &is_wrong & is_decided;
        m.update(&count, &[(&self.loading, &count.like(0)), (&counts, &count.plus(1))]);
        let (name, bit) = match emit {
            Emit::Error => ("error", is_wrong),
            Emit::Message | Emit::Codeword => ("corrected", is_wrong ^ sign),
        };
        let result = m.register(name, code.n());
        m.update(&result, &[(emits, &result.shifted_in(&bit))]);
        (if emit == Emit::Message { message_of(m, code, &result) } else { result }, count)
    }

    /// Leads the state machine from each phase to the next, and offers the results in the end.
    fn sequence(self, m: &mut Module, data: Wire, count: Wire) {
        let Self { feed, state, loading, ended, scan, search, .. } = self;
        let transitions = [
            ("LOAD", &(&feed.valid & &feed.is_final), "REDUCE"),
            ("REDUCE", &scan.reduced, "LIST"),
            ("LIST", &scan.is_bottom, "SETTLE"),
            ("SETTLE", &!&scan.listing[UPDATE_STAGES - 1], "SEARCH"),
            ("SEARCH", &search.output("is_last"), "WEIGH"),
            ("WEIGH", &search.output("done"), "EMIT"),
            ("EMIT", &scan.is_bottom, "FINISH"),
            ("FINISH", &!&scan.emitting[UPDATE_STAGES], "DONE"),
            ("DONE", &feed.taken, "LOAD"),
        ];
        state.transitions(m, &feed.reset, &transitions);
        add_outputs(m, [loading.clone(), state.is("DONE"), loading], [data, count, ended]);
        m.describe(&[
            ("entry", FIELDS),
            ("index", "of the next reliable position, in LIST and in EMIT"),
        ]);
    }
}

/// Returns the columns of a parity-check matrix of the code.
fn columns(code: &Code) -> Vec<u64> {
    let rows = eliminate(&code.matrix(), (0..code.n()).rev());
    let row_of = |position: usize| rows.iter().find(|row| row.pivot == position);
    let checked: Vec<usize> =
        (0..code.n()).filter(|&position| row_of(position).is_none()).collect();
    let column = |position| {
        gather(row_of(position).map_or(1 << position, |row| row.codeword), &checked) as u64
    };
    (0..code.n()).map(column).collect()
}
