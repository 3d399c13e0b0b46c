//! ROMs and RAMs, which are looked up lane by lane between cycles.

use crate::Isa;
use crate::engine::GROUPS;
use crate::port::Port;
use crate::square::{Element, LANES, Square};
use std::sync::Arc;

type Slots = [[u64; GROUPS]];

/// The enable, the address and the data.
pub(crate) type Access = [Port; 3];

/// A memory and what each lane holds in it.
#[derive(Clone)]
pub(crate) enum Memory {
    Narrow(Box<Typed<u16>>),
    Medium(Box<Typed<u32>>),
    Wide(Box<Typed<u64>>),
}

macro_rules! with_type {
    ($memory:expr, $typed:ident => $work:expr) => {
        match $memory {
            Memory::Narrow($typed) => $work,
            Memory::Medium($typed) => $work,
            Memory::Wide($typed) => $work,
        }
    };
}

impl Memory {
    pub fn new(read: Access, write: Option<Access>, contents: &[u64], isa: Isa) -> Self {
        // A write's address gets one more bit, for its enable.
        let widest =
            read[1].width().max(read[2].width()).max(write.map_or(0, |write| write[1].width() + 1));
        match widest {
            ..=16 => Self::Narrow(Typed::new(read, write, contents, isa).into()),
            17..=32 => Self::Medium(Typed::new(read, write, contents, isa).into()),
            _ => Self::Wide(Typed::new(read, write, contents, isa).into()),
        }
    }

    /// The clock edge: a read, and then a write.
    #[inline(always)]
    pub fn clock(&mut self, slots: &mut Slots) {
        with_type!(self, typed => typed.clock(slots));
    }

    /// Gives every word of a RAM the value that its output has.
    pub fn spread_output(&mut self, slots: &Slots) {
        with_type!(self, typed => typed.spread_output(slots));
    }
}

/// Addresses and words fit an `E`.
#[derive(Clone)]
pub(crate) struct Typed<E: Element> {
    read: Access,
    write: Option<Access>,
    rom: Arc<[E]>,
    /// Each word of all lanes, and then a row for the writes that are none.
    ram: Vec<[E; LANES]>,
    addresses: Square<E>,
    data: Square<E>,
}

impl<E: Element> Typed<E> {
    fn new(read: Access, write: Option<Access>, contents: &[u64], isa: Isa) -> Self {
        let rom = contents.iter().map(|&word| E::truncated(word)).collect();
        let ram = vec![[E::zeroed(); LANES]; write.map_or(0, |_| contents.len() + 1)];
        Self { read, write, rom, ram, addresses: Square::new(isa), data: Square::new(isa) }
    }

    #[inline(always)]
    fn clock(&mut self, slots: &mut Slots) {
        let ([enable, address, data], words) = (self.read, self.rom.len());
        let enabled = slots[enable.slots().start];
        if enabled != [0; GROUPS] {
            self.addresses.load(&slots[address.slots()], &[]);
            let elements = self.addresses.elements_mut();
            if self.write.is_some() {
                look_up_each(elements, &self.ram[..words])
            } else {
                look_up(elements, &self.rom)
            }
            self.addresses.blend_into(&mut slots[data.slots()], enabled);
        }
        let Some([enable, address, data]) = self.write else { return };
        let enabled = slots[enable.slots().start];
        if enabled != [0; GROUPS] {
            self.addresses.load(&slots[address.slots()], &[enabled.map(|lanes| !lanes)]);
            self.data.load(&slots[data.slots()], &[]);
            let reach = words.min(1 << address.width().min(48));
            store_each(self.addresses.elements(), self.data.elements(), &mut self.ram, reach);
        }
    }

    fn spread_output(&mut self, slots: &Slots) {
        self.data.load(&slots[self.read[2].slots()], &[]);
        self.ram.iter_mut().take(self.rom.len()).for_each(|word| *word = *self.data.elements());
    }
}

/// An address past the end reads zero. These loops are quickest as they stand, without vectors.
#[inline(never)]
fn look_up<E: Element>(elements: &mut [E; LANES], rom: &[E]) {
    for eight in elements.as_chunks_mut::<8>().0 {
        eight.iter_mut().for_each(|element| {
            *element = rom.get(element.index()).copied().unwrap_or(E::zeroed())
        });
    }
}

#[inline(never)]
fn look_up_each<E: Element>(elements: &mut [E; LANES], ram: &[[E; LANES]]) {
    for first in (0..LANES).step_by(8) {
        for place in first..first + 8 {
            elements[place] =
                ram.get(elements[place].index()).map_or(E::zeroed(), |word| word[place]);
        }
    }
}

/// Addresses from `reach` on go to the last row.
#[inline(never)]
fn store_each<E: Element>(
    addresses: &[E; LANES],
    words: &[E; LANES],
    ram: &mut [[E; LANES]],
    reach: usize,
) {
    let Some(last) = ram.len().checked_sub(1) else { return };
    let reach = reach.min(last);
    for first in (0..LANES).step_by(8) {
        for (place, (address, &word)) in
            (first..first + 8).zip(addresses[first..].iter().zip(&words[first..]))
        {
            ram[if address.index() < reach { address.index() } else { last }][place] = word;
        }
    }
}
