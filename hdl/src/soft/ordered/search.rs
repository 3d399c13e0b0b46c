//! Weighs the basis, and sets of flips of the trusted slots.
//!
//! ```text
//! pattern generator → list ──slot──→ tableau ──column──→ pattern → weigher → judge
//!                       └───key──→ matcher ──column──────↗
//! ```
//!
//! A slot is *fetched* in three states, and its column comes [`READ_CYCLES`] later. LIST fetches each
//! trusted slot, to note its rank and its key. SEARCH fetches the flips of the pattern generator.
//! REPLAY fetches those of the best candidate once more, which leaves its errors in `base`.

use super::judge::judge;
use super::matcher::{KEY_CYCLE, MATCH_CYCLE, matcher};
use super::patterns::{STEP_FLAGS, pattern_generator};
use super::sizes::{Flip, Sizes};
use super::tableau::READ_CYCLES;
use crate::soft::weigher::Weigher;
use qrfec_circuit::{Instance, Module, Wire, bits_for, concat, mux};

/// The inputs that say which state the core is in.
const PHASES: [&str; 4] = ["exchanging", "listing", "searching", "replaying"];
/// The cycles from a step of the pattern generator to its fetch.
const LIST_CYCLES: usize = 2;

/// How long the search takes for its jobs.
#[derive(Clone, Copy)]
pub(super) struct SearchCycles {
    /// From a new `syndrome` to `is_plain`.
    pub verdict: usize,
    /// From `is_listed` to `has_list`.
    pub list: usize,
    /// From the last step of the pattern generator to `has_ended`.
    pub drain: usize,
    /// From the start of REPLAY to `has_errors`.
    pub replay: usize,
}

pub(super) fn search(sizes: &Sizes) -> (Module, SearchCycles) {
    let about = "Weighs candidates. Each flip adds its column to the syndrome, whose ones are then the errors in the rows. \
                 The cost is the magnitudes of both. A number in a name says how many cycles ago the signal had that value.";
    let mut m = Module::new("search", about);
    let weigher = Weigher {
        positions: sizes.rows,
        magnitude_bits: sizes.magnitude_bits,
        tag_bits: None,
        counts: false,
    };
    let (weigher, weigher_stages) = weigher.module();
    let search = Search::new(&mut m, sizes, weigher_stages);
    let (fetch, replay) = search.fetch(&mut m);
    let list = search.list(&mut m, &fetch);
    let pattern = search.pattern(&mut m, &fetch);
    search.weigh(&mut m, &fetch, &pattern, weigher);
    m.describe(&[
        ("exchanging", "the syndrome itself is weighed"),
        ("listing", "the trusted slots arrive, the strongest first"),
        ("searching", "sets of flips are weighed"),
        ("replaying", "the best flips are added to the syndrome"),
        ("was_first", "the value that is loaded is the first of its word"),
        ("is_listed", "the last trusted slot has arrived"),
        ("flip", Flip::FIELDS),
        ("base", "the syndrome plus the columns on the stack; in the end, the rows that are wrong"),
    ]);
    let drain = LIST_CYCLES + search.cost_cycle + 1;
    let verdict = 1 + search.cost_cycle - READ_CYCLES + 1;
    (m.finish(), SearchCycles { verdict, list, drain, replay })
}

/// The blocks and the signals that the search's jobs share.
struct Search<'a> {
    sizes: &'a Sizes<'a>,
    exchanging: Wire,
    listing: Wire,
    searching: Wire,
    replaying: Wire,
    clear: Wire,
    column: Wire,
    list: Instance,
    matcher: Option<Instance>,
    judge: Instance,
    /// The cycles from a fetch to its candidate's cost.
    cost_cycle: usize,
}

/// What is fetched. Element i of each list tells of the fetch of i cycles ago.
struct Fetch {
    flips: Vec<Flip>,
    magnitudes: Vec<Wire>,
    key: Option<Wire>,
    /// The four flags of the pattern generator.
    weighs: Vec<Wire>,
    pushes: Vec<Wire>,
    pops: Vec<Wire>,
    starts_round: Vec<Wire>,
    /// Whether the flip is added to `base`.
    commits: Vec<Wire>,
    /// Whether `base` starts anew from the syndrome.
    restores: Wire,
    /// Whether one of the best flips is about to be fetched.
    replays: Wire,
    /// The index at which the list is read.
    index: Wire,
}

impl<'a> Search<'a> {
    fn new(m: &mut Module, sizes: &'a Sizes, weigher_stages: usize) -> Self {
        let [exchanging, listing, searching, replaying] = PHASES.map(|name| m.input(name, 1));
        let (key_bits, has_key) = (sizes.plan.key_bits, sizes.plan.key_bits > 0);
        let about = "For each index {key, magnitude, slot}.";
        let width = key_bits + sizes.magnitude_bits + sizes.index_bits;
        let list = Module::ram("list_ram", about, width, 1 << bits_for(sizes.plan.flips.ranks));
        Self {
            sizes,
            exchanging,
            listing,
            searching,
            replaying,
            clear: m.input("was_first", 1),
            column: m.input("column", sizes.rows),
            list: m.instance("list", list),
            matcher: has_key.then(|| m.instance("matcher", matcher(sizes))),
            judge: m.instance("judge", judge(sizes)),
            // With a key, the pattern has a register.
            cost_cycle: READ_CYCLES + usize::from(has_key) + weigher_stages + 1,
        }
    }

    /// Chooses the slot to fetch. Returns that, and the cycles of REPLAY.
    fn fetch(&self, m: &mut Module) -> (Fetch, usize) {
        let (Self { sizes, listing, searching, .. }, always) = (self, Wire::flag(true));
        let generator =
            m.place("patterns", pattern_generator(&sizes.plan.flips), &[("runs", searching)]);
        let (index, key_bits) = (generator.output("index"), sizes.plan.key_bits);
        // The judge hears of a new round one cycle before the other steps.
        let steps = STEP_FLAGS.map(|name| {
            let cycles = LIST_CYCLES + self.cost_cycle - usize::from(name == "starts_round");
            m.taps(name, &generator.output(name), cycles)
        });

        m.note(
            "The lowest indices stand for no flip, and for the rows of the key. They have no slot.",
        );
        let read = m.stage("read_index", &index, &always);
        let [weighs, pushes, pops, _] = steps.each_ref().map(|line| &line[1]);
        let moves_stack = m.wire("moves_stack", &(pushes | pops));
        let is_step = weighs | &moves_stack;
        let has_slot = m.wire("has_slot", &(is_step & read.reaches(key_bits + 1)));
        let entry = self.list.output("data");
        let fields = [("slot", sizes.index_bits), ("magnitude", sizes.magnitude_bits)];
        let [slot, listed_magnitude] = m.fields("entry", &entry, fields);
        let listed = Flip { slot, is_valid: has_slot.clone() }.packed();
        let key = (key_bits > 0).then(|| {
            let of_row = concat((1..=key_bits).map(|index| read.is(index)));
            let of_slot = m.wire("entry_key", &entry.bits(entry.width - key_bits..entry.width));
            m.stage("flip_key", &mux(&has_slot, &of_slot, &of_row), &always)
        });

        let (replays, restores, replay_cycles) = self.replay(m);
        let best_flips = self.judge.output("best_flips");
        let best = m.wire("next_best_flip", &best_flips.bits(0..listed.width)).when(&replays);
        let trusted = Flip::input(m, "trusted_slot", sizes);
        let flip =
            m.stage("flip", &mux(searching, &listed, &mux(listing, &trusted, &best)), &always);
        let flips = m.taps("flip", &flip, self.cost_cycle + 1);
        let apart = |(ago, flip)| Flip::of(m, &format!("flip_{ago}"), flip);
        let flips = Vec::from_iter(flips.iter().enumerate().map(apart));
        m.output("read_slot", &flips[0].slot);
        let trusted = m.input("trusted_magnitude", sizes.magnitude_bits);
        let magnitude = mux(searching, &listed_magnitude.when(&has_slot), &trusted);
        let magnitude = m.stage("flip_magnitude", &magnitude, &always);
        let commits = m.stage("commits", &(&replays | (searching & moves_stack)), &always);
        let [weighs, pushes, pops, starts_round] = steps.map(|line| line[LIST_CYCLES..].to_vec());
        let fetch = Fetch {
            flips,
            magnitudes: m.taps(
                "flip_magnitude",
                &magnitude,
                if key_bits > 0 { KEY_CYCLE } else { MATCH_CYCLE - 1 },
            ),
            key,
            weighs,
            pushes,
            pops,
            starts_round,
            commits: m.taps("commits", &commits, READ_CYCLES),
            restores,
            replays,
            index,
        };
        (fetch, replay_cycles)
    }

    /// Counts the cycles of REPLAY. Returns whether one of the best flips is fetched, whether `base`
    /// starts anew, and the number of those cycles.
    fn replay(&self, m: &mut Module) -> (Wire, Wire, usize) {
        let (Self { replaying, .. }, always) = (self, Wire::flag(true));
        m.note("REPLAY begins anew from the syndrome, just before the first of the best columns arrives.");
        let flips = self.judge.output("best_flips").width / (self.sizes.index_bits + 1);
        let cycles = flips + READ_CYCLES + 1;
        let step = m.counter("replay_step", cycles + 1, &!replaying, &always);
        let replays = m.stage("replays", &(replaying & step.is_below(flips)), &always);
        let is_due = m.is(&step, "RESTORE_STEP", READ_CYCLES);
        let restores = m.stage("restores", &(&self.exchanging | is_due), &always);
        let has_errors = m.is(&step, "LAST_REPLAY_STEP", cycles);
        m.output("has_errors", &has_errors);
        (replays, restores, cycles)
    }

    /// Writes the list from its highest index down. Returns the cycles that this lags behind.
    fn list(&self, m: &mut Module, fetch: &Fetch) -> usize {
        let (Self { sizes, listing, .. }, always) = (self, Wire::flag(true));
        m.note("Each trusted slot gets its index once it has its key.");
        let cycle = if self.matcher.is_some() { KEY_CYCLE } else { 0 };
        let Flip { slot, is_valid } = fetch.flips[cycle].clone();
        let writes = m.wire("lists", &(listing & is_valid));
        let index = m.register("listed_index", fetch.index.width);
        let highest = m.constant("HIGHEST_INDEX", index.width, sizes.plan.flips.ranks);
        m.update(&index, &[(&!listing, &highest), (&writes, &(&index - index.like(1)))]);
        let key = self.matcher.as_ref().map(|matcher| matcher.output("key"));
        let inputs = [
            ("write_enable", &writes),
            ("write_address", &index),
            ("write_data", &concat([slot, fetch.magnitudes[cycle].clone()].into_iter().chain(key))),
            ("enable", &self.searching),
            ("address", &fetch.index),
        ];
        m.connect(&self.list, &inputs);
        let is_listed = m.input("is_listed", 1);
        let has_list = m.delay("is_listed", &is_listed, cycle + 1, &always);
        m.output("has_list", &has_list);
        cycle + 1
    }

    /// Returns the errors in the rows that each candidate has.
    fn pattern(&self, m: &mut Module, fetch: &Fetch) -> Wire {
        let Self { sizes, column, listing, .. } = self;
        m.note("The errors in the rows.");
        let (syndrome, base) = (m.input("syndrome", sizes.rows), m.register("base", sizes.rows));
        let has_column = &fetch.flips[READ_CYCLES].is_valid;
        let toggles = &fetch.commits[READ_CYCLES] & has_column;
        m.update(&base, &[(&fetch.restores, &syndrome), (&toggles, &(&base ^ column))]);
        m.output("errors", &base);
        let flipped = &base ^ m.wire("added", &column.when(has_column));
        let Some((matcher, flip_key)) = self.matcher.as_ref().zip(fetch.key.as_ref()) else {
            return m.wire("pattern", &flipped);
        };
        let pattern =
            m.stage("pattern", &(flipped ^ matcher.output("matched_column")), &Wire::flag(true));
        let while_listing = |cycle: usize| {
            let Flip { slot, is_valid } = fetch.flips[cycle].clone();
            Flip { slot, is_valid: listing & is_valid }
        };
        let key_rows =
            m.input("key_rows", matcher.port_width("key_rows").expect("it has that port"));
        let inputs = [
            ("clear", &self.clear),
            ("searching", &self.searching),
            ("column", column),
            ("pattern", &pattern),
            ("key_rows", &key_rows),
            ("copied", &while_listing(READ_CYCLES).packed()),
            ("lists", &while_listing(KEY_CYCLE - 1).is_valid),
            ("listed", &while_listing(KEY_CYCLE).packed()),
            ("listed_magnitude", &fetch.magnitudes[KEY_CYCLE]),
            ("flip_key", flip_key),
            ("commits", &fetch.commits[0]),
        ];
        m.connect(matcher, &inputs);
        m.output("is_wiped", &matcher.output("is_wiped"));
        pattern
    }

    /// Adds the cost of the flips to that of the pattern, and shows both to the judge.
    fn weigh(&self, m: &mut Module, fetch: &Fetch, pattern: &Wire, weigher: Module) {
        let (Self { sizes, searching, cost_cycle, .. }, always) = (self, Wire::flag(true));
        m.note(
            "The cost of the flips on the stack, and the same with this step's flip and its match.",
        );
        let (cycle, width) = (MATCH_CYCLE - 1, sizes.flip_cost_bits());
        let (stacked, magnitude) =
            (m.register("stacked_cost", width), fetch.magnitudes[cycle].widened(width));
        let next = m.wire(
            "next_cost",
            &mux(&fetch.pops[cycle], &(&stacked - &magnitude), &(&stacked + magnitude)),
        );
        m.update(&stacked, &[(&!searching, &stacked.like(0)), (&fetch.commits[cycle], &next)]);
        let mut flip_cost = m.stage("listed_cost", &next.when(searching), &always);
        let mut inputs = Vec::new();
        if let Some(matcher) = &self.matcher {
            flip_cost = flip_cost + matcher.output("matched_magnitude").widened(width);
            inputs.push((
                "matched",
                m.delay(
                    "matched",
                    &matcher.output("matched"),
                    cost_cycle + 1 - MATCH_CYCLE,
                    &always,
                ),
            ));
        }
        let flip_cost = m.delay("flip_cost", &flip_cost, cost_cycle - 1 - MATCH_CYCLE, &always);

        let weights = m.input("weights", sizes.rows * sizes.magnitude_bits);
        let weigher =
            m.place("weigher", weigher, &[("pattern", pattern), ("magnitudes", &weights)]);
        let cost = weigher.output("cost").widened(sizes.cost_bits())
            + flip_cost.widened(sizes.cost_bits());
        inputs.extend([
            ("weighs", fetch.weighs[*cost_cycle].clone()),
            ("pushes", fetch.pushes[*cost_cycle].clone()),
            ("pops", fetch.pops[*cost_cycle].clone()),
            ("starts_round", fetch.starts_round[cost_cycle - 1].clone()),
            ("cost", m.stage("cost", &cost, &always)),
            ("flip", fetch.flips[cost_cycle + 1].clone().packed()),
            ("exchanging", self.exchanging.clone()),
            ("searching", searching.clone()),
            ("clear", self.clear.clone()),
            ("takes", m.input("is_loaded", 1)),
            ("magnitude", m.input("loaded_magnitude", sizes.magnitude_bits)),
            ("rotates", fetch.replays.clone()),
        ]);
        m.connect(&self.judge, &Vec::from_iter(inputs.iter().map(|(name, wire)| (*name, wire))));
        for name in ["is_plain", "has_ended", "best_cost", "best_flips"] {
            m.output(name, &self.judge.output(name));
        }
    }
}
