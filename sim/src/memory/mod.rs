//! ROMs and RAMs, which are looked up between cycles: lane by lane, or for all lanes that share an address.

mod shared;

use crate::Isa;
use crate::engine::GROUPS;
use crate::port::Port;
use crate::square::{Element, LANES, Square};
use shared::{Addresses, Plane, blend};
use std::sync::Arc;

type Slots = [Plane];

/// Changing the form of a RAM is slow. So lanes must share their addresses in so many trials in a
/// row, which come so many accesses apart.
const TRIALS: u32 = 4;
const TRIAL_PERIOD: u32 = 32;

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

    /// Runs the clock edge: a read, and then a write.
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
    /// Each word of all lanes, and then one for the writes that are none. A word is a [`Square`]'s
    /// elements, or while `is_sliced` its planes.
    ram: Vec<CacheLine>,
    is_sliced: bool,
    /// The cycles with an access since the last trial that failed.
    accesses: u32,
    shared: [Addresses; 2],
    addresses: Square<E>,
    data: Square<E>,
}

#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C, align(64))]
struct CacheLine(Plane);

impl<E: Element> Typed<E> {
    fn new(read: Access, write: Option<Access>, contents: &[u64], isa: Isa) -> Self {
        Self {
            read,
            write,
            rom: contents.iter().map(|&word| E::truncated(word)).collect(),
            ram: vec![CacheLine([0; GROUPS]); write.map_or(0, |_| (contents.len() + 1) * E::BITS)],
            is_sliced: false,
            accesses: 0,
            shared: Default::default(),
            addresses: Square::new(isa),
            data: Square::new(isa),
        }
    }

    #[inline(always)]
    fn clock(&mut self, slots: &mut Slots) {
        let enabled = |access: Option<Access>| {
            access.map_or([0; GROUPS], |[enable, ..]| slots[enable.slots().start])
        };
        let [reading, writing] = [enabled(Some(self.read)), enabled(self.write)];
        if is_empty(reading) && is_empty(writing) {
            return;
        }
        self.accesses = self.accesses.saturating_add(1);
        if self.is_sliced || self.accesses.is_multiple_of(TRIAL_PERIOD) {
            let written = self.write.map_or(0..0, |[_, address, _]| address.slots());
            let is_shared = self.shared[0].find(reading, &slots[self.read[1].slots()])
                && self.shared[1].find(writing, &slots[written]);
            self.accesses *= u32::from(is_shared);
            if self.is_sliced != (self.accesses >= TRIALS * TRIAL_PERIOD) {
                self.change_form();
            }
        }
        if self.is_sliced {
            self.access_shared(slots)
        } else {
            self.access_each(slots, reading, writing)
        }
    }

    #[cold]
    fn change_form(&mut self) {
        for word in bytemuck::cast_slice_mut::<_, Plane>(&mut self.ram).chunks_mut(E::BITS) {
            self.data.load(word, &[]);
            word.copy_from_slice(bytemuck::cast_slice(self.data.elements()));
        }
        self.is_sliced ^= true;
    }

    #[inline(always)]
    fn access_shared(&mut self, slots: &mut Slots) {
        let (ram, words) = (bytemuck::cast_slice_mut::<_, Plane>(&mut self.ram), self.rom.len());
        let data = &mut slots[self.read[2].slots()];
        for (address, lanes) in self.shared[0].iter() {
            if self.write.is_some() && address < words {
                data.iter_mut()
                    .zip(&ram[address * E::BITS..])
                    .for_each(|(plane, new)| blend(plane, *new, lanes));
            } else {
                let word = self.rom.get(address).map_or(0, |&word| word.value());
                data.iter_mut().zip(0..).for_each(|(plane, bit)| {
                    blend(plane, [(word >> bit & 1).wrapping_neg(); GROUPS], lanes)
                });
            }
        }
        let Some([.., data]) = self.write else { return };
        for (address, lanes) in self.shared[1].iter().filter(|&(address, _)| address < words) {
            ram[address * E::BITS..]
                .iter_mut()
                .zip(&slots[data.slots()])
                .for_each(|(plane, new)| blend(plane, *new, lanes));
        }
    }

    #[inline(always)]
    fn access_each(&mut self, slots: &mut Slots, reading: Plane, writing: Plane) {
        let ([_, address, data], words) = (self.read, self.rom.len());
        let ram = bytemuck::cast_slice_mut::<_, E>(&mut self.ram).as_chunks_mut().0;
        if !is_empty(reading) {
            self.addresses.load(&slots[address.slots()], &[]);
            let elements = self.addresses.elements_mut();
            if self.write.is_some() {
                look_up_each(elements, &ram[..words])
            } else {
                look_up(elements, &self.rom)
            }
            self.addresses.blend_into(&mut slots[data.slots()], reading);
        }
        if let Some([_, address, data]) = self.write.filter(|_| !is_empty(writing)) {
            self.addresses.load(&slots[address.slots()], &[writing.map(|lanes| !lanes)]);
            self.data.load(&slots[data.slots()], &[]);
            let reach = words.min(1 << address.width().min(48));
            store_each(self.addresses.elements(), self.data.elements(), ram, reach);
        }
    }

    fn spread_output(&mut self, slots: &Slots) {
        self.data.load(&slots[self.read[2].slots()], &[]);
        let ram = bytemuck::cast_slice_mut::<_, E>(&mut self.ram).as_chunks_mut().0;
        ram.fill(*self.data.elements());
        (self.is_sliced, self.accesses) = (false, 0);
    }
}

#[inline(always)]
fn is_empty(lanes: Plane) -> bool {
    lanes.iter().fold(0, |any, group| any | group) == 0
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

#[cfg(test)]
mod tests;
