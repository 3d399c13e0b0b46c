//! The streams that both tops have, and what makes them narrow.

use super::axis;
use super::gather::{Rest, gather};
use super::link::{Beat, Intake, Outlet, Side};
use super::scatter::scatter;
use crate::circuit::{Instance, Module, Wire};
use crate::wording::counted;
use crate::{Error, Role};
use std::collections::HashMap;

pub(crate) struct Top {
    pub module: Module,
    /// The most cycles from a word's last transfer in to its first transfer out.
    pub latency: usize,
    pub cycles_per_word: usize,
    /// Every word takes as long.
    pub is_steady: bool,
}

/// Puts ports around a `core` that takes a word in each transfer.
pub(crate) fn top(
    kind: &str,
    [input, output]: [Side; 2],
    rest: Rest,
    core: impl FnOnce(&mut Module, &Intake) -> Result<Outlet, Error>,
) -> Result<Top, Error> {
    let mut m = Module::new(kind, "");
    m.need_clock();
    let reset = m.input("rst", 1);
    let has_status = rest == Rest::IsPadding;
    let described = axis::ports([input, output], has_status);
    let inputs = described.iter().filter(|port| port.is_input);
    let inputs: HashMap<Option<Role>, Wire> =
        inputs.map(|port| (port.role, m.input(&port.name, port.width))).collect();
    let [data, valid, last, sink_ready] =
        [Role::InData, Role::InValid, Role::InLast, Role::OutReady]
            .map(|role| inputs[&Some(role)].clone());
    let data = data.bits(0..input.transfer_bits());
    let outer_cycles = usize::from(input.is_narrow()) + usize::from(output.is_narrow());
    let ports =
        Intake { reset, beat: Beat { data, user: None, last }, valid, sink_ready, outer_cycles };

    let gatherer = input.is_narrow().then(|| m.instance("gather", gather(kind, input, rest)));
    let (beat, valid) = match &gatherer {
        Some(gatherer) => stream_from(gatherer, has_status),
        None => (ports.beat.clone(), ports.valid.clone()),
    };
    // The scatterer depends on what the core gives, and the core on whether that is taken.
    let status_bits = has_status.then_some(8);
    let scatterer =
        output.is_narrow().then(|| m.instance("scatter", scatter(kind, output, status_bits)));
    let sink_ready =
        scatterer.as_ref().map_or(ports.sink_ready.clone(), |own| own.output("in_ready"));
    let inner = core(
        &mut m,
        &Intake { reset: ports.reset.clone(), beat, valid, sink_ready, outer_cycles },
    )?;

    let mut connect = |adapter: &Instance, beat: &Beat, valid: &Wire, ready: &Wire| {
        let user = beat.user.as_ref().map(|user| user.widened(8));
        let mut inputs = vec![
            ("rst", &ports.reset),
            ("in_data", &beat.data),
            ("in_valid", valid),
            ("in_last", &beat.last),
            ("out_ready", ready),
        ];
        inputs.extend(user.iter().map(|user| ("in_user", user)));
        m.connect(adapter, &inputs);
    };
    gatherer.iter().for_each(|own| connect(own, &ports.beat, &ports.valid, &inner.ready));
    scatterer.iter().for_each(|own| connect(own, &inner.beat, &inner.valid, &ports.sink_ready));
    let ready = gatherer.map_or(inner.ready, |own| own.output("in_ready"));
    let (beat, valid) =
        scatterer.map_or((inner.beat, inner.valid), |own| stream_from(&own, has_status));
    for port in &described {
        let driver = match port.role {
            Some(Role::InReady) => Some(&ready),
            Some(Role::OutData) => Some(&beat.data),
            Some(Role::OutStatus) => beat.user.as_ref(),
            Some(Role::OutValid) => Some(&valid),
            Some(Role::OutLast) => Some(&beat.last),
            _ => None,
        };
        driver.into_iter().for_each(|wire| m.output(&port.name, &wire.widened(port.width)));
        m.describe(&[(&port.name, &port.about)]);
    }

    let transfers = [input, output].map(|side| side.word_bits.div_ceil(side.transfer_bits()));
    Ok(Top {
        module: m.finish(),
        latency: inner.latency + outer_cycles,
        cycles_per_word: inner.cycles_per_word.max(transfers[0]).max(transfers[1]),
        is_steady: inner.is_steady,
    })
}

/// What an adapter offers, and whether it does.
fn stream_from(adapter: &Instance, has_user: bool) -> (Beat, Wire) {
    let [data, last, valid] =
        ["out_data", "out_last", "out_valid"].map(|port| adapter.output(port));
    (Beat { data, user: has_user.then(|| adapter.output("out_user")), last }, valid)
}

impl Top {
    /// Heads its file with what it is, then its speed, then `more`.
    pub(crate) fn introduced(mut self, title: &str, more: &str) -> Self {
        let is_steady = self.is_steady;
        let pace = match self.cycles_per_word {
            1 => "on every clock".into(),
            cycles => format!("every {cycles} cycles{}", if is_steady { "" } else { " at worst" }),
        };
        let (bound, latency) =
            (if is_steady { "" } else { "at most " }, counted(self.latency, "cycle"));
        self.module.about =
            format!("{title}.\nIt takes a word {pace}; the latency is {bound}{latency}.{more}");
        self
    }
}
