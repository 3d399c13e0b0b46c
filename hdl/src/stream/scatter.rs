//! Scatters words over a narrow stream.

use super::side::{Side, Units};
use super::stage::{Hardware, Stage, Timing};
use qrfec_circuit::{Module, Wire, bits_for, concat, mux, select};

/// Returns the stage that cuts whole words into the side's transfers. It has hardware only if the
/// side is narrow. The name of that module starts with `top`.
///
/// With `status_bits`, each word has a status of that width, which goes with its transfers.
pub(crate) fn stage(top: &str, side: Side, status_bits: Option<usize>) -> Stage<'static> {
    let hardware = side.is_narrow().then(|| Hardware::Module {
        name: "scatter",
        module: scatter(top, side, status_bits),
        is_idle: |scatter| !scatter.output("out_valid"),
    });
    let latency = usize::from(hardware.is_some());
    Stage {
        hardware,
        timing: Timing { latency, cycles_per_word: side.transfers_per_word(), is_steady: true },
        // The end of one word may wait for the start of the next.
        max_words: 2,
        recovery: None,
    }
}

/// Builds the module of that stage.
pub(crate) fn scatter(top: &str, side: Side, status_bits: Option<usize>) -> Module {
    let (Units { unit, word_units, transfer_units }, bits) = (side.units(), side.transfer_bits());
    let is_ragged = transfer_units > 1;
    let about = format!(
        "Sends words of {} bits, {bits} at a time, the highest first.{}",
        side.word_bits,
        if is_ragged {
            " They follow each other with no gaps, and zeros fill a packet's last transfer."
        } else {
            ""
        }
    );
    let mut m = Module::new(&format!("{top}_scatter"), &about);
    let (reset, data) = (m.input("rst", 1), m.input("in_data", side.word_bits));
    let status = status_bits.map(|bits| m.input("in_user", bits));
    let [valid, last, sink_ready] =
        ["in_valid", "in_last", "out_ready"].map(|name| m.input(name, 1));
    let never = Wire::flag(false);
    let held = m.register("held", side.word_bits + bits - unit);
    let (left, is_ending) =
        (m.register("left", bits_for(word_units + transfer_units - 1)), m.register("is_ending", 1));

    m.note("A word comes in once less than a transfer is left, and nothing of the packet before.");
    let offers = m.wire("offers", &(left.reaches(transfer_units) | &is_ending));
    let is_last = m.wire("is_last", &(&is_ending & !left.reaches(transfer_units + 1)));
    let runs_low = if is_ragged {
        (!&is_ending & !left.reaches(2 * transfer_units)) | &is_last
    } else {
        !left.reaches(2)
    };
    let ready = m.wire("ready", &(!&offers | (&sink_ready & runs_low)));
    let (takes, gives) =
        (m.wire("takes", &(valid & &ready)), m.wire("gives", &(&offers & sink_ready)));
    let (zero, word) = (left.like(0), m.constant("WORD", left.width, word_units));
    let less = &left - left.like(transfer_units);
    let rest = if is_ragged {
        m.wire("rest", &mux(&gives, &mux(&is_last, &zero, &less), &left))
    } else {
        zero.clone()
    };
    m.update(
        &left,
        &[
            (&reset, &zero),
            (&takes, &(&rest + word)),
            (&gives, if is_ragged { &rest } else { &less }),
        ],
    );
    m.update(&is_ending, &[(&reset, &never), (&takes, &last), (&(&gives & &is_last), &never)]);

    let shifted = held.shifted_in(&Wire::constant(bits, 0));
    let transfer = if is_ragged {
        m.note("The end of the word before stays above the new one, and the offset says how much of it is unsent.");
        let tail = m.register("tail", bits - unit);
        let joined = m.wire("joined", &concat([data, tail.clone()]));
        m.update(&tail, &[(&takes, &joined.bits(0..tail.width))]);
        let offset = m.stage("offset", &rest.bits(0..bits_for(transfer_units - 1)), &takes);
        m.update(&held, &[(&takes, &joined), (&gives, &shifted)]);
        let window = |units: usize| {
            let top = side.word_bits + units * unit;
            let zeros = (top < bits).then(|| Wire::constant(bits - top, 0));
            (
                offset.like(units),
                concat(zeros.into_iter().chain([held.bits(top.saturating_sub(bits)..top)])),
            )
        };
        m.wire("transfer", &select(&offset, (0..transfer_units).map(window).collect()))
    } else {
        m.update(&held, &[(&takes, &data), (&gives, &shifted)]);
        held.bits(held.width - bits..held.width)
    };

    m.output("in_ready", &ready);
    m.output("out_data", &transfer);
    if let Some(status) = status {
        let mut shown = m.stage("status", &status, &takes);
        if is_ragged {
            m.note("A transfer with bits of several words gets the worst of their verdicts.");
            let newest = std::mem::replace(&mut shown, m.register("shown", status.width));
            let earlier = m.wire("earlier", &mux(&gives, &newest, &shown).when(&rest.any()));
            let higher = mux(&status.less_than(&earlier), &earlier, &status);
            let worst =
                m.wire("worst", &mux(&(status.bit(0) | earlier.bit(0)), &status.like(1), &higher));
            m.update(&shown, &[(&takes, &worst), (&gives, &newest)]);
        }
        m.output("out_user", &shown);
    }
    m.output("out_valid", &offers);
    m.output("out_last", &is_last);
    m.describe(&[
        ("left", &format!("what is unsent, in {}", side.unit_name())),
        ("is_ending", "the word ends a packet"),
    ]);
    m.finish()
}
