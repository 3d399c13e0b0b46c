//! One lane of a simulation as a waveform.

use crate::netlist::{Netlist, Role};
use crate::path::without_register_suffix;
use crate::{Declaration, Port, Simulator, Waveform};
use rustc_hash::FxHashMap;
use std::io;

/// Nanoseconds in half a clock cycle.
const HALF_CYCLE: u64 = 5;

enum ValueSource {
    Port(Port),
    /// The name of an enum's value, in ASCII.
    Label(Port, Vec<String>),
    Extra(usize),
    /// A text, by its place among the texts.
    Text(usize),
    Clock,
}

struct Variable {
    path: String,
    width: usize,
    is_register: bool,
    source: ValueSource,
    last: Vec<bool>,
}

/// Writes a VCD file, or another [`Waveform`], with the design's hierarchy. A cycle takes 10 ns and
/// starts with the clock's rising edge.
///
/// Each enum signal has a second signal, `<name>_name`, that spells its value in ASCII.
///
/// ```
/// use qrfec_sim::{Isa, Netlist, Simulator, Trace};
/// use rust_hdl_core::prelude::*;
/// use rust_hdl_widgets::prelude::*;
///
/// let netlist = Netlist::from_block("delay", &DFF::<Bits<4>>::default())?;
/// let mut simulator = Simulator::with_all_signals(&netlist, Isa::best())?;
/// let mut file = Vec::new();
/// let mut trace = Trace::new(&mut file, &netlist, &simulator, &[])?;
/// simulator.set(simulator.port("d")?, 0, 0b1001);
/// for _ in 0..2 {
///     simulator.step();
///     trace.sample(&simulator, 0, &[])?;
/// }
/// trace.finish()?;
/// assert_eq!(String::from_utf8(file)?.matches("b1001").count(), 2);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Trace<W: Waveform> {
    out: W,
    variables: Vec<Variable>,
    /// For each signal of text, what it shows from the next cycle on, if that is new.
    texts: Vec<Option<String>>,
    time: u64,
}

impl<W: Waveform> Trace<W> {
    /// Writes the header for all ports of `simulator`, which was made from `netlist`. `extras`
    /// are more signals, each a full dotted path and a width, whose values the caller supplies.
    pub fn new(
        out: W,
        netlist: &Netlist,
        simulator: &Simulator,
        extras: &[(&str, usize)],
    ) -> io::Result<Self> {
        Self::with_texts(out, netlist, simulator, extras, &[])
    }

    /// Writes the header as [`new`](Self::new) does, with more signals that [show](Self::show)
    /// ASCII text. Each of `texts` is a path and its most characters.
    pub fn with_texts(
        mut out: W,
        netlist: &Netlist,
        simulator: &Simulator,
        extras: &[(&str, usize)],
        texts: &[(String, usize)],
    ) -> io::Result<Self> {
        let ports: FxHashMap<&String, Port> =
            simulator.ports().iter().map(|(path, port)| (path, *port)).collect();
        let mut variables = Vec::new();
        let mut add = |path, width, is_register, source| {
            variables.push(Variable { path, width, is_register, source, last: Vec::new() });
        };
        for signal in netlist.signals.iter().filter(|signal| signal.role != Role::Constant) {
            let Some(&port) = ports.get(&signal.path) else { continue };
            let path = format!("{}.{}", netlist.name, signal.path);
            if let Some(longest) = signal.labels.iter().map(String::len).max() {
                add(
                    format!("{}_name", without_register_suffix(&path)),
                    8 * longest,
                    false,
                    ValueSource::Label(port, signal.labels.clone()),
                );
            }
            // A design with no register may still have the port, and a reader needs its edges.
            let is_idle_clock =
                netlist.clocks.is_empty() && ["clk", "aclk"].contains(&&signal.path[..]);
            let is_clock = signal.nets == netlist.clocks || is_idle_clock;
            add(
                path,
                port.width(),
                signal.role == Role::Register,
                if is_clock { ValueSource::Clock } else { ValueSource::Port(port) },
            );
        }
        for (index, &(path, width)) in extras.iter().enumerate() {
            add(path.to_owned(), width, false, ValueSource::Extra(index));
        }
        for (index, (path, characters)) in texts.iter().enumerate() {
            add(path.clone(), 8 * characters, false, ValueSource::Text(index));
        }
        variables.sort_by(|a, b| scopes(&a.path).cmp(&scopes(&b.path)).then(a.path.cmp(&b.path)));
        // A register that is also an output is one signal.
        variables.dedup_by(|a, b| a.path == b.path);

        out.declare(&hierarchy(&variables))?;
        Ok(Self { out, variables, texts: vec![Some(String::new()); texts.len()], time: 0 })
    }

    /// Gives one of the texts a value, from the next sample on.
    pub fn show(&mut self, index: usize, text: String) {
        self.texts[index] = Some(text);
    }

    /// Returns the full path and the width of each signal in the file.
    pub fn signals(&self) -> impl Iterator<Item = (&str, usize)> {
        self.variables.iter().map(|variable| (&variable.path[..], variable.width))
    }

    /// Appends the cycle that `simulator` has just run, as `lane` saw it.
    ///
    /// # Panics
    /// If `extras` lacks a value for one of the extra signals.
    pub fn sample(
        &mut self,
        simulator: &Simulator,
        lane: usize,
        extras: &[u128],
    ) -> io::Result<()> {
        self.out.advance(self.time)?;
        let mut bits = Vec::new();
        for (number, variable) in self.variables.iter_mut().enumerate() {
            bits.clear();
            match &variable.source {
                ValueSource::Clock => bits.push(true),
                ValueSource::Port(port) => {
                    let planes = simulator.planes(*port).chunks_exact(simulator.lanes() / 64);
                    bits.extend(planes.map(|plane| plane[lane / 64] >> (lane % 64) & 1 == 1));
                }
                ValueSource::Label(port, labels) => {
                    let label =
                        labels.get(simulator.get(*port, lane) as usize).map_or("?", String::as_str);
                    bits.extend(ascii(label));
                }
                ValueSource::Text(index) => {
                    let Some(text) = self.texts[*index].take() else { continue };
                    // A viewer would show a dot for each zero.
                    bits.extend(ascii(&format!("{text:<0$}", variable.width / 8)));
                }
                ValueSource::Extra(index) => {
                    bits.extend((0..128).map(|bit| extras[*index] >> bit & 1 == 1))
                }
            }
            bits.resize(variable.width, false);
            variable.change(&mut self.out, number, &bits)?;
        }
        self.out.advance(self.time + HALF_CYCLE)?;
        self.time += 2 * HALF_CYCLE;
        self.set_clocks(false)
    }

    fn set_clocks(&mut self, level: bool) -> io::Result<()> {
        let numbered = self.variables.iter_mut().enumerate();
        let mut clocks =
            numbered.filter(|(_, variable)| matches!(variable.source, ValueSource::Clock));
        clocks.try_for_each(|(number, clock)| clock.change(&mut self.out, number, &[level]))
    }

    /// Ends the last cycle with its clock edge, and flushes the file.
    pub fn finish(mut self) -> io::Result<()> {
        self.out.advance(self.time)?;
        self.set_clocks(true)?;
        self.out.advance(self.time + HALF_CYCLE)?;
        self.out.end()
    }
}

impl Variable {
    fn change(&mut self, out: &mut impl Waveform, number: usize, bits: &[bool]) -> io::Result<()> {
        if self.last == bits {
            return Ok(());
        }
        bits.clone_into(&mut self.last);
        out.change(number, bits)
    }
}

/// Returns the bits of a text, the lowest bit of the last character first.
fn ascii(text: &str) -> impl Iterator<Item = bool> {
    text.bytes().rev().flat_map(|byte| (0..8).map(move |bit| byte >> bit & 1 == 1))
}

fn scopes(path: &str) -> Vec<&str> {
    path.rsplit_once('.').map_or(Vec::new(), |(scopes, _)| scopes.split('.').collect())
}

/// Returns the declarations of variables that are sorted by scope.
fn hierarchy(variables: &[Variable]) -> Vec<Declaration<'_>> {
    let (mut steps, mut open) = (Vec::new(), Vec::new());
    for &Variable { ref path, width, is_register, .. } in variables {
        let wanted = scopes(path);
        let shared = open.iter().zip(&wanted).take_while(|(a, b)| a == b).count();
        steps.extend((shared..open.len()).map(|_| Declaration::Up));
        steps.extend(wanted[shared..].iter().copied().map(Declaration::Scope));
        steps.push(Declaration::Signal {
            name: path.rsplit('.').next().unwrap_or(path),
            width,
            is_register,
        });
        open = wanted;
    }
    steps.extend(open.iter().map(|_| Declaration::Up));
    steps
}
