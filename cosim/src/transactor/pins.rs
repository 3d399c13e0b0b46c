//! A design's ports in a simulator, by their roles.

use crate::interface::Connection;
use crate::lanes::GROUPS;
use crate::model::{Comparison, Observed, Transfer};
use crate::{Handshake, Lanes, ReferenceModel};
use qrfec_codec::Word;
use qrfec_hdl::Role;
use qrfec_sim::{Port, Simulator};
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

/// One bit of a result, in all lanes.
pub(super) type Row = [u64; GROUPS];

/// Returns what these rows hold in one lane, the lowest bit first.
pub(super) fn number_in(rows: &[Row], lane: usize) -> Word {
    rows.iter().rev().fold(0, |all, row| all << 1 | Word::from(Lanes(*row).contains(lane)))
}

/// The rows of a result are its status, its data, and then `tlast`.
pub(super) const STATUS_BITS: usize = 8;

/// The ports that carry one aspect of a result: its value, or which of its bits are undefined.
struct Outputs {
    in_ready: Port,
    valid: Port,
    flag: Port,
    count: Port,
    data: Port,
    last: Port,
    /// The rows of the result, as they were in the last cycle that showed one.
    rows: Vec<Row>,
}

/// A role that no port has gets a port of no bits.
pub(crate) struct Pins<'a> {
    pub simulator: &'a mut Simulator,
    pub model: &'a ReferenceModel,
    pub comparison: Comparison,
    pub data: Port,
    /// The bits of the input port above `data`.
    spare: Port,
    pub last: Port,
    /// The reset ports, each with its level in a reset.
    resets: [(Port, Lanes); 2],
    valid: Port,
    ready: Port,
    values: Outputs,
    undefined: Option<Outputs>,
    random: Xoshiro256PlusPlus,
}

impl Outputs {
    fn new(port: impl Fn(Role) -> Port, data_bits: usize) -> Self {
        let or_status = |role, low, width| match port(role) {
            named if named.width() > 0 => named,
            _ => port(Role::OutStatus).bits(low, width),
        };
        Self {
            in_ready: port(Role::InReady),
            valid: port(Role::OutValid),
            flag: or_status(Role::OutUncorrectable, 0, 1),
            count: or_status(Role::OutCount, 1, STATUS_BITS - 1),
            data: port(Role::OutData).bits(0, data_bits),
            last: port(Role::OutLast),
            rows: vec![Row::default(); STATUS_BITS + data_bits + 1],
        }
    }

    /// Gives the lanes in which the result has changed.
    #[inline(always)]
    fn copy(&mut self, simulator: &Simulator) -> Lanes {
        let (mut changed, end) = (Lanes::NONE, self.rows.len() - 1);
        let rows = |port| simulator.planes(port).as_chunks::<GROUPS>().0;
        // Any higher bit of a count shows in the highest that a status has room for.
        let (low, high) =
            (self.count.bits(0, STATUS_BITS - 2), self.count.bits(STATUS_BITS - 2, 128));
        let high = [rows(high).iter().fold(Lanes::NONE, |any, row| any | Lanes(*row)).0];
        for (first, new) in [
            (0, rows(self.flag)),
            (1, rows(low)),
            (STATUS_BITS - 1, &high),
            (STATUS_BITS, rows(self.data)),
            (end, rows(self.last)),
        ] {
            for (row, new) in self.rows[first..].iter_mut().zip(new) {
                changed |= Lanes(std::mem::replace(row, *new)) ^ Lanes(*new);
            }
        }
        changed
    }

    fn of_lane(&self, lane: usize) -> Transfer {
        let number = |rows| number_in(rows, lane);
        let (status, rest) = self.rows.split_at(STATUS_BITS);
        let (data, last) = rest.split_at(rest.len() - 1);
        Transfer { data: number(data), status: number(status) as u8, is_last: number(last) == 1 }
    }
}

impl<'a> Pins<'a> {
    /// Powers the design up in a random state, with random inputs.
    pub fn new(
        simulator: &'a mut Simulator,
        connection: &Connection,
        model: &'a ReferenceModel,
        seed: u64,
    ) -> Self {
        let none = simulator.state().bits(0, 0);
        let name = |role| connection.ports.get(&role).map(|port| &port.0[..]);
        let port = |role| name(role).and_then(|name| simulator.port(name).ok()).unwrap_or(none);
        let undefined = |role| name(role).and_then(|name| simulator.undefined_bits(name));
        let (comparison, used) = (connection.comparison, model.streams()[0].transfer_bits);
        let [whole_data, last, valid, ready] =
            [Role::InData, Role::InLast, Role::InValid, Role::OutReady].map(port);
        let resets = [(port(Role::Reset), Lanes::ALL), (port(Role::ResetLow), Lanes::NONE)];
        let (data, values) = (whole_data.bits(0, used), Outputs::new(port, comparison.data_bits));
        let undefined = Role::all()
            .any(|role| undefined(role).is_some())
            .then(|| Outputs::new(|role| undefined(role).unwrap_or(none), comparison.data_bits));

        let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
        simulator.power_up(|| random.next_u64());
        Lanes::NONE.write(simulator, valid);
        for port in [data, last, ready]
            .into_iter()
            .chain([whole_data, valid].into_iter().filter(|_| connection.is_own))
        {
            simulator.planes_mut(port).fill_with(|| random.next_u64());
        }
        Self {
            simulator,
            model,
            comparison,
            data,
            spare: whole_data.bits(used, whole_data.width()),
            last,
            resets,
            valid,
            ready,
            values,
            undefined,
            random,
        }
    }

    pub fn clear_spare_bits(&mut self) {
        self.simulator.planes_mut(self.spare).fill(0);
    }

    pub fn set_reset(&mut self, is_reset: bool) {
        for &(port, level) in &self.resets {
            (if is_reset { level } else { !level }).write(self.simulator, port);
        }
    }

    /// Puts random data on the input of these lanes, which must lie in the first group.
    pub fn scramble(&mut self, lanes: Lanes) {
        for plane in self.simulator.planes_mut(self.data).chunks_mut(GROUPS) {
            plane[0] ^= self.random.next_u64() & lanes.0[0];
        }
    }

    #[inline(always)]
    pub fn drive(&mut self, valid: Lanes, ready: Lanes) {
        valid.write(self.simulator, self.valid);
        ready.write(self.simulator, self.ready);
    }

    #[inline(always)]
    pub fn sample(&mut self, ports: &mut Handshake) {
        let simulator = &*self.simulator;
        (ports.in_ready, ports.out_valid) =
            (level(simulator, self.values.in_ready), level(simulator, self.values.valid));
        if !ports.out_valid.is_empty() {
            ports.changed = self.values.copy(simulator);
        }
        if let Some(undefined) = &mut self.undefined {
            ports.changed |= undefined.copy(simulator);
            ports.undefined = Lanes::read(simulator, undefined.in_ready)
                | Lanes::read(simulator, undefined.valid);
        }
    }

    /// Returns the result in all lanes, and its undefined bits if it can have any.
    #[inline(always)]
    pub fn rows(&self) -> (&[Row], Option<&[Row]>) {
        (&self.values.rows, self.undefined.as_ref().map(|undefined| &undefined.rows[..]))
    }

    pub fn observed(&self, lane: usize) -> Observed {
        let undefined = self.undefined.as_ref().map(|markers| markers.of_lane(lane));
        Observed { value: self.values.of_lane(lane), undefined: undefined.unwrap_or_default() }
    }
}

/// A valid or a ready that a design lacks is always high.
#[inline(always)]
fn level(simulator: &Simulator, port: Port) -> Lanes {
    if port.width() == 0 { Lanes::ALL } else { Lanes::read(simulator, port) }
}
