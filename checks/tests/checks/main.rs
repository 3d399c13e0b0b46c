//! Our cores in our own simulator, and traces that are written here. These tests start no process.

mod algebraic;
mod faults;
mod hardware;
mod kasami;
mod layouts;
mod limits;
mod links;
mod modules;
mod plain;
mod shapes;
mod simulate;
mod soft;
mod sweeps;
mod traces;
mod upsets;
