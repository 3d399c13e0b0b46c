//! Checks the words that pass a design's ports in a trace.

use crate::Error;
use qrfec_cosim::{Checker, Level, Verdict};
use qrfec_cosim::{Interface, ReferenceModel, Side};
use qrfec_formats::traces::{self, Signal, Trace, Trigger};
use qrfec_hdl::Role;
use std::collections::BTreeMap;

/// What a trace shows of one instance.
pub struct CheckedTrace {
    /// The path of the instance that was checked.
    pub scope: String,
    /// The counts of its words, and its first failure.
    pub verdict: Verdict,
    /// Whether the file ends in the middle of something.
    pub is_cut_off: bool,
}

/// A scope that has the ports.
struct Instance<'a> {
    scope: &'a str,
    /// The name and the width of each of its signals.
    signals: Vec<(&'a str, usize)>,
    ports: BTreeMap<Role, Signal>,
}

impl Instance<'_> {
    fn has_status(&self) -> bool {
        [Role::OutStatus, Role::OutCount, Role::OutUncorrectable]
            .iter()
            .any(|role| self.ports.contains_key(role))
    }

    /// Says whether it has only some of the roles of a scope around it or inside it.
    fn is_part_of(&self, other: &Self) -> bool {
        let is_inside = |inner: &str, outer: &str| {
            inner.strip_prefix(outer).is_some_and(|rest| rest.starts_with('.'))
        };
        (is_inside(self.scope, other.scope) || is_inside(other.scope, self.scope))
            && self.ports.len() < other.ports.len()
            && self.ports.keys().all(|role| other.ports.contains_key(role))
    }

    /// Says whether its data ports are no wider than the model's, rounded up to bytes.
    fn is_tight(&self, model: &ReferenceModel) -> bool {
        let mut data = [Role::InData, Role::OutData].into_iter().zip(model.streams());
        data.all(|(role, stream)| {
            self.ports[&role].width <= stream.transfer_bits.next_multiple_of(8)
        })
    }
}

/// Compares each result in a trace with the model's, and holds the ports to the handshake.
///
/// With no `scope`, it takes the one that has the ports. A testbench's wires and an instance's ports
/// count as one, as long as their values are the same.
pub fn check_trace(
    trace: Trace,
    scope: Option<&str>,
    interface: &Interface,
    model: &ReferenceModel,
) -> Result<CheckedTrace, Error> {
    let scopes = Scopes::of(&trace, interface, model);
    let instances = scope.map_or_else(|| scopes.likeliest(), |wanted| scopes.named(wanted))?;
    let paths = Vec::from_iter(instances.iter().map(|instance| instance.scope.to_owned()));
    let ambiguous = || Error::SeveralScopes(paths.clone());
    let deepest =
        instances.iter().max_by_key(|instance| instance.scope.len()).expect("there is an instance");
    if instances.iter().any(|instance| !instance.ports.keys().eq(deepest.ports.keys())) {
        return Err(ambiguous());
    }
    let (scope, roles) = (deepest.scope.to_owned(), Vec::from_iter(deepest.ports.keys().copied()));
    let mut checker = Checker::new(&deepest.signals, interface, model)
        .map_err(|source| Error::UnsuitableScope { scope: scope.clone(), source })?;

    let columns =
        Vec::from_iter(instances.iter().flat_map(|instance| instance.ports.values().cloned()));
    let places =
        Vec::from_iter(Role::all().map(|role| roles.iter().position(|&found| found == role)));
    let place = |role: Role| places[role as usize];
    let on_change = Trigger::Change(place(Role::InData).unwrap_or(0));
    let is_cut_off = trace.read_rows(
        &columns,
        place(Role::Clock).map_or(on_change, Trigger::Clock),
        |time, levels| {
            let (first, others) = levels.split_at(roles.len());
            if others.chunks(roles.len()).any(|other| other != first) {
                return Err(ambiguous());
            }
            checker.cycle(time, |role| {
                let traces::Level { value, undefined } = first[place(role)?];
                Some(Level { value, undefined })
            });
            Ok(())
        },
    )?;
    Ok(CheckedTrace { scope, verdict: checker.finish(is_cut_off), is_cut_off })
}

/// The scopes of a trace, and the ports that are looked for in them.
struct Scopes<'a> {
    trace_name: &'a str,
    signals: BTreeMap<&'a str, Vec<&'a Signal>>,
    interface: &'a Interface,
    model: &'a ReferenceModel,
}

impl<'a> Scopes<'a> {
    fn of(trace: &'a Trace, interface: &'a Interface, model: &'a ReferenceModel) -> Self {
        let mut signals: BTreeMap<&str, Vec<&Signal>> = BTreeMap::new();
        for signal in trace.signals() {
            signals.entry(&signal.scope).or_default().push(signal);
        }
        Self { trace_name: &trace.name, signals, interface, model }
    }

    fn instance(&self, scope: &'a str) -> Result<Instance<'a>, Error> {
        let all = &self.signals[scope];
        let signals = Vec::from_iter(all.iter().map(|&signal| (&signal.name[..], signal.width)));
        let roles = Checker::roles(&signals, self.interface, self.model)
            .map_err(|source| Error::UnsuitableScope { scope: scope.into(), source })?;
        let port =
            |(role, name)| Some((role, (*all.iter().find(|signal| signal.name == name)?).clone()));
        Ok(Instance { scope, ports: roles.into_iter().filter_map(port).collect(), signals })
    }

    fn instances(&self) -> impl Iterator<Item = Instance<'a>> {
        self.signals.keys().filter_map(|&scope| self.instance(scope).ok())
    }

    /// Returns the instance of this very path, or else those whose paths end so.
    fn named(&self, wanted: &str) -> Result<Vec<Instance<'a>>, Error> {
        if let Some((&scope, _)) = self.signals.get_key_value(wanted) {
            return Ok(vec![self.instance(scope)?]);
        }
        // Verilator puts TOP above the design, and GHDL writes names in lower case.
        let ending =
            format!(".{}", wanted.replace('/', ".").trim_start_matches('.')).to_lowercase();
        let ends_so = |scope: &&str| format!(".{scope}").to_lowercase().ends_with(&ending);
        let named = Vec::from_iter(self.signals.keys().copied().filter(ends_so));
        if named.is_empty() {
            return Err(Error::NoSuchScope {
                trace: self.trace_name.into(),
                wanted: wanted.into(),
                with_ports: self.instances().map(|instance| instance.scope.into()).collect(),
            });
        }
        named.into_iter().map(|scope| self.instance(scope)).collect()
    }

    /// Returns the instances whose ports suit the model best.
    fn likeliest(&self) -> Result<Vec<Instance<'a>>, Error> {
        let all = Vec::from_iter(self.instances());
        let mut found = Vec::from_iter(
            self.instances().filter(|one| !all.iter().any(|other| one.is_part_of(other))),
        );
        // The other side of a link may have ports that are wide enough too.
        found.retain(|instance| self.model.side() == Side::Decoder || !instance.has_status());
        let is_tight = |instance: &Instance| instance.is_tight(self.model);
        for is_likelier in
            [&is_tight as &dyn Fn(&Instance) -> bool, &|instance| instance.has_status()]
        {
            let has_any = found.iter().any(is_likelier);
            found.retain(|instance| is_likelier(instance) == has_any);
        }
        if found.is_empty() { Err(self.refusal()) } else { Ok(found) }
    }

    fn refusal(&self) -> Error {
        // Where the data ports have their names, something else is amiss, which is worth more than a list.
        let is_data = |signal: &&Signal| Role::of_port(&signal.name) == Some(Role::InData);
        let mut with_data = self.signals.iter().filter(|(_, signals)| signals.iter().any(is_data));
        let cause = match with_data.find_map(|(&scope, _)| self.instance(scope).err()) {
            Some(Error::UnsuitableScope { scope, source }) => format!(" ({scope}: {source})"),
            _ => String::new(),
        };
        Error::NoScopeHasPorts {
            trace: self.trace_name.into(),
            wanted: format!("{} {}{cause}", self.model.code(), self.model.side()),
            scopes: self.signals.keys().map(|&scope| scope.into()).collect(),
        }
    }
}
