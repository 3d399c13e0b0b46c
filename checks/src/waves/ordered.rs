//! What `explain` prints, as signals of text in the trace of an `osd` core.
//!
//! The core knows rows and slots. These signals follow its exchanges, and so name positions in the word.

use super::texts::TextSignals;
use qrfec_analysis::explain::notation::set;
use qrfec_codec::QuantizedDecoder;
use qrfec_codec::bits::{mask, positions};
use qrfec_codec::plan::SearchPlan;
use qrfec_sim::{Port, Simulator};
use std::collections::HashMap;

/// Each signal, and a text as long as any that it shows.
const SIGNALS: [(&str, &str); 4] = [
    ("ranked", "trusted: 100, magnitude 100"),
    ("exchange", "100 enters, 100 leaves"),
    ("candidate", "flips {100,100,100,100,100}, cost 10000"),
    ("stop", "no candidates are left"),
];

/// The signals of the design that are read, below `engine`.
const READ: [&str; 22] = [
    "listing",
    "searching",
    "eliminator.starts_word",
    "eliminator.begins",
    "eliminator.has_slot",
    "eliminator.slot",
    "eliminator.slot_magnitude",
    "eliminator.moves_row",
    "eliminator.row",
    "eliminator.pivot_slot",
    "eliminator.ends_turn",
    "eliminator.has_begun",
    "eliminator.is_answered",
    "eliminator.trusted_slot",
    "eliminator.trusted_magnitude",
    "search.judge.counts",
    "search.judge.cost",
    "search.judge.best_cost",
    "search.judge.flips",
    "search.judge.is_plain",
    "search.judge.has_ended",
    "rst",
];

pub(super) struct OrderedTexts {
    plan: SearchPlan,
    ports: HashMap<&'static str, Port>,
    /// The position that each row and each slot holds now.
    rows: Vec<usize>,
    slots: Vec<usize>,
    /// The cost of the candidate whose flips come in the next cycle.
    last_cost: Option<u128>,
}

impl OrderedTexts {
    /// `simulator` must have all signals of the decoder. The other architectures give `None`.
    pub fn new(model: &QuantizedDecoder, simulator: &Simulator) -> Option<Self> {
        let plan = SearchPlan::new(model.code(), &model.options()).ok()?;
        let port = |name| Some((name, simulator.port(&format!("engine.{name}")).ok()?));
        let ports = READ.into_iter().map(port).collect::<Option<_>>()?;
        let (rows, slots) = (plan.row_positions.clone(), plan.slot_positions.clone());
        Some(Self { plan, ports, rows, slots, last_cost: None })
    }

    /// Returns the positions of some flips, each of which is a slot with a valid bit above it.
    fn flipped(&self, flips: u128) -> Vec<usize> {
        let (bits, all) = (self.ports["eliminator.slot"].width(), u128::BITS as usize);
        let each = (0..all).step_by(bits + 1).map(|low| flips >> low);
        let slots = each.filter(|flip| flip >> bits & 1 == 1).map(|flip| flip & mask(bits));
        let slots = slots.filter_map(|slot| self.slots.get(slot as usize));
        positions(slots.fold(0, |word, position| word ^ 1 << position)).collect()
    }
}

impl TextSignals for OrderedTexts {
    fn declarations(&self) -> Vec<(String, usize)> {
        SIGNALS.map(|(name, longest)| (name.into(), longest.len())).into()
    }

    fn follow(&mut self, simulator: &Simulator, lane: usize) -> Vec<(String, String)> {
        let ports = &self.ports;
        let get = |name: &str| simulator.get(ports[name], lane);
        let [eliminator, judge] = ["eliminator", "search.judge"]
            .map(|block| move |name: &str| get(&format!("{block}.{name}")));
        let mut changes = Vec::new();
        let mut show = |name: &str, text: String| changes.push((name.to_owned(), text));
        if get("rst") == 1 || eliminator("starts_word") == 1 {
            (self.rows, self.slots) =
                (self.plan.row_positions.clone(), self.plan.slot_positions.clone());
            return SIGNALS.map(|(name, _)| (name.into(), String::new())).into();
        }

        let (row, slot) = (eliminator("row") as usize, eliminator("pivot_slot") as usize);
        if let (1, Some(leaving), Some(entering)) =
            (eliminator("moves_row"), self.rows.get_mut(row), self.slots.get_mut(slot))
        {
            show("exchange", format!("{entering} enters, {leaving} leaves"));
            std::mem::swap(entering, leaving);
        }
        if let (1, Some(next)) = (
            eliminator("begins") & eliminator("has_slot"),
            self.slots.get(eliminator("slot") as usize),
        ) {
            show("ranked", format!("next: {next}, magnitude {}", eliminator("slot_magnitude")));
        }
        if let (1, [trusted]) = (get("listing"), &self.flipped(eliminator("trusted_slot"))[..]) {
            show(
                "ranked",
                format!("trusted: {trusted}, magnitude {}", eliminator("trusted_magnitude")),
            );
        }

        if eliminator("ends_turn") & eliminator("has_begun") == 1 {
            show("candidate", format!("no flips, cost {}", judge("best_cost")));
        }
        let cost = (judge("counts") == 1 && judge("is_plain") == 0).then(|| judge("cost"));
        if let Some(cost) = self.last_cost {
            show("candidate", format!("flips {}, cost {cost}", set(self.flipped(judge("flips")))));
        }
        if eliminator("is_answered") | get("searching") & judge("has_ended") == 1 {
            let is_plain = eliminator("is_answered") | judge("is_plain") == 1;
            show(
                "stop",
                if is_plain { "the answer is plain" } else { "no candidates are left" }.into(),
            );
        }
        self.last_cost = cost;
        changes
    }
}
