//! Finds the instance of a trace that has the ports.

use crate::Error;
use qrfec_cosim::{Declared, Interface, ReferenceModel, Roles, Side};
use qrfec_formats::traces::{Signal, Trace};
use qrfec_hdl::Role;
use qrfec_sim::Slice;
use std::collections::{BTreeMap, BTreeSet};

/// A signal that holds a flag among other things is taken to have at most so many bits.
const MAX_STATUS_BITS: usize = 8;

/// A scope that has the ports.
pub(super) struct Instance<'a> {
    pub scope: &'a str,
    signals: Vec<&'a Signal>,
    pub roles: Roles,
}

fn declared<'a>(signals: &[&'a Signal]) -> Vec<Declared<'a>> {
    signals.iter().map(|signal| Declared { name: &signal.name, indices: signal.indices }).collect()
}

impl Instance<'_> {
    /// Returns the signals of the roles, in their order. A role that is either of several has each.
    pub fn columns(&self) -> Vec<(Role, Signal)> {
        let of_trace =
            |slice: &Slice| (self.signals[slice.port], slice.bits.clone(), slice.is_inverted);
        let alternatives = self
            .roles
            .iter()
            .flat_map(|(&role, bits)| bits.alternatives.iter().map(move |slices| (role, slices)));
        alternatives
            .map(|(role, slices)| (role, Signal::joined(slices.iter().map(of_trace))))
            .collect()
    }

    /// Returns the signals that may be a flag which the design seems to lack. A trace does not tell an
    /// output from a wire, so they are all with no role that are narrower than a result.
    pub fn possible_flags(
        &self,
        interface: &Interface,
        model: &ReferenceModel,
    ) -> Result<Vec<String>, qrfec_cosim::Error> {
        if self.roles.contains_key(&Role::OutStatus)
            || self.roles.contains_key(&Role::OutUncorrectable)
        {
            return Ok(Vec::new());
        }
        let ignored = interface.ignored(&declared(&self.signals))?;
        let named = self
            .roles
            .values()
            .chain(&ignored)
            .flat_map(|selection| selection.alternatives.concat());
        let named = Vec::from_iter(named.map(|slice| self.signals[slice.port]));
        let max_width = (model.streams()[1].word_bits - 1).clamp(1, MAX_STATUS_BITS);
        let is_possible = |signal: &&&Signal| {
            signal.width <= max_width && !named.iter().any(|named| named.is_alias_of(signal))
        };
        Ok(self.signals.iter().filter(is_possible).map(|signal| signal.name.clone()).collect())
    }

    fn has_status(&self) -> bool {
        [Role::OutStatus, Role::OutCount, Role::OutUncorrectable]
            .iter()
            .any(|role| self.roles.contains_key(role))
    }

    fn has_only_roles_of(&self, other: &Self) -> bool {
        self.roles.keys().all(|role| other.roles.contains_key(role))
    }

    fn has_axis_names(&self) -> bool {
        self.roles[&Role::InData].text.contains("_axis_")
    }

    /// Says whether its data ports are no wider than the model's, rounded up to bytes.
    fn is_tight(&self, model: &ReferenceModel) -> bool {
        let mut data = [Role::InData, Role::OutData].into_iter().zip(model.streams());
        data.all(|(role, stream)| {
            self.roles[&role].width <= stream.transfer_bits.next_multiple_of(8)
        })
    }
}

/// Leaves out each instance that has only some of the roles of one around it or inside it. A stage with
/// plain names inside a top with AXI4-Stream ports is left out even if it has them all.
fn without_parts(instances: Vec<Instance>) -> Vec<Instance> {
    let by_scope = BTreeMap::from_iter(instances.iter().map(|instance| (instance.scope, instance)));
    let mut parts = BTreeSet::new();
    for inner in &instances {
        let outer_scopes = inner.scope.match_indices('.').map(|(dot, _)| &inner.scope[..dot]);
        for &outer in outer_scopes.filter_map(|scope| by_scope.get(scope)) {
            let is_stage = outer.has_axis_names() && !inner.has_axis_names();
            match (inner.has_only_roles_of(outer), outer.has_only_roles_of(inner)) {
                (true, has_all) if !has_all || is_stage => _ = parts.insert(inner.scope),
                (false, true) => _ = parts.insert(outer.scope),
                _ => {}
            }
        }
    }
    instances.into_iter().filter(|instance| !parts.contains(instance.scope)).collect()
}

/// The scopes of a trace, and the ports that are looked for in them.
pub(super) struct Scopes<'a> {
    trace_name: &'a str,
    signals: BTreeMap<&'a str, Vec<&'a Signal>>,
    interface: &'a Interface,
    model: &'a ReferenceModel,
}

impl<'a> Scopes<'a> {
    pub fn of(trace: &'a Trace, interface: &'a Interface, model: &'a ReferenceModel) -> Self {
        let mut signals: BTreeMap<&str, Vec<&Signal>> = BTreeMap::new();
        for signal in trace.signals() {
            signals.entry(&signal.scope).or_default().push(signal);
        }
        Self { trace_name: &trace.name, signals, interface, model }
    }

    fn instance(&self, scope: &'a str) -> Result<Instance<'a>, Error> {
        let signals = self.signals[scope].clone();
        let roles = self.interface.roles(&declared(&signals), self.model);
        let roles =
            roles.map_err(|source| Error::UnsuitableScope { scope: scope.into(), source })?;
        Ok(Instance { scope, signals, roles })
    }

    fn instances(&self) -> impl Iterator<Item = Instance<'a>> {
        self.signals.keys().filter_map(|&scope| self.instance(scope).ok())
    }

    /// Returns the instance of this very path, or else those whose paths end so.
    pub fn named(&self, wanted: &str) -> Result<Vec<Instance<'a>>, Error> {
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
    pub fn likeliest(&self) -> Result<Vec<Instance<'a>>, Error> {
        let mut found = without_parts(self.instances().collect());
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
