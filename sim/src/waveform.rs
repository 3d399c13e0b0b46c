//! What a trace is written to.

use std::io::{self, Write};
use vcd::{IdCode, ReferenceIndex, TimescaleUnit, Value, VarType};

/// One step through a design's hierarchy.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Declaration<'a> {
    /// Enters a scope.
    Scope(&'a str),
    /// A signal. They are numbered from 0, in this order.
    Signal {
        /// The signal's name within its scope.
        name: &'a str,
        /// The number of bits.
        width: usize,
        /// Whether it is a register, not a wire.
        is_register: bool,
    },
    /// Leaves a scope.
    Up,
}

/// A format of waveform files. Anything that implements [`Write`] takes VCD.
pub trait Waveform {
    /// Declares the scopes and the signals. It is called once, first.
    fn declare(&mut self, hierarchy: &[Declaration]) -> io::Result<()>;

    /// Moves on to this many nanoseconds.
    fn advance(&mut self, time: u64) -> io::Result<()>;

    /// Gives a signal new bits, the lowest first.
    fn change(&mut self, signal: usize, bits: &[bool]) -> io::Result<()>;

    /// Ends the file. It is called once, last.
    fn end(&mut self) -> io::Result<()>;
}

impl<W: Write> Waveform for W {
    fn declare(&mut self, hierarchy: &[Declaration]) -> io::Result<()> {
        let mut writer = vcd::Writer::new(self);
        writer.timescale(1, TimescaleUnit::NS)?;
        let mut codes = (0u64..).map(IdCode::from);
        for declaration in hierarchy {
            match *declaration {
                Declaration::Scope(name) => writer.add_module(name),
                Declaration::Up => writer.upscope(),
                Declaration::Signal { name, width, is_register } => writer.var_def(
                    if is_register { VarType::Reg } else { VarType::Wire },
                    width as u32,
                    codes.next().unwrap_or(IdCode::FIRST),
                    name,
                    (width > 1).then(|| ReferenceIndex::Range(width as i32 - 1, 0)),
                ),
            }?;
        }
        writer.enddefinitions()
    }

    fn advance(&mut self, time: u64) -> io::Result<()> {
        vcd::Writer::new(self).timestamp(time)
    }

    fn change(&mut self, signal: usize, bits: &[bool]) -> io::Result<()> {
        let (mut writer, code) = (vcd::Writer::new(self), IdCode::from(signal as u64));
        match *bits {
            [bit] => writer.change_scalar(code, bit),
            _ => writer.change_vector(code, bits.iter().rev().map(|&bit| Value::from(bit))),
        }
    }

    fn end(&mut self) -> io::Result<()> {
        self.flush()
    }
}
