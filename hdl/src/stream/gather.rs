//! Gathers a narrow stream into words.

use super::side::{Side, Units};
use super::stage::{Hardware, Stage, Timing};
use qrfec_circuit::{Module, Wire, bits_for, mux, select};
use qrfec_codec::bits::mask;

/// The meaning of the bits that follow a whole word in a packet's last transfer.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Rest {
    /// They start another word, as no bit of a message may be lost.
    IsData,
    /// They fill the transfer, as an encoder's do. A word that is cut short has `out_user` set.
    IsPadding,
}

/// Returns the stage that gives a whole word in each transfer. It has hardware only if the side is
/// narrow. The name of that module starts with `top`.
pub(crate) fn stage(top: &str, side: Side, rest: Rest) -> Stage<'static> {
    let hardware = side.is_narrow().then(|| Hardware::Module {
        name: "gather",
        module: gather(top, side, rest),
        is_idle: |gather| gather.output("in_ready") & !gather.output("out_valid"),
    });
    let latency = usize::from(hardware.is_some());
    Stage {
        hardware,
        timing: Timing { latency, cycles_per_word: side.transfers_per_word(), is_steady: true },
        // One word is being gathered, and a transfer may bring further whole ones.
        max_words: 1 + side.transfer_bits() / side.word_bits,
        recovery: None,
    }
}

fn gather(top: &str, side: Side, rest: Rest) -> Module {
    let (Units { unit, word_units, transfer_units }, bits) = (side.units(), side.transfer_bits());
    let padding = if rest == Rest::IsPadding {
        " Bits that follow a whole word in that transfer are dropped."
    } else {
        ""
    };
    let about = format!(
        "Gathers words of {} bits, {bits} at a time, the highest first. If in_last comes inside a word, zeros fill it.{}",
        side.word_bits,
        if transfer_units > 1 { padding } else { "" }
    );
    let mut m = Module::new(&format!("{top}_gather"), &about);
    let (reset, data) = (m.input("rst", 1), m.input("in_data", bits));
    let [valid, last, sink_ready] =
        ["in_valid", "in_last", "out_ready"].map(|name| m.input(name, 1));
    let (always, never) = (Wire::flag(true), Wire::flag(false));
    let held = m.register("held", side.word_bits + bits - unit);
    let surplus = m.register("surplus", bits_for(word_units.max(transfer_units) - 1) + 1);
    let [is_ending, is_filled, is_awake] =
        ["is_ending", "is_filled", "is_awake"].map(|name| m.register(name, 1));

    m.note("A word is on offer once the surplus is not negative.");
    let is_full = m.wire("is_full", &!surplus.bit(surplus.width - 1));
    let excess = match transfer_units {
        1 => never.clone(),
        _ => m.wire("excess", &surplus.bits(0..bits_for(transfer_units - 1))),
    };
    let is_alone = m.wire(
        "is_alone",
        &if transfer_units > 1 { excess.is_below(word_units) } else { always.clone() },
    );
    let ends_transfer = if rest == Rest::IsPadding || transfer_units == 1 {
        is_alone.clone()
    } else {
        excess.is(0)
    };
    let is_last = m.wire("is_last", &(&is_ending & (&is_filled | ends_transfer)));
    let gives = m.wire("gives", &(&is_full & &sink_ready));

    m.note("A transfer comes in if it leaves no whole word behind, and none of the packet before.");
    let has_room = m.wire(
        "has_room",
        &mux(&is_full, &(&sink_ready & ((!&is_ending & is_alone) | &is_last)), &!&is_ending),
    );
    let ready = m.wire("ready", &(&is_awake & has_room));
    let (takes, fills) =
        (m.wire("takes", &(valid & &ready)), m.wire("fills", &(&is_ending & !&is_full)));
    let shifts = m.wire("shifts", &(&takes | &fills));
    let incoming = m.wire("incoming", &data.when(&!&fills));
    m.update(&held, &[(&shifts, &held.shifted_in(&incoming))]);

    let mut signed = |name: &str, value: usize| {
        m.constant(name, surplus.width, value & mask(surplus.width) as usize)
    };
    let [empty, begun] =
        [("EMPTY", word_units.wrapping_neg()), ("BEGUN", transfer_units.wrapping_sub(word_units))]
            .map(|(name, value)| signed(name, value));
    let (empties, transfer) = if transfer_units == 1 {
        (gives.clone(), surplus.like(1))
    } else {
        (&gives & &is_last, signed("TRANSFER", transfer_units))
    };
    let afresh = mux(&shifts, &begun, &empty);
    let mut changes = vec![(reset.clone(), empty), (empties, afresh.clone())];
    if transfer_units > 1 {
        changes.push((gives.clone(), &surplus + m.wire("change", &afresh)));
    }
    changes.push((shifts, &surplus + transfer));
    m.update(
        &surplus,
        &Vec::from_iter(changes.iter().map(|(condition, value)| (condition, value))),
    );
    m.update(&is_ending, &[(&reset, &never), (&takes, &last), (&(gives & &is_last), &never)]);
    m.update(&is_filled, &[(&takes, &never), (&fills, &always)]);
    m.update_always(&is_awake, &!reset);

    let aligned =
        |units: usize| (excess.like(units), held.bits(units * unit..units * unit + side.word_bits));
    m.output("in_ready", &ready);
    let word = m.wire("word", &select(&excess, (0..transfer_units).map(aligned).collect()));
    m.output("out_data", &word);
    if rest == Rest::IsPadding {
        m.output("out_user", &is_filled);
    }
    m.output("out_valid", &is_full);
    m.output("out_last", &is_last);
    m.describe(&[
        ("out_user", "the word was cut short"),
        ("held", "the newest bits lowest"),
        ("surplus", &format!("what is held beyond a word, signed, in {}", side.unit_name())),
        ("is_ending", "in_last has come"),
        ("is_filled", "zeros have come in since"),
    ]);
    m.finish()
}
