//! The few x86 instructions that a kernel needs. Its one argument, in `rdi`, is the memory.
//!
//! The tests decode all of this with an independent disassembler.

use super::homes::GROUPS;
use crate::Isa;
use crate::program::{AND, AND_NOT, OR, Value, XOR};

pub(super) type Register = u8;

#[derive(Clone, Copy)]
pub(super) enum Operand {
    Register(Register),
    Slot(Value),
}

const RDI: u8 = 7;
/// These two constants select an opcode map.
const MAP_0F: u8 = 1;
const MAP_0F3A: u8 = 3;
/// These two constants select an implied prefix.
const PREFIX_66: u8 = 1;
const PREFIX_F3: u8 = 2;

pub(super) struct Assembler {
    pub code: Vec<u8>,
    wide: bool,
}

impl Assembler {
    pub fn new(isa: Isa) -> Self {
        Self { code: Vec::new(), wide: isa == Isa::Avx512 }
    }

    pub fn registers(&self) -> usize {
        if self.wide { 32 } else { 16 }
    }

    /// `vmovdqu`
    pub fn load(&mut self, to: Register, from: Operand) {
        self.instruction(MAP_0F, PREFIX_F3, 0x6f, to, 0, from);
    }

    /// `vmovdqu`
    pub fn store(&mut self, slot: Value, from: Register) {
        self.instruction(MAP_0F, PREFIX_F3, 0x7f, from, 0, Operand::Slot(slot));
    }

    /// `vpand`, `vpandn`, `vpor` or `vpxor`
    pub fn binary(&mut self, table: u8, result: Register, a: Register, b: Operand) {
        let opcode = match table {
            AND => 0xdb,
            AND_NOT => 0xdf,
            OR => 0xeb,
            XOR => 0xef,
            _ => unreachable!("only AVX-512 programs are fused"),
        };
        self.instruction(MAP_0F, PREFIX_66, opcode, result, a, b);
    }

    /// `vpternlogd`
    pub fn ternary(&mut self, table: u8, a_and_result: Register, b: Register, c: Operand) {
        self.instruction(MAP_0F3A, PREFIX_66, 0x25, a_and_result, b, c);
        self.code.push(table);
    }

    /// `vzeroupper` and `ret`
    pub fn end_function(&mut self) {
        self.code.extend([0xc5, 0xf8, 0x77, 0xc3]);
    }

    fn instruction(
        &mut self,
        map: u8,
        prefix: u8,
        opcode: u8,
        reg: Register,
        vvvv: Register,
        rm: Operand,
    ) {
        let rm_number = if let Operand::Register(register) = rm { register } else { RDI };
        // The prefixes hold the high bits of register numbers inverted.
        let not = |register: Register, bit: u8| !register >> bit & 1;
        let extensions = not(reg, 3) << 7 | not(rm_number, 4) << 6 | not(rm_number, 3) << 5 | map;
        let source = (!vvvv & 15) << 3 | 1 << 2 | prefix;
        if self.wide {
            self.code.extend([
                0x62,
                extensions | not(reg, 4) << 4,
                source,
                0x40 | not(vvvv, 4) << 3,
            ]);
        } else if rm_number < 8 {
            self.code.extend([0xc5, not(reg, 3) << 7 | source]);
        } else {
            self.code.extend([0xc4, extensions, source]);
        }
        let fields = (reg & 7) << 3 | rm_number & 7;
        match rm {
            Operand::Register(_) => self.code.extend([opcode, 0xc0 | fields]),
            Operand::Slot(slot) => {
                self.code.extend([opcode, 0x80 | fields]);
                self.code.extend((slot * 8 * GROUPS as Value).to_le_bytes());
            }
        }
    }
}
