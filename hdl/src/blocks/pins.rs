//! Joins typed signals to the ports of a module whose widths are known only at run time.

use crate::Error;
use qrfec_circuit::{Connection, Module, Running};
use rust_hdl_core::prelude::*;

/// The field in which a typed block holds its module.
pub(super) const INNER: &str = "circuit";

/// A type of up to 128 bits.
pub(super) trait Value: Synth {
    fn to_bits(self) -> u128;
    fn from_bits(bits: u128) -> Self;
}

impl Value for bool {
    fn to_bits(self) -> u128 {
        self.into()
    }

    fn from_bits(bits: u128) -> Self {
        bits == 1
    }
}

impl<const N: usize> Value for Bits<N> {
    fn to_bits(self) -> u128 {
        (0..N).fold(0, |bits, i| bits | u128::from(self.get_bit(i)) << i)
    }

    fn from_bits(bits: u128) -> Self {
        qrfec_codec::bits::positions(bits)
            .fold(Self::default(), |value, i| value.replace_bit(i, true))
    }
}

/// A field of a typed block. `name` is its name in rust-hdl's tree, and `port` that of the
/// module's port.
pub(super) trait Pin: Sized {
    /// Makes the field, if its type has the port's width. With `is_count` the type may be wider, so
    /// that one type serves every code.
    fn new(module: &Module, port: &str, is_count: bool) -> Result<Self, Error>;

    fn connections(&self, name: &str, port: &str) -> Vec<Connection>;

    /// Gives an input to the module. The clock's pin must come first.
    fn give(&self, _: &mut Running, _port: &str) {}

    /// Takes an output from the module.
    fn take(&mut self, _: &mut Running, _port: &str) {}

    /// Marks an output as driven.
    fn claim(&mut self) {}
}

fn signal<D: Direction, T: Synth>(
    module: &Module,
    port: &str,
    is_count: bool,
) -> Result<Signal<D, T>, Error> {
    let needed = module.ports().find(|signal| signal.name == port).map_or(0, |signal| signal.width);
    if needed == T::BITS || is_count && needed < T::BITS {
        return Ok(Signal::default());
    }
    Err(Error::Width { port: port.into(), needed, given: T::BITS })
}

fn connection(name: &str, port: &str, is_input: bool) -> Vec<Connection> {
    vec![Connection { signal: name.into(), port: port.into(), is_input }]
}

impl Pin for Signal<In, Clock> {
    fn new(module: &Module, port: &str, _: bool) -> Result<Self, Error> {
        signal(module, port, false)
    }

    fn connections(&self, name: &str, port: &str) -> Vec<Connection> {
        connection(name, port, true)
    }

    fn give(&self, circuit: &mut Running, port: &str) {
        if self.pos_edge() {
            circuit.tick();
        }
        circuit.set(port, self.val().clk.into());
    }
}

impl<T: Value> Pin for Signal<In, T> {
    fn new(module: &Module, port: &str, is_count: bool) -> Result<Self, Error> {
        signal(module, port, is_count)
    }

    fn connections(&self, name: &str, port: &str) -> Vec<Connection> {
        connection(name, port, true)
    }

    fn give(&self, circuit: &mut Running, port: &str) {
        circuit.set(port, self.val().to_bits());
    }
}

impl<T: Value> Pin for Signal<Out, T> {
    fn new(module: &Module, port: &str, is_count: bool) -> Result<Self, Error> {
        signal(module, port, is_count)
    }

    fn connections(&self, name: &str, port: &str) -> Vec<Connection> {
        connection(name, port, false)
    }

    fn take(&mut self, circuit: &mut Running, port: &str) {
        self.next = T::from_bits(circuit.get(port));
    }

    fn claim(&mut self) {
        self.connect();
    }
}

/// A vector stands for the ports `<port>_0`, `<port>_1` and so on.
impl<Element: Pin> Pin for Vec<Element> {
    fn new(module: &Module, port: &str, is_count: bool) -> Result<Self, Error> {
        let names = (0..).map(|index| format!("{port}_{index}"));
        let names = names.take_while(|name| module.ports().any(|signal| signal.name == *name));
        names.map(|name| Element::new(module, &name, is_count)).collect()
    }

    fn connections(&self, name: &str, port: &str) -> Vec<Connection> {
        let each = |(index, pin): (usize, &Element)| {
            pin.connections(&format!("{name}${index}"), &format!("{port}_{index}"))
        };
        self.iter().enumerate().flat_map(each).collect()
    }

    fn give(&self, circuit: &mut Running, port: &str) {
        self.iter()
            .enumerate()
            .for_each(|(index, pin)| pin.give(circuit, &format!("{port}_{index}")));
    }

    fn take(&mut self, circuit: &mut Running, port: &str) {
        self.iter_mut()
            .enumerate()
            .for_each(|(index, pin)| pin.take(circuit, &format!("{port}_{index}")));
    }

    fn claim(&mut self) {
        self.iter_mut().for_each(Pin::claim);
    }
}

/// Declares a block whose public fields are the ports of a module, and its private `around`,
/// which makes one. `counts` are the ports that [may be narrower](Pin::new) than their types.
macro_rules! typed_block {
    (
        $(#[$doc:meta])*
        pub struct $name:ident<$(const $width:ident),+> {
            $($(#[$port_doc:meta])* pub $port:ident: $kind:ty,)+
        }
        counts: $counts:expr;
    ) => {
        $(#[$doc])*
        #[derive(LogicBlock)]
        pub struct $name<$(const $width: usize),+> {
            $($(#[$port_doc])* pub $port: $kind,)+
            circuit: Running,
        }

        impl<$(const $width: usize),+> $name<$($width),+> {
            fn around(module: &std::sync::Arc<Module>) -> Result<Self, Error> {
                let counts: &[&str] = &$counts;
                Ok(Self {
                    $($port: Pin::new(module, stringify!($port), counts.contains(&stringify!($port)))?,)+
                    circuit: Running::new(std::sync::Arc::clone(module)),
                })
            }
        }

        impl<$(const $width: usize),+> Logic for $name<$($width),+> {
            fn update(&mut self) {
                $(self.$port.give(&mut self.circuit, stringify!($port));)+
                $(self.$port.take(&mut self.circuit, stringify!($port));)+
            }

            fn connect(&mut self) {
                $(self.$port.claim();)+
            }

            fn hdl(&self) -> Verilog {
                let connections = [$(self.$port.connections(stringify!($port), stringify!($port))),+];
                qrfec_circuit::wrapper_logic(super::pins::INNER, &connections.concat())
            }
        }
    };
}

pub(super) use typed_block;
