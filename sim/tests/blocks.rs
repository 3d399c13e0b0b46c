//! Blocks written with rust-hdl's own macros, against plain Rust arithmetic.

use proptest::prelude::{any, prop_assert_eq};
use proptest::test_runner::{Config, RngSeed, TestRunner};
use qrfec_sim::{Error, Isa, Netlist, Simulator};
use rust_hdl_core::prelude::*;
use rust_hdl_widgets::prelude::*;

fn simulator(block: &dyn Block, isa: Isa) -> Simulator {
    Simulator::new(&Netlist::from_block("top", block).unwrap(), isa).unwrap()
}

fn runner() -> TestRunner {
    TestRunner::new(Config {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    })
}

#[derive(LogicBlock, Default)]
struct Arithmetic {
    pub a: Signal<In, Bits<8>>,
    pub b: Signal<In, Bits<8>>,
    pub choice: Signal<In, Bits<3>>,
    pub result: Signal<Out, Bits<8>>,
    pub is_less: Signal<Out, Bit>,
    pub is_at_most: Signal<Out, Bit>,
    pub chosen_bit: Signal<Out, Bit>,
}

impl Logic for Arithmetic {
    #[hdl_gen]
    fn update(&mut self) {
        match self.choice.val().index() {
            0 => self.result.next = self.a.val() + self.b.val(),
            1 => self.result.next = self.a.val() - self.b.val(),
            2 => self.result.next = self.a.val() << bit_cast::<8, 3>(self.b.val().get_bits::<3>(2)),
            3 => self.result.next = self.a.val() >> bit_cast::<8, 3>(self.b.val().get_bits::<3>(0)),
            4 => self.result.next = !self.a.val() & self.b.val() | 0x81,
            5 => {
                self.result.next = self
                    .a
                    .val()
                    .replace_bit(self.b.val().get_bits::<3>(0).index(), self.b.val().xor())
            }
            _ => self.result.next = 7.into(),
        }
        self.is_less.next = self.a.val() < self.b.val();
        self.is_at_most.next = (self.a.val() <= self.b.val()) && self.a.val().any();
        self.chosen_bit.next = self.a.val().get_bit(self.choice.val().index());
    }
}

#[test]
fn operators_mean_what_they_mean_in_rust() {
    for isa in Isa::available() {
        let blank = simulator(&Arithmetic::default(), isa);
        let check = |(a, b, choice, lane): (u8, u8, u8, u8)| {
            let (mut sim, choice, lane) = (blank.clone(), choice % 8, usize::from(lane));
            [("a", a), ("b", b), ("choice", choice)]
                .iter()
                .for_each(|&(name, value)| sim.set(sim.port(name).unwrap(), lane, value.into()));
            sim.step();
            let replaced = a & !(1 << (b % 8)) | (b.count_ones() as u8 % 2) << (b % 8);
            let results = [
                a.wrapping_add(b),
                a.wrapping_sub(b),
                a << (b / 4 % 8),
                a >> (b % 8),
                !a & b | 0x81,
                replaced,
                7,
                7,
            ];
            let expected = [
                results[usize::from(choice)],
                (a < b).into(),
                (a <= b && a != 0).into(),
                a >> choice & 1,
            ];
            let found = ["result", "is_less", "is_at_most", "chosen_bit"]
                .map(|name| sim.get(sim.port(name).unwrap(), lane) as u8);
            prop_assert_eq!(found, expected);
            Ok(())
        };
        runner().run(&any::<(u8, u8, u8, u8)>(), check).unwrap();
    }
}

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum Phase {
    Even,
    Odd,
}

/// Looks up squares, delays them three cycles, and shows every second one.
#[derive(LogicBlock)]
struct Squares {
    pub clock: Signal<In, Clock>,
    pub number: Signal<In, Bits<4>>,
    pub square: Signal<Out, Bits<8>>,
    rom: SyncROM<Bits<8>, 4>,
    taps: [DFF<Bits<8>>; 3],
    phase: DFF<Phase>,
}

impl Logic for Squares {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, phase);
        self.rom.clock.next = self.clock.val();
        self.rom.address.next = self.number.val();
        for i in 0..3 {
            self.taps[i].clock.next = self.clock.val();
        }
        self.taps[0].d.next = self.rom.data.val();
        for i in 1..3 {
            self.taps[i].d.next = self.taps[i - 1].q.val();
        }
        self.square.next = 0.into();
        match self.phase.q.val() {
            Phase::Even => {
                self.square.next = self.taps[2].q.val();
                self.phase.d.next = Phase::Odd;
            }
            Phase::Odd => self.phase.d.next = Phase::Even,
        }
    }
}

#[test]
fn roms_arrays_loops_and_enums_run_in_every_lane() {
    let rom = (0..16).map(|number| bits(number * number)).into();
    let block = Squares {
        clock: Signal::default(),
        number: Signal::default(),
        square: Signal::default(),
        rom,
        taps: Default::default(),
        phase: DFF::default(),
    };
    for isa in Isa::available() {
        let mut sim = simulator(&block, isa);
        let (number, square) = (sim.port("number").unwrap(), sim.port("square").unwrap());
        for cycle in 0..20 {
            (0..sim.lanes()).for_each(|lane| sim.set(number, lane, (lane as u128 + cycle) % 16));
            sim.step();
            for lane in 0..sim.lanes() {
                let expected = if cycle >= 4 && cycle % 2 == 0 {
                    ((lane as u128 + cycle - 4) % 16).pow(2)
                } else {
                    0
                };
                assert_eq!(sim.get(square, lane), expected, "{isa}, cycle {cycle}, lane {lane}");
            }
        }
    }
}

#[test]
fn groups_of_lanes_move_as_single_lanes_do() {
    let blank = simulator(&DFF::<Bits<64>>::default(), Isa::best());
    let check = |(values, masks, width): ([[u64; 32]; 2], [u64; 5], u8)| {
        let values: [u64; 64] = values.concat().try_into().unwrap();
        let (mut sim, width) = (blank.clone(), usize::from(width) % 64 + 1);
        let (port, lanes) = (
            sim.port("d").unwrap().bits(0, width),
            masks[..=width % 5].iter().fold(u64::MAX, |all, mask| all & mask),
        );
        let mut read = [0; 64];
        sim.set_group(port, 1, lanes, &values);
        sim.get_group(port, 1, u64::MAX, &mut read);
        for lane in 0..64 {
            let expected = (values[lane] & u64::MAX >> (64 - width)) * (lanes >> lane & 1);
            prop_assert_eq!((sim.get(port, 64 + lane) as u64, read[lane]), (expected, expected));
        }
        Ok(())
    };
    runner().run(&any::<([[u64; 32]; 2], [u64; 5], u8)>(), check).unwrap();
}

#[derive(LogicBlock, Default)]
struct Latch {
    pub enable: Signal<In, Bit>,
    pub held: Signal<Out, Bit>,
    pub data: Signal<In, Bit>,
}

impl Logic for Latch {
    #[hdl_gen]
    fn update(&mut self) {
        if self.enable.val() {
            self.held.next = self.data.val();
        }
    }
}

#[derive(LogicBlock, Default)]
struct TwoClocks {
    pub fast: Signal<In, Clock>,
    pub slow: Signal<In, Clock>,
    first: DFF<Bit>,
    second: DFF<Bit>,
}

impl Logic for TwoClocks {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, fast, first);
        dff_setup!(self, slow, second);
    }
}

#[test]
fn what_cannot_be_simulated_is_refused_by_name() {
    let refusal = |block: &dyn Block| Netlist::from_block("top", block).unwrap_err();
    assert!(matches!(refusal(&Latch::default()), Error::Loop(signal) if signal == "held"));
    assert!(matches!(refusal(&TwoClocks::default()), Error::Clocks));
    assert!(matches!(refusal(&RAM::<Bits<8>, 4>::default()), Error::Unsupported(..)));
}
