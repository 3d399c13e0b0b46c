//! Yosys's memories. A read that goes straight into a register becomes a memory of the simulator, if
//! the writes suit one. Any other becomes gates, and the words of its RAM flip-flops.

use super::import::{Import, refusal};
use super::json::{Bit, Cell};
use crate::Error;
use crate::gates::{Bits, Net};
use crate::netlist::{Memory, WritePort};

/// Each lane has a RAM of its own.
const MAX_RAM_WORDS: usize = 1 << 16;
/// The most bits of a ROM, and of a RAM, that can become gates.
const MAX_BITS_AS_GATES: [usize; 2] = [1 << 24, 1 << 18];

struct MemoryCell<'a> {
    cell: &'a Cell,
    width: usize,
    size: usize,
    /// The index of the first word.
    offset: i64,
}

impl<'a> MemoryCell<'a> {
    /// Returns a bit's power-up value, if it has one.
    fn initial(&self, word: usize, bit: usize) -> Option<bool> {
        let digits = self.cell.text("INIT").as_bytes();
        let digit = digits.get(digits.len().checked_sub(word * self.width + bit + 1)?)?;
        b"01".contains(digit).then_some(*digit == b'1')
    }

    /// Returns one port's part of a signal that all ports of its kind share.
    fn part(&self, name: &str, port: usize) -> &'a [Bit] {
        let ports = self.cell.number(&format!("{}_PORTS", &name[..2]));
        let bits = self.cell.port(name);
        &bits[port * (bits.len() / ports)..][..bits.len() / ports]
    }
}

/// A write port, with an enable for each bit.
struct Write {
    enables: Bits,
    address: Bits,
    data: Bits,
}

impl<'a> Import<'a> {
    pub(super) fn memory(&mut self, cell: &'a Cell) -> Result<(), Error> {
        let ([width, size], offset) =
            (["WIDTH", "SIZE"].map(|name| cell.number(name)), cell.signed_number("OFFSET"));
        let (shape, name) =
            (MemoryCell { cell, width, size, offset }, cell.text("MEMID").trim_start_matches('\\'));
        let is_set = |name: &str, port: usize| cell.text(name).bytes().nth_back(port) == Some(b'1');
        let mut writes = Vec::new();
        for port in 0..cell.number("WR_PORTS") {
            if shape.part("WR_EN", port).iter().all(|&bit| bit == Bit::Constant('0')) {
                continue;
            } else if !is_set("WR_CLK_ENABLE", port) {
                return Err(refusal(
                    cell,
                    format!("{name} is a memory of latches; write it on a clock edge"),
                ));
            }
            self.clocked(
                cell,
                name.into(),
                shape.part("WR_CLK", port),
                is_set("WR_CLK_POLARITY", port),
            );
            let [enables, address, data] =
                ["WR_EN", "WR_ADDR", "WR_DATA"].map(|signal| self.nets(shape.part(signal, port)));
            writes.push(Write { enables, address: self.word_number(&shape, address), data });
        }
        let is_blank = |digit| !cell.text("INIT").contains(digit);
        let suits_the_simulator = match &writes[..] {
            [] => true,
            [Write { enables, .. }] => {
                enables.iter().all(|&enable| enable == enables[0])
                    && size <= MAX_RAM_WORDS
                    && is_blank('1')
            }
            _ => false,
        };
        let mut words = None;
        for port in 0..cell.number("RD_PORTS") {
            let (address, data) =
                (self.nets(shape.part("RD_ADDR", port)), shape.part("RD_DATA", port));
            let address = self.word_number(&shape, address);
            if let Some(register) =
                self.only_reader(data).filter(|_| suits_the_simulator && address.len() < 64)
            {
                let enable = self.register_enable(register);
                let value =
                    self.registered_read(&shape, enable, &address, writes.first(), is_blank('x'));
                self.drive(register, register.port("Q"), &value)?;
                continue;
            } else if size * width > MAX_BITS_AS_GATES[writes.len().min(1)] {
                let fix = "read it into a register, and write it through one port";
                return Err(refusal(
                    cell,
                    format!("the memory {name} is too large to simulate as gates; {fix}"),
                ));
            }
            let words = words.get_or_insert_with(|| self.words(&shape, &writes));
            let outside = vec![self.undefined(); width];
            let value = self.select(&address, 0, words, &outside);
            self.drive(cell, data, &value)?;
        }
        Ok(())
    }

    /// Counts an address from the memory's first word. One below that word lies past the end.
    fn word_number(&mut self, shape: &MemoryCell, mut address: Bits) -> Bits {
        // Negative indices wrap around in the address's own width. Others need room for a borrow.
        if shape.offset > 0 {
            let last_index = shape.offset as usize + shape.size;
            address.resize(address.len().max(last_index.ilog2() as usize + 1) + 1, Net::ZERO);
        }
        let offset = constant(shape.offset, address.len());
        self.netlist.gates.subtract(&address, &offset).0
    }

    /// Returns what a read gives. A word that was never given a value, or that lies past the end, is undefined.
    fn registered_read(
        &mut self,
        shape: &MemoryCell,
        enable: Net,
        address: &[Net],
        write: Option<&Write>,
        is_zeroed: bool,
    ) -> Bits {
        let mut value = Vec::new();
        for low in (0..shape.width).step_by(64) {
            let bits = low..shape.width.min(low + 64);
            let mut memory = |has: fn(Option<bool>) -> bool, write: Option<WritePort>| {
                let word = |word| {
                    bits.clone()
                        .rev()
                        .fold(0, |all, bit| all << 1 | u64::from(has(shape.initial(word, bit))))
                };
                let contents: Vec<u64> = (0..shape.size).map(word).collect();
                if write.is_none() && contents.iter().all(|&word| word == 0) {
                    return vec![Net::ZERO; bits.len()];
                }
                let data: Bits = bits.clone().map(|_| self.netlist.gates.source()).collect();
                let (address, contents) = (address.to_vec(), contents.into());
                // A marker must not power up set.
                let is_zeroed = has(None) || is_zeroed && write.is_some();
                self.netlist.memories.push(Memory {
                    enable,
                    address,
                    data: data.clone(),
                    contents,
                    write,
                    is_zeroed,
                });
                data
            };
            let port = write.map(|write| WritePort {
                enable: write.enables[0],
                address: write.address.clone(),
                data: write.data[bits.clone()].to_vec(),
            });
            let data = memory(|bit| bit == Some(true), port);
            let gaps = if write.is_none() {
                memory(|bit| bit.is_none(), None)
            } else {
                vec![Net::ZERO; bits.len()]
            };
            for (net, is_gap) in data.into_iter().zip(gaps) {
                let undefined = self.undefined();
                value.push(self.netlist.gates.mux(is_gap, undefined, net));
            }
        }
        if shape.size >> address.len() > 0 {
            return value;
        }
        let is_outside =
            self.netlist.gates.subtract(address, &constant(shape.size as i64, address.len())).1;
        let (was_outside, undefined) = (self.netlist.gates.alias(), self.undefined());
        let next = self.netlist.gates.mux(enable, is_outside, was_outside);
        let stored = self.flip_flop(next, Some(false));
        self.netlist.gates.drive(was_outside, stored);
        self.netlist.gates.choose(was_outside, &vec![undefined; shape.width], &value)
    }

    /// Constants, or flip-flops with their write ports. A later port wins.
    fn words(&mut self, shape: &MemoryCell, writes: &[Write]) -> Vec<Bits> {
        let undefined = self.undefined();
        let mut word = |word: usize| {
            let gates = &mut self.netlist.gates;
            let is_addressed = Vec::from_iter(
                writes.iter().map(|write| gates.equal(&write.address, &constant(word as i64, 32))),
            );
            let bit = |bit: usize| {
                let (initial, gates) = (shape.initial(word, bit), &mut self.netlist.gates);
                if writes.is_empty() {
                    return initial.map_or(undefined, |value| Net::ZERO.inverted_if(value));
                }
                let now = gates.alias();
                let next =
                    writes.iter().zip(&is_addressed).fold(now, |next, (write, &is_addressed)| {
                        let is_written = gates.and(is_addressed, write.enables[bit]);
                        gates.mux(is_written, write.data[bit], next)
                    });
                let stored = self.flip_flop(next, initial);
                self.netlist.gates.drive(now, stored);
                stored
            };
            (0..shape.width).map(bit).collect()
        };
        (0..shape.size).map(&mut word).collect()
    }

    /// Returns the word at `base` plus `address`.
    fn select(&mut self, address: &[Net], base: u128, words: &[Bits], outside: &[Net]) -> Bits {
        if base >= words.len() as u128 {
            return outside.to_vec();
        }
        let Some((&top, rest)) = address.split_last() else { return words[base as usize].clone() };
        let half = 1 << rest.len().min(127);
        let [zero, one] = [base, base + half].map(|base| self.select(rest, base, words, outside));
        self.netlist.gates.choose(top, &one, &zero)
    }
}

fn constant(value: i64, width: usize) -> Bits {
    (0..width).map(|bit| Net::ZERO.inverted_if(value >> bit.min(63) & 1 == 1)).collect()
}
