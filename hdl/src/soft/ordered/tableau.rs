//! The columns of the slots and the syndrome, and the exchange that updates them.
//!
//! The columns lie in a RAM for each lane. Slot s is in lane s mod P, at address s / P. All lanes read
//! the same address on every clock, and each column then takes these steps:
//!
//! | step | register | has |
//! |---|---|---|
//! | 0 | `address` | its address |
//! | 1 | the RAM | the column |
//! | 2 | `held`, `has_one` | the column, and whether it has a one in the pivot's row |
//! | 3 | `updated` | the column plus the pivot, if so. In a pass, that is written back |
//! | 4 | `column` | the column that was asked for |

use super::homes::first_columns;
use super::sizes::Sizes;
use qrfec_circuit::{Module, Wire, concat, mux, select};
use qrfec_codec::bits::gather;

/// The step at which a column is written back.
pub(super) const WRITE_STEP: usize = 3;
/// The cycles from `read_slot` to its `column`.
pub(super) const READ_CYCLES: usize = WRITE_STEP + 2;
/// One bit is picked from at most this many in a cycle, which takes three levels of LUTs.
const ROWS_IN_A_GROUP: usize = 32;

/// Builds the tableau. Each input belongs to one step of the table above, as its comment says.
pub(super) fn tableau(sizes: &Sizes) -> Module {
    let about = format!(
        "The parity checks, as a column for each slot and a syndrome. An exchange adds its pivot to all that have a one \
         in the pivot's row. {} of the {} columns pass in a cycle.",
        sizes.lanes, sizes.slots
    );
    let mut m = Module::new("tableau", &about);
    let tableau = Tableau::new(&mut m, sizes);
    let updated = Vec::from_iter((0..sizes.lanes).map(|lane| tableau.lane(&mut m, lane)));
    tableau.offer_column(&mut m, updated);
    tableau.syndrome(&mut m);
    m.describe(&[
        ("read_slot", "before step 0: the slot whose column is asked for"),
        ("clear", "step 0: a word begins"),
        ("loads", "step 0: a position gets its first column"),
        ("sign", "step 0: the hard decision of that position"),
        ("is_row", "step 0: that position starts in a row"),
        ("begins", "step 0: an exchange begins, with the column that is on offer"),
        ("passes", "step 0: the exchange updates the columns at this address"),
        ("pivot_slot", "step 0: the slot that is loaded or exchanged"),
        ("pivot_row", "step 1: one bit for the row that is loaded or exchanged, or none"),
        ("captures", "step 3: offer the column that was asked for"),
        ("fills", "offer all rows in its place"),
        ("drops", "take the pivot's row out of what is on offer"),
        ("pivot", "the column that is added, without its own row"),
    ]);
    m.finish()
}

/// The signals that the lanes share. Element i of a list belongs to step i.
struct Tableau<'a> {
    sizes: &'a Sizes<'a>,
    read_slot: Wire,
    pivot_slot: Wire,
    pivot_row: Wire,
    pivot: Wire,
    column: Wire,
    addresses: Vec<Wire>,
    loads: Vec<Wire>,
    begins: Wire,
    /// Whether the pivot's own column is to be written, and whether the others are.
    writes: [Wire; 2],
}

impl<'a> Tableau<'a> {
    fn new(m: &mut Module, sizes: &'a Sizes) -> Self {
        let [read_slot, pivot_slot] =
            ["read_slot", "pivot_slot"].map(|name| m.input(name, sizes.index_bits));
        let [loads, is_row, passes] = ["loads", "is_row", "passes"].map(|name| m.input(name, 1));
        let (pivot_row, always) = (m.input("pivot_row", sizes.rows), Wire::flag(true));

        m.note("A pass goes round all addresses. It starts at the slot whose turn is next, so that its column is ready first.");
        let wanted = read_slot.bits(lane_bits(sizes)..read_slot.width);
        let address = m.register("address", wanted.width);
        let is_last = m.is(&address, "LAST_ADDRESS", sizes.pass_cycles() - 1);
        m.update_always(&address, &mux(&passes, &address.plus(1).when(&!is_last), &wanted));
        let addresses = m.taps("address", &address, WRITE_STEP);

        m.note("A position is loaded by adding its first column to zero.");
        let (column, pivot) = (m.register("column", sizes.rows), m.register("pivot", sizes.rows));
        let first = m.place("first_columns", first_columns(sizes), &[("slot", &pivot_slot)]);
        let first = m.stage("first_column", &first.output("column").when(&!&is_row), &always);
        let writes = [m.wire("loads_slot", &(&loads & !is_row)), passes];
        let loads = m.taps("loads", &loads, 1);
        let begins = m.input("begins", 1);
        let takes_pivot = m.stage("takes_pivot", &(&loads[0] | &begins), &always);
        let chosen = m.wire("pivot_column", &mux(&loads[1], &first, &column));
        m.update(&pivot, &[(&takes_pivot, &(chosen ^ &pivot_row))]);
        Self {
            sizes,
            read_slot,
            pivot_slot,
            pivot_row,
            pivot,
            column,
            addresses,
            loads,
            begins,
            writes,
        }
    }

    /// Adds one lane, and returns its `updated` column.
    fn lane(&self, m: &mut Module, lane: usize) -> Wire {
        let (Self { sizes, addresses, loads, pivot_slot, .. }, always) = (self, Wire::flag(true));
        m.note(&format!("Lane {lane}. An exchange leaves the pivot's own column as it is."));
        let ram = Module::ram(
            "column_ram",
            "The columns of one lane.",
            sizes.rows,
            1 << addresses[0].width,
        );
        let ram = m.instance(&format!("lane_{lane}"), ram);
        let held = m.stage(&format!("held_{lane}"), &ram.output("data").when(&!&loads[1]), &always);
        let groups = self.ones_in_pivot_row(m, &format!("lane_{lane}"), &ram.output("data"));
        let has_one = m.stage(
            &format!("has_one_{lane}"),
            &concat(groups.into_iter().map(|one| &loads[1] | one)),
            &always,
        );
        let added = m.wire(&format!("added_{lane}"), &self.pivot.when(&has_one.any()));
        let updated = m.stage(&format!("updated_{lane}"), &(held ^ added), &always);

        let lane_number = (sizes.lanes > 1).then(|| Wire::constant(lane_bits(sizes), lane as u128));
        let slot = concat(lane_number.into_iter().chain([addresses[0].clone()]));
        let is_pivot = pivot_slot.equals(&m.named(&format!("slot_{lane}"), &slot));
        let writes =
            mux(&m.wire(&format!("is_pivot_{lane}"), &is_pivot), &self.writes[0], &self.writes[1]);
        let writes = m.delay(&format!("writes_{lane}"), &writes, WRITE_STEP, &always);
        let inputs = [
            ("write_enable", &writes),
            ("write_address", &addresses[WRITE_STEP]),
            ("write_data", &updated),
            ("enable", &always),
            ("address", &addresses[0]),
        ];
        m.connect(&ram, &inputs);
        updated
    }

    /// Returns for each group of rows whether a column has a one in the pivot's row there.
    fn ones_in_pivot_row(&self, m: &mut Module, name: &str, column: &Wire) -> Vec<Wire> {
        let ones = m.wire(&format!("{name}_in_pivot_row"), &(column & &self.pivot_row));
        let size = ones.width.div_ceil(ones.width.div_ceil(ROWS_IN_A_GROUP));
        (0..ones.width)
            .step_by(size)
            .map(|low| ones.bits(low..ones.width.min(low + size)).any())
            .collect()
    }

    fn offer_column(&self, m: &mut Module, updated: Vec<Wire>) {
        let Self { sizes, column, .. } = self;
        m.note("The rows on offer, for the tournament and for the search.");
        let [captures, fills, drops] = ["captures", "fills", "drops"].map(|name| m.input(name, 1));
        let wanted = match lane_bits(sizes) {
            0 => updated[0].clone(),
            bits => {
                let lane = m.delay(
                    "wanted_lane",
                    &self.read_slot.bits(0..bits),
                    WRITE_STEP + 1,
                    &Wire::flag(true),
                );
                let arms =
                    updated.into_iter().enumerate().map(|(at, column)| (lane.like(at), column));
                m.wire("wanted", &select(&lane, arms.collect()))
            }
        };
        let (all_rows, fewer_rows) = (!column.like(0), column & !&self.pivot_row);
        let drops = if sizes.plan.key_bits > 0 { drops } else { Wire::flag(false) };
        m.update(column, &[(&fills, &all_rows), (&captures, &wanted), (&drops, &fewer_rows)]);
        m.output("column", column);
    }

    fn syndrome(&self, m: &mut Module) {
        let (Self { sizes, .. }, always) = (self, Wire::flag(true));
        m.note("The syndrome gets the column of each one that is loaded. An exchange treats it as any column.");
        let [clear, sign] = ["clear", "sign"].map(|name| m.input(name, 1));
        let syndrome = m.register("syndrome", sizes.rows);
        let loads_one = m.stage("loads_one", &(&self.loads[0] & sign), &always);
        let exchanges = m.stage("exchanges", &self.begins, &always);
        let groups = self.ones_in_pivot_row(m, "syndrome", &syndrome);
        let adds = m.stage(
            "adds",
            &concat(groups.into_iter().map(|one| &loads_one | (&exchanges & one))),
            &always,
        );
        let of_mask = Wire::constant(sizes.rows, syndrome_of_mask(sizes));
        let clears = m.stage("clears", &clear, &always);
        m.update(&syndrome, &[(&clears, &of_mask), (&adds.any(), &(&syndrome ^ &self.pivot))]);
        m.output("syndrome", &syndrome);
    }
}

fn lane_bits(sizes: &Sizes) -> usize {
    sizes.lanes.ilog2() as usize
}

/// Returns the syndrome of the code's mask. Starting from it takes the mask off the word.
fn syndrome_of_mask(Sizes { model, plan, .. }: &Sizes) -> u128 {
    let mask = model.code().mask();
    let masked =
        plan.slot_positions.iter().zip(&plan.columns).filter(|slot| mask >> slot.0 & 1 == 1);
    masked.fold(gather(mask, &plan.row_positions), |sum, (_, &column)| sum ^ u128::from(column))
}
