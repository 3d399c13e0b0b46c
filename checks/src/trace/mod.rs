//! Checks the words that pass a design's ports in a trace.

mod scopes;

use crate::Error;
use qrfec_cosim::{Checker, Interface, Level, ReferenceModel, Verdict};
use qrfec_formats::traces::{self, Omissions, Signal, Trace, Trigger};
use qrfec_hdl::Role;
use scopes::{Instance, Scopes};

/// So many instances with signals of their own may be compared, to see whether they count as one.
const MAX_COMPARED_INSTANCES: usize = 64;

/// What a trace shows of one instance.
pub struct CheckedTrace {
    /// The path of the instance that was checked.
    pub scope: String,
    /// The counts of its words, and its first failure.
    pub verdict: Verdict,
    /// What the trace does not show.
    pub omissions: Omissions,
    /// Why the design has not passed, although the trace may show no failure.
    pub doubt: Option<Doubt>,
}

/// Why a trace allows no verdict.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Doubt {
    /// The reset turned undefined at this time.
    #[error("the reset turns unknown at {0}; drive it, or check --port")]
    UnknownReset(String),
    /// Most words had undefined bits.
    #[error(
        "the trace is mostly unknown: {skipped} words could not be known as they went in, and {words} could; check what drives in_data"
    )]
    UnknownWords {
        /// The number of the words whose results cannot be known.
        skipped: u64,
        /// The number of the others.
        words: u64,
    },
    /// The clock or the testbench's side of the handshake was undefined for most of the time.
    #[error("the trace is mostly unknown; check what drives the clock, in_valid and out_ready")]
    UnknownControl,
    /// Uncorrectable words were not compared, and the scope has signals that may be their flag.
    #[error(transparent)]
    Flag(qrfec_cosim::Error),
    /// No word was answered. So many are still due.
    #[error(
        "no word was checked ({0} more had no result); check that it is clocked and gets words, and check --port"
    )]
    NoWord(u64),
    /// There were only uncorrectable words, and no flag.
    #[error("{}", crate::error::NOTHING_COMPARED)]
    NothingCompared,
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
    let (own, columns) =
        (deepest.columns(), distinct_columns(deepest, &instances).ok_or_else(ambiguous)?);
    let scope = deepest.scope.to_owned();
    let unsuitable = |source| Error::UnsuitableScope { scope: scope.clone(), source };
    let mut checker = Checker::new(&deepest.roles, interface, model).map_err(unsuitable)?;
    let possible_flags = deepest.possible_flags(interface, model).map_err(unsuitable)?;

    let places = Vec::from_iter(Role::all().map(|role| {
        own.partition_point(|(other, _)| *other < role)
            ..own.partition_point(|(other, _)| *other <= role)
    }));
    let trigger = match places[Role::Clock as usize].clone().next() {
        Some(clock) => Trigger::Clock(clock),
        None => Trigger::Change(places[Role::InData as usize].start),
    };
    let spell_time = trace.clock();
    let omissions = trace.read_rows(&columns, trigger, |row| {
        let (first, others) = row.levels.split_at(own.len());
        if others.chunks(own.len()).any(|other| other != first) {
            return Err(ambiguous());
        } else if row.follows_gap {
            checker.gap();
        }
        checker.cycle(row.time, |role| either(&first[places[role as usize].clone()]));
        Ok(())
    })?;
    let verdict = checker.finish(omissions.is_cut_off || omissions.ends_in_gap);
    let Verdict { words, compared, skipped, .. } = verdict;
    let doubt = match verdict.unknown_reset {
        Some(time) => Some(Doubt::UnknownReset(spell_time(time))),
        None if skipped > words => Some(Doubt::UnknownWords { skipped, words }),
        None if omissions.is_mostly_unknown || verdict.has_unknown_handshake => {
            Some(Doubt::UnknownControl)
        }
        None if words == 0 => Some(Doubt::NoWord(verdict.unanswered + verdict.dropped)),
        None if compared < words && !possible_flags.is_empty() => {
            Some(Doubt::Flag(qrfec_cosim::Error::MayBeTheFlag(possible_flags)))
        }
        None => (compared == 0).then_some(Doubt::NothingCompared),
    };
    Ok(CheckedTrace { scope, verdict, omissions, doubt })
}

/// Returns the columns of the first instance, and then those of each other that is no mere alias. It
/// returns `None` if the instances cannot count as one.
fn distinct_columns(first: &Instance, instances: &[Instance]) -> Option<Vec<Signal>> {
    let signals = |instance: &Instance| {
        Vec::from_iter(instance.columns().into_iter().map(|(_, signal)| signal))
    };
    let mut distinct = vec![signals(first)];
    for instance in instances {
        let columns = signals(instance);
        let is_alias = |known: &Vec<Signal>| {
            known.iter().zip(&columns).all(|(known, new)| known.is_alias_of(new))
        };
        if !instance.roles.keys().eq(first.roles.keys()) || distinct.len() > MAX_COMPARED_INSTANCES
        {
            return None;
        } else if !distinct.iter().any(is_alias) {
            distinct.push(columns);
        }
    }
    Some(distinct.concat())
}

/// Returns the OR of a role's columns, if it has any. A defined one decides.
fn either(levels: &[traces::Level]) -> Option<Level> {
    let levels =
        levels.iter().map(|&traces::Level { value, undefined }| Level { value, undefined });
    levels.reduce(|a, b| {
        let value = a.value | b.value;
        Level { value, undefined: (a.undefined | b.undefined) & !value }
    })
}
