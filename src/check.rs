//! Checks the words that pass a design's ports in a trace.

use anyhow::{Error, Result, anyhow, bail, ensure};
use qrfec_cosim::internal::{Checker, Verdict};
use qrfec_cosim::{Interface, ReferenceModel, Side};
use qrfec_formats::traces::{Signal, Trace, Trigger};
use qrfec_hdl::Role;
use std::collections::BTreeMap;

/// The most scopes that a message lists.
const MAX_LISTED: usize = 20;

pub struct Checked {
    pub scope: String,
    pub verdict: Verdict,
    /// The file ends in the middle of something.
    pub is_cut_off: bool,
}

/// A scope that has the ports.
struct Candidate<'a> {
    scope: &'a str,
    signals: Vec<(&'a str, usize)>,
    ports: BTreeMap<Role, Signal>,
}

impl Candidate<'_> {
    fn has_status(&self) -> bool {
        [Role::OutStatus, Role::OutCount, Role::OutUncorrectable]
            .iter()
            .any(|role| self.ports.contains_key(role))
    }

    /// Whether it has only some of the roles of a scope around it or inside it.
    fn is_part_of(&self, other: &Self) -> bool {
        let is_inside = |inner: &str, outer: &str| {
            inner.strip_prefix(outer).is_some_and(|rest| rest.starts_with('.'))
        };
        (is_inside(self.scope, other.scope) || is_inside(other.scope, self.scope))
            && self.ports.len() < other.ports.len()
            && self.ports.keys().all(|role| other.ports.contains_key(role))
    }
}

/// With no `scope`, it takes the one that has the ports. A testbench's wires and an instance's ports
/// count as one, as long as their values are the same.
pub fn check(
    trace: Trace,
    scope: Option<&str>,
    interface: &Interface,
    model: &ReferenceModel,
) -> Result<Checked> {
    let candidates = candidates(&trace, scope, interface, model)?;
    let listed = listed(candidates.iter().map(|own| own.scope));
    let ambiguous =
        || anyhow!("several instances have these ports; give --scope with one of:{listed}");
    let deepest =
        candidates.iter().max_by_key(|own| own.scope.len()).expect("there is a candidate");
    if candidates.iter().any(|own| !own.ports.keys().eq(deepest.ports.keys())) {
        return Err(ambiguous());
    }
    let (scope, roles) = (deepest.scope.to_owned(), Vec::from_iter(deepest.ports.keys().copied()));
    let mut checker = Checker::new(&deepest.signals, interface, model)
        .map_err(|error| Error::new(error).context(scope.clone()))?;
    let columns = Vec::from_iter(candidates.iter().flat_map(|own| own.ports.values().cloned()));
    let places = Vec::from_iter(Role::all().map(|role| roles.iter().position(|&own| own == role)));
    let place = |role: Role| places[role as usize];
    let on_change = Trigger::Change(place(Role::InData).unwrap_or(0));
    let is_cut_off = trace.read_rows(
        &columns,
        place(Role::Clock).map_or(on_change, Trigger::Clock),
        |time, levels| {
            let (first, others) = levels.split_at(roles.len());
            if others.chunks(roles.len()).any(|own| own != first) {
                return Err(ambiguous());
            }
            checker.cycle(time, |role| Some(first[place(role)?]));
            Ok(())
        },
    )?;
    Ok(Checked { scope, verdict: checker.finish(is_cut_off), is_cut_off })
}

fn candidates<'a>(
    trace: &'a Trace,
    wanted: Option<&str>,
    interface: &Interface,
    model: &ReferenceModel,
) -> Result<Vec<Candidate<'a>>> {
    let mut scopes: BTreeMap<&str, Vec<&Signal>> = BTreeMap::new();
    trace.signals().iter().for_each(|signal| scopes.entry(&signal.scope).or_default().push(signal));
    let candidate = |(&scope, own): (&&'a str, &Vec<&'a Signal>)| -> Result<Candidate<'a>> {
        let signals = Vec::from_iter(own.iter().map(|signal| (&signal.name[..], signal.width)));
        let roles = Checker::roles(&signals, interface, model)
            .map_err(|error| Error::new(error).context(scope.to_owned()))?;
        let port =
            |(role, name)| Some((role, (*own.iter().find(|signal| signal.name == name)?).clone()));
        Ok(Candidate { scope, signals, ports: roles.into_iter().filter_map(port).collect() })
    };
    if let Some(wanted) = wanted {
        // Verilator puts TOP above the design, and GHDL writes names in lower case.
        let ending =
            format!(".{}", wanted.replace('/', ".").trim_start_matches('.')).to_lowercase();
        let ends_so =
            scopes.iter().filter(|own| format!(".{}", own.0).to_lowercase().ends_with(&ending));
        let named = scopes.get_key_value(wanted).map_or_else(|| ends_so.collect(), |own| vec![own]);
        let with_ports =
            || listed(scopes.iter().filter_map(|own| Some(candidate(own).ok()?.scope)));
        ensure!(
            !named.is_empty(),
            "{} has no scope {wanted}. These have the ports:{}",
            trace.name,
            with_ports()
        );
        return named.into_iter().map(candidate).collect();
    }
    let found = Vec::from_iter(scopes.iter().filter_map(|own| candidate(own).ok()));
    let is_whole =
        Vec::from_iter(found.iter().map(|own| !found.iter().any(|other| own.is_part_of(other))));
    let mut found =
        Vec::from_iter(found.into_iter().zip(is_whole).filter(|own| own.1).map(|own| own.0));
    // The other side of a link may have ports that are wide enough too.
    let side = model.side();
    found.retain(|own| side == Side::Decoder || !own.has_status());
    let is_tight = |own: &Candidate| {
        let mut data = [Role::InData, Role::OutData].into_iter().zip(model.streams());
        data.all(|(role, stream)| {
            own.ports[&role].width <= stream.transfer_bits.next_multiple_of(8)
        })
    };
    for is_likelier in [&is_tight as &dyn Fn(&Candidate) -> bool, &|own| own.has_status()] {
        let has_any = found.iter().any(is_likelier);
        found.retain(|own| is_likelier(own) == has_any);
    }
    if found.is_empty() {
        // Where the data ports have their names, something else is amiss, which is worth more than a list.
        let has_data = |signals: &[&Signal]| {
            signals.iter().any(|own| Role::of_port(&own.name) == Some(Role::InData))
        };
        let cause =
            scopes.iter().filter(|own| has_data(own.1)).find_map(|own| candidate(own).err());
        bail!(
            "no scope of {} has the ports of the {} {side}{}. Name them with --port in_data=NAME --port out_data=NAME, \
             or give --scope to see the signals of one of:{}",
            trace.name,
            model.code(),
            cause.map_or(String::new(), |cause| format!(" ({cause:#})")),
            listed(scopes.keys().copied())
        );
    }
    Ok(found)
}

fn listed<'a>(scopes: impl Iterator<Item = &'a str>) -> String {
    let lines = Vec::from_iter(scopes.map(|scope| format!("\n  {}", scope.escape_debug())));
    match lines.len() {
        0 => " none".into(),
        1..=MAX_LISTED => lines.concat(),
        count => format!("{}\n  and {} more", lines[..MAX_LISTED].concat(), count - MAX_LISTED),
    }
}
