//! The logic of a rust-hdl block that only wraps a module in typed ports.

use crate::name::instance_port;
use crate::syntax::connection;
use rust_hdl_core::prelude::Verilog;

/// A wire between a signal of a rust-hdl block and a port of the module inside it.
#[derive(Clone, Debug)]
pub struct Connection {
    /// The name of the block's signal in rust-hdl's tree.
    pub signal: String,
    /// The name of the module's port.
    pub port: String,
    /// Whether the signal drives the port. Otherwise the port drives the signal.
    pub is_input: bool,
}

/// Returns what `Logic::hdl` must give for a block that holds a [`Running`](crate::Running) module in
/// the field `instance`, and does nothing but connect it.
pub fn wrapper_logic(instance: &str, connections: &[Connection]) -> Verilog {
    let statement = |Connection { signal, port, is_input }: &Connection| {
        let port = instance_port(instance, port);
        if *is_input { connection(&port, signal) } else { connection(signal, &port) }
    };
    Verilog::Combinatorial(connections.iter().map(statement).collect())
}
