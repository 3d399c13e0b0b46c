//! The pattern generator, which makes a [`FlipList`] with counters.
//!
//! A flip's *index* is one more than its rank, and index 0 is no flip. The generator keeps the lower
//! flips of a set on a stack, and the highest runs through its indices. Each entry of the stack has
//! its *slack*: by how much the index of one more flip may exceed its own in this round. At the bottom
//! lies the empty set, whose slack grows with each round.

use qrfec_circuit::{Module, StateMachine, Wire, bits_for, concat, mux};
use qrfec_codec::plan::FlipList;

/// The flags of each step. The generator's other output is its `index`.
pub(super) const STEP_FLAGS: [&str; 4] = ["weighs", "pushes", "pops", "starts_round"];

/// Returns a list whose element i is the most cycles from the start until i runs have been given.
pub(super) fn cycles_after_runs(list: &FlipList) -> Vec<usize> {
    let mut cycles = vec![3];
    // Each run has its ENTER and its LEAVE. Where the ranks end, it may take two cycles for one set.
    list.run_lengths().for_each(|sets| cycles.push(cycles[cycles.len() - 1] + sets.max(2) + 2));
    cycles
}

/// Builds the pattern generator. It begins with the empty set, and goes on for as long as it `runs`.
///
/// A step `weighs` the stack with one more flip, `pushes` a flip, or `pops` it again.
pub(super) fn pattern_generator(list: &FlipList) -> Module {
    let FlipList { ranks, offset, window, .. } = *list;
    let about = format!(
        "Lists sets of up to {} of the indices 1 to {ranks}. A set weighs the sum of its ranks, and {offset} for each. Each \
         round goes depth first through the sets of the next {window} weights.",
        list.max_flips
    );
    let mut m = Module::new("pattern_generator", &about);
    let generator = Generator::new(&mut m, list);
    let (given, is_in_range) = generator.run(&mut m);
    generator.walk(&mut m);

    let Generator { runs, state, entering, running, leaving, index, is_root, .. } = generator;
    let always = Wire::flag(true);
    let weighs = state.is("START") | (&running & is_in_range);
    let flags = [weighs, entering.clone(), leaving, entering & is_root];
    for (name, flag) in STEP_FLAGS.into_iter().zip(flags) {
        let flag = m.stage(name, &(&runs & flag), &always);
        m.output(name, &flag);
    }
    let given = m.stage("given", &mux(&running, &given, &index), &always);
    m.output("index", &given);
    m.describe(&[
        ("given", "one more than the rank of the step's flip; 0 is none"),
        ("slack", "by how much the index of one more flip may exceed the top one"),
        ("price", "in ENTER, the slack that the first child has less"),
        ("stack", "{is last child, slack, index} of each entry below the top, the newest lowest"),
        ("left", "the sets of this run, unless the ranks end before"),
    ]);
    m.finish()
}

/// The state, and the top of the stack.
struct Generator<'a> {
    list: &'a FlipList,
    runs: Wire,
    state: StateMachine,
    entering: Wire,
    running: Wire,
    leaving: Wire,
    index: Wire,
    slack: Wire,
    is_root: Wire,
    /// Whether this is the last cycle of RUN.
    ends_run: Wire,
}

impl<'a> Generator<'a> {
    fn new(m: &mut Module, list: &'a FlipList) -> Self {
        let runs = m.input("runs", 1);
        let runs = m.stage("is_running", &runs, &Wire::flag(true));
        let state = StateMachine::new(m, &["START", "ENTER", "RUN", "LEAVE"]);
        let [entering, running, leaving] =
            [("entering", "ENTER"), ("running", "RUN"), ("leaving", "LEAVE")]
                .map(|(name, label)| m.wire(name, &state.is(label)));
        let index = m.register("index", bits_for(list.ranks));
        let slack = m.register(
            "slack",
            bits_for(list.rounds.max(1) * list.window + list.ranks + list.offset + 2),
        );
        let (is_root, ends_run) = (m.wire("is_root", &index.is(0)), m.register("ends_run", 1));
        Self { list, runs, state, entering, running, leaving, index, slack, is_root, ends_run }
    }

    /// Goes through the sets of the top entry that belong to this round. Returns the index of the
    /// highest flip, and whether there is such an index.
    fn run(&self, m: &mut Module) -> (Wire, Wire) {
        let Self { list, entering, running, index, slack, .. } = self;
        m.note("Earlier rounds have had all but the last window of the slack.");
        let low_bits = list.window.ilog2() as usize;
        let (rest, windows) = (slack.bits(0..low_bits), slack.bits(low_bits..slack.width));
        let is_full = m.wire("fills_window", &windows.any());
        let skipped = concat([rest.clone(), m.wire("earlier_windows", &windows.minus_one())]);
        let (rank, left) = (m.register("rank", slack.width), m.register("left", low_bits + 1));
        let start = m.wire("start", &mux(entering, &index.widened(rank.width), &rank));
        let stride = m.wire("stride", &mux(entering, &skipped.when(&is_full), &rank.like(1)));
        let next_rank = m.wire("next_rank", &(start + stride));
        m.update_always(&rank, &next_rank);
        let in_round = mux(&is_full, &left.like(list.window), &rest.widened(left.width));
        m.update_always(&left, &mux(entering, &in_round, &(&left - left.like(1))));

        let is_nearly_over = left.is(2) | rank.reaches(list.ranks.saturating_sub(2));
        let ends = (entering & slack.is(1)) | (running & !&self.ends_run & is_nearly_over);
        m.update_always(&self.ends_run, &ends);
        (next_rank.bits(0..index.width), !rank.reaches(list.ranks))
    }

    /// Goes depth first from one entry of the stack to the next.
    fn walk(&self, m: &mut Module) {
        let Self { list, entering, leaving, index, slack, is_root, ends_run, .. } = self;
        let (stops, always) = (!&self.runs, Wire::flag(true));
        m.note("After its run, an entry makes room for its children. After those, its next sibling takes its place.");
        let (price, depth) =
            (m.register("price", slack.width), m.register("depth", bits_for(list.max_flips)));
        let has_next = m.is(index, "LAST_PREFIX", list.ranks - 1);
        let has_next = m.wire("has_next_index", &!has_next);
        let has_room = depth.is_below(list.max_flips.max(1) - 1) & &has_next;
        let has_child = m.stage("has_child", &(has_room & price.less_than(slack)), entering);
        let child_slack = m.stage("child_slack", &(slack - &price), entering);
        let is_last_child = m.register("is_last_child", 1);
        let descends = m.wire("descends", &(ends_run & has_child));
        let ascends = m.wire("ascends", &(leaving & &is_last_child));
        let moves_on = m.wire("moves_on", &(&descends | (leaving & !is_root)));

        let fields = [("index", index.width), ("slack", slack.width), ("is_last_child", 1)];
        let entry = concat([index.clone(), slack.clone(), is_last_child.clone()]);
        let stack =
            (list.max_flips > 1).then(|| m.register("stack", (list.max_flips - 1) * entry.width));
        let [parent_index, parent_slack, is_parent_last] =
            m.fields("parent", &stack.clone().unwrap_or(entry.like(0)), fields);
        if let Some(stack) = &stack {
            m.update(
                stack,
                &[
                    (&descends, &stack.shifted_in(&entry)),
                    (&ascends, &stack.shifted_out(entry.width)),
                ],
            );
        }
        m.update(
            &depth,
            &[
                (&stops, &depth.like(0)),
                (&descends, &depth.plus(1)),
                (&ascends, &(&depth - depth.like(1))),
            ],
        );
        m.update(
            index,
            &[(&stops, &index.like(0)), (&ascends, &parent_index), (&moves_on, &index.plus(1))],
        );
        let has_sibling = has_next & slack.reaches(3);
        m.update(
            &is_last_child,
            &[(entering, &!(is_root | has_sibling)), (&ascends, &is_parent_last)],
        );
        let next_price = index.widened(price.width).plus(list.offset + 2);
        m.update_always(&price, &mux(&moves_on, &next_price, &price.like(list.offset + 1)));
        let window = m.constant("WINDOW", slack.width, list.window);
        let less_two = slack.like((1 << slack.width) - 2);
        let step = m.wire("slack_step", &mux(is_root, &window, &less_two));
        let changes = [
            (&stops, &window),
            (&descends, &child_slack),
            (&ascends, &parent_slack),
            (leaving, &(slack + step)),
        ];
        m.update(slack, &changes);

        let transitions = [
            ("START", &always, "ENTER"),
            ("ENTER", &always, "RUN"),
            ("RUN", &descends, "ENTER"),
            ("RUN", ends_run, "LEAVE"),
            ("LEAVE", &!ascends, "ENTER"),
        ];
        self.state.transitions(m, &stops, &transitions);
    }
}
