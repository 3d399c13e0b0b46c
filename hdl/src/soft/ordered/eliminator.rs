//! Makes the weakest independent positions the basis, with as few exchanges as can be.
//!
//! ```text
//! values → waiting ──slot──→ tableau ──column──→ tournament ──row──→ exchange
//!                                                                       │
//!                              the search ←── trusted ←── what the slot holds now
//! ```
//!
//! `waiting` and `trusted` are sorters. Each slot gets one turn, the weakest first. The strongest row
//! in which its column has a one changes places with it, if that row is stronger. Either way, the
//! position that the slot then holds is trusted for good.

use super::buckets::bucket_sorter;
use super::homes::{PLACE_FIELDS, homes, place_fields};
use super::sizes::Sizes;
use super::tableau::{WRITE_STEP, tableau};
use super::tournament::tournament;
use super::turns::{TurnCycles, Turns};
use qrfec_circuit::{Instance, Module, Wire, bits_for, concat, mux};

/// The inputs that say which state the core is in.
const PHASES: [&str; 5] = ["loading", "exchanging", "flushing", "keying", "listing"];

/// Builds the eliminator. The input `is_plain` must tell of the `syndrome` after `verdict_cycles`.
pub(super) fn eliminator(sizes: &Sizes, verdict_cycles: usize) -> (Module, TurnCycles) {
    let about = "Exchanges the weak positions into the basis. Each slot gets one turn, the weakest first. The strongest \
                 row in which its column has a one changes places with it, if that row is stronger.";
    let mut m = Module::new("eliminator", about);
    let (tournament, stages) = tournament(sizes.rows, sizes.magnitude_bits);
    let cycles = TurnCycles::new(sizes, stages, verdict_cycles);
    let eliminator = Eliminator::new(&mut m, sizes, tournament, cycles);
    let value = eliminator.load(&mut m);
    let pivot = eliminator.decide(&mut m, &value);
    let begins = eliminator.pace(&mut m, cycles);
    eliminator.exchange(&mut m, &value, &pivot, &begins);
    eliminator.record_places(&mut m, &value, &pivot, &begins);
    eliminator.trust(&mut m, &value);
    eliminator.pick_key(&mut m);
    m.describe(&[
        ("loading", "values arrive"),
        ("exchanging", "the slots take their turns"),
        ("flushing", "the slots that are left are trusted as they are"),
        ("keying", "the strongest rows are picked"),
        ("listing", "the search takes the trusted slots"),
        ("takes", "a value comes in"),
        ("is_plain", "the syndrome is a plain answer"),
        ("is_read", "the search reads columns"),
        ("read_slot", "the slot that it reads"),
        ("weights", "the magnitude in each row, row 0 lowest"),
        ("slot", "whose turn it is"),
        ("has_stronger_row", "some row is stronger than that slot"),
        ("is_answered", "pulses if the basis gives a plain answer"),
        ("is_reduced", "pulses if no further slot can enter the basis"),
        ("home", PLACE_FIELDS),
        ("place", "where the position of that home is now"),
    ]);
    (m.finish(), cycles)
}

/// The blocks and the signals that the eliminator's jobs share.
struct Eliminator<'a> {
    sizes: &'a Sizes<'a>,
    loading: Wire,
    exchanging: Wire,
    flushing: Wire,
    keying: Wire,
    listing: Wire,
    waiting: Instance,
    tableau: Instance,
    tournament: Instance,
    turns: Turns,
    /// Whether a turn ends, and the next one has what it needs.
    advances: Wire,
    /// Whether the slot whose turn it was goes to the trusted ones, and the next takes its place.
    retires: Wire,
    /// The slot whose turn it is, if there is one.
    has_slot: Wire,
    slot: Wire,
    magnitude: Wire,
    /// Whether the tournament's winner is stronger than that slot.
    is_outranked: Wire,
}

/// The value that the feeder offers, and the one that came in a cycle ago.
struct Value {
    /// Whether the feeder's value comes in, and whether that is the first of a word.
    takes: Wire,
    starts_word: Wire,
    /// The number of its row or slot, and which of the two that is.
    home: Wire,
    is_row: Wire,
    magnitude: Wire,
    /// Whether every slot of the word has come before it.
    has_all_slots: Wire,
    /// Whether a value came in a cycle ago, whether that was the first of a word, and its sign.
    is_loaded: Wire,
    was_first: Wire,
    sign: Wire,
}

/// The slot and the row that are loaded or exchanged, from step 0 on.
struct Pivot {
    slot: Wire,
    row: Wire,
    has_row: Wire,
    /// The magnitude that goes into the row.
    weight: Wire,
}

impl<'a> Eliminator<'a> {
    fn new(m: &mut Module, sizes: &'a Sizes, tournament: Module, cycles: TurnCycles) -> Self {
        let [loading, exchanging, flushing, keying, listing] = PHASES.map(|name| m.input(name, 1));
        let waiting = m.instance("waiting", bucket_sorter(sizes.index_bits, sizes.magnitude_bits));
        let (tableau, tournament) =
            (m.instance("tableau", tableau(sizes)), m.instance("tournament", tournament));
        let turns = Turns::new(m, cycles);

        m.note("A turn that is over waits for the next slot.");
        let has_next = waiting.output("valid") | waiting.output("is_exhausted");
        let advances = m.wire("advances", &(&turns.is_over & !&loading & has_next));
        let retires = m.wire("retires", &((&exchanging & &advances) | &flushing));
        let has_slot = m.register("has_slot", 1);
        m.update(
            &has_slot,
            &[(&loading, &Wire::flag(false)), (&retires, &waiting.output("valid"))],
        );
        let slot = m.stage("slot", &waiting.output("sorted_item"), &retires);
        let magnitude = waiting.output("sorted_magnitude").when(&waiting.output("valid"));
        let magnitude = m.stage("slot_magnitude", &magnitude, &retires);
        let is_outranked =
            m.wire("is_outranked", &magnitude.less_in_gates(&tournament.output("weight")));
        Self {
            sizes,
            loading,
            exchanging,
            flushing,
            keying,
            listing,
            waiting,
            tableau,
            tournament,
            turns,
            advances,
            retires,
            has_slot,
            slot,
            magnitude,
            is_outranked,
        }
    }

    fn load(&self, m: &mut Module) -> Value {
        let (Self { sizes, .. }, always) = (self, Wire::flag(true));
        m.note("Each value goes to its home, which is a row or a slot.");
        let [takes, is_first, sign] = ["takes", "is_first", "sign"].map(|name| m.input(name, 1));
        let position = m.input("position", bits_for(sizes.rows + sizes.slots - 1));
        let starts_word = m.wire("starts_word", &(&takes & is_first));
        let is_past_slots = !position.reaches(sizes.plan.slot_positions[0]);
        let home = m.place("homes", homes(sizes), &[("position", &position)]).output("place");
        let [home, is_row] = place_fields(m, "home", &home);
        Value {
            home,
            is_row,
            magnitude: m.input("magnitude", sizes.magnitude_bits),
            is_loaded: m.stage("is_loaded", &takes, &always),
            sign: m.stage("loaded_sign", &sign, &always),
            was_first: m.stage("was_first", &starts_word, &always),
            has_all_slots: m.wire("has_all_slots", &(!&self.loading | is_past_slots)),
            starts_word,
            takes,
        }
    }

    /// Settles the pivot at the end of each turn, and for each value that is loaded.
    fn decide(&self, m: &mut Module, value: &Value) -> Pivot {
        let Self { loading, exchanging, keying, advances, tournament, .. } = self;
        let Value { home: index, is_row, .. } = value;
        let settles = m.wire("settles", &(loading | advances));
        let mut settled = |name: &str, loaded: &Wire, chosen: &Wire| {
            m.stage(name, &mux(loading, loaded, chosen), &settles)
        };
        // A row of the key only leaves the tournament, so it gets the weight that it has.
        let weight = mux(keying, &tournament.output("weight"), &self.magnitude);
        let pivot = Pivot {
            slot: settled("pivot_slot", index, &self.slot),
            row: settled("row", index, &tournament.output("row").widened(index.width)),
            weight: settled("weight", &value.magnitude, &weight),
            has_row: m.register("has_row", 1),
        };
        let cases = [
            (loading, &(&value.takes & is_row)),
            (&!(exchanging | keying), &Wire::flag(false)),
            (advances, &((&self.has_slot | keying) & &self.is_outranked)),
        ];
        m.update(&pivot.has_row, &cases);
        pivot
    }

    /// Counts the steps, and ends the exchanges. Returns whether a turn of them begins.
    fn pace(&self, m: &mut Module, cycles: TurnCycles) -> Wire {
        let Self { loading, exchanging, advances, turns, .. } = self;
        let (always, never) = (Wire::flag(true), Wire::flag(false));
        let restarts = m.wire("restarts", &(advances | &self.flushing));
        turns.count(m, cycles, [loading, &self.keying, &restarts]);

        m.note("Early in each turn all rows take part in the tournament. If none is stronger than the slot, no later slot can enter either.");
        let is_strongest = m.is(&turns.step, "STRONGEST_OF_ALL", cycles.strongest_step);
        let has_stronger_row = m.stage("has_stronger_row", &self.is_outranked, &is_strongest);
        let (has_begun, ends_turn) =
            (m.register("has_begun", 1), m.wire("ends_turn", &(exchanging & advances)));
        m.update(&has_begun, &[(loading, &never), (&ends_turn, &always)]);
        let is_plain =
            m.input("is_plain", 1) & Wire::flag(self.sizes.plan.weighs_each_basis) & &has_begun;
        let is_last = m.wire("is_last", &(has_begun & !(&self.has_slot & has_stronger_row)));
        let is_plain = m.wire("stops", &is_plain);
        let outcomes = [
            ("is_answered", is_plain.clone()),
            ("is_reduced", !&is_plain & &is_last),
            ("begins", !is_plain & !is_last),
        ];
        let [is_answered, is_reduced, begins] =
            outcomes.map(|(name, outcome)| m.stage(name, &(&ends_turn & outcome), &always));
        m.output("is_answered", &is_answered);
        m.output("is_reduced", &is_reduced);
        begins
    }

    /// Drives the tableau, and keeps the weight of each row.
    fn exchange(&self, m: &mut Module, value: &Value, pivot: &Pivot, begins: &Wire) {
        let (Self { sizes, loading, waiting, tableau, .. }, always) = (self, Wire::flag(true));
        let one_hot = concat((0..sizes.rows).map(|row| &pivot.has_row & pivot.row.is(row)));
        let pivot_row = m.stage("pivot_row", &one_hot, &always);
        let weight = m.stage("row_weight", &pivot.weight, &always);
        let weights = concat(
            (0..sizes.rows)
                .map(|row| m.stage(&format!("weight_{row}"), &weight, &pivot_row.bit(row))),
        );
        let weights = m.wire("all_weights", &weights);

        let is_passing = m.register("is_passing", 1);
        let passes = m.wire("passes", &(begins | &is_passing));
        let ends_pass = m.is(&self.turns.step, "END_OF_PASS", sizes.pass_cycles() - 1);
        m.update_always(&is_passing, &(&passes & !ends_pass & !loading));
        let since = m.taps("began", begins, WRITE_STEP - 1);
        let (is_read, read_slot) = (m.input("is_read", 1), m.input("read_slot", sizes.index_bits));
        let own_slot = mux(loading, &value.home, &waiting.output("sorted_item"));
        let [captures, fills, drops] = [
            ("captures", &since[WRITE_STEP - 1] | &is_read),
            ("fills", begins | &self.flushing),
            ("drops", self.keying.clone()),
        ]
        .map(|(name, flag)| m.stage(name, &flag, &always));
        let inputs = [
            ("read_slot", &mux(&is_read, &read_slot, &own_slot)),
            ("clear", &value.was_first),
            ("loads", &value.is_loaded),
            ("sign", &value.sign),
            ("is_row", &pivot.has_row),
            ("begins", begins),
            ("passes", &passes),
            ("pivot_slot", &pivot.slot),
            ("pivot_row", &pivot_row),
            ("captures", &captures),
            ("fills", &fills),
            ("drops", &drops),
        ];
        m.connect(tableau, &inputs);
        m.connect(
            &self.tournament,
            &[("candidates", &tableau.output("column")), ("weights", &weights)],
        );
        m.output("weights", &weights);
        ["column", "syndrome"].into_iter().for_each(|name| m.output(name, &tableau.output(name)));

        let inputs = [
            ("clear", &value.starts_word),
            ("inserts", &(&value.is_loaded & !&pivot.has_row)),
            ("item", &pivot.slot),
            ("magnitude", &pivot.weight),
            ("is_complete", &value.has_all_slots),
            ("takes", &self.retires),
        ];
        m.connect(waiting, &inputs);
    }

    /// Tells the emitter where each position goes. A row or a slot is exchanged at most once, so its
    /// position was still at home.
    fn record_places(&self, m: &mut Module, value: &Value, pivot: &Pivot, begins: &Wire) {
        m.note("A loaded position is at home. An exchange moves the position of its row, and then that of its slot.");
        let moves_row = m.wire("moves_row", &(begins & &pivot.has_row));
        let moves_slot = m.stage("moves_slot", &moves_row, &Wire::flag(true));
        let [row, slot] = [(&pivot.row, true), (&pivot.slot, false)]
            .map(|(number, is_row)| concat([number.clone(), Wire::flag(is_row)]));
        let place = |is_row: Wire| mux(&is_row, &row, &slot);
        m.output("is_loaded", &value.is_loaded);
        m.output("was_first", &value.was_first);
        m.output("loaded_magnitude", &pivot.weight);
        m.output("value", &concat([value.sign.clone(), pivot.weight.any()]));
        m.output("moves", &(&value.is_loaded | &moves_row | &moves_slot));
        m.output("home", &place(&pivot.has_row & !&moves_slot));
        m.output("place", &place(&pivot.has_row & !moves_row));
    }

    /// Sorts the slots that have had their turn, the strongest first.
    fn trust(&self, m: &mut Module, value: &Value) {
        let (Self { sizes, .. }, always) = (self, Wire::flag(true));
        m.note("What a slot holds after its turn is trusted. Inverse magnitudes make the sorter give the strongest first.");
        let is_exchanged = &self.exchanging & &self.is_outranked;
        let magnitude = mux(&is_exchanged, &self.tournament.output("weight"), &self.magnitude);
        let magnitude = m.wire("retiring_magnitude", &magnitude);
        let inputs = [
            ("clear", &value.was_first),
            ("inserts", &m.stage("trusts", &(&self.retires & &self.has_slot), &always)),
            ("item", &m.stage("retired_slot", &self.slot, &always)),
            ("magnitude", &m.stage("retired_inverse", &!magnitude, &always)),
            ("is_complete", &self.listing),
            ("takes", &always),
        ];
        let trusted =
            m.place("trusted", bucket_sorter(sizes.index_bits, sizes.magnitude_bits), &inputs);
        m.output("is_flushed", &(self.waiting.output("is_exhausted") & !&self.has_slot));
        m.output("trusted_slot", &concat([trusted.output("sorted_item"), trusted.output("valid")]));
        m.output("trusted_magnitude", &!trusted.output("sorted_magnitude"));
        m.output("is_listed", &trusted.output("is_exhausted"));
    }

    /// Lets each winner of the tournament join the key, if the plan has one.
    fn pick_key(&self, m: &mut Module) {
        let (Self { tournament, keying, .. }, key_bits) = (self, self.sizes.plan.key_bits);
        if key_bits == 0 {
            return;
        }
        m.note("The rows of the key, the strongest highest. Once only erasures are left, row 0 stands for the rest.");
        let picks = m.wire("picks", &(keying & &self.advances));
        let row = m.wire("picked_row", &tournament.output("row").when(&self.is_outranked));
        let key_rows = m.register("key_rows", key_bits * row.width);
        m.update(&key_rows, &[(&picks, &key_rows.shifted_in(&row))]);
        let picked = m.counter("picked", key_bits, &!keying, &picks);
        let has_key = m.has_counted_to(&picked, "KEY_BITS", key_bits);
        m.output("key_rows", &key_rows);
        m.output("has_key", &has_key);
    }
}
