//! GTKWave's save file, which opens a trace with the useful signals grouped.

use super::texts::SCOPE;
use qrfec_hdl::{Port, Role};
use qrfec_sim::path::{find_by_path, without_register_suffix};
use std::path::Path;

/// What a core's trace shows between its input and its output.
/// A name is a path below the top, without a register's `_reg`. One that a
/// design lacks is left out. A `*` stands for all numbers in turn.
const GROUPS: [(&str, &str); 12] = [
    (
        "control",
        "engine.state_name hypothesis flips engine.pass engine.offset engine.probe engine.cycle elapsed advance occupied",
    ),
    (
        "syndromes",
        "engine.remainder engine.syndrome engine.second_syndrome syndrome_1 syndrome_3 early_test",
    ),
    ("all syndromes", "engine.syndromes.remainder engine.syndromes.all_zero sum syndrome_*"),
    ("division", "division row"),
    ("all of the dividend", "dividend_*"),
    ("all of the divisor", "divisor_*"),
    ("all of P", "p_*"),
    ("all of W", "w_*"),
    ("locator", "sigma_*"),
    (
        "search",
        "engine.chien.position engine.chien.is_root roots engine.address engine.flip engine.permuted engine.hit engine.is_found \
         engine.entry_error engine.found_error engine.message_error",
    ),
    ("least reliable", "engine.sorter.weakest_* ranked exchange"),
    (
        "candidates",
        "engine.test_word candidate engine.candidate engine.cost engine.score engine.best engine.best_count engine.best_cost \
         engine.best_score engine.search.judge.weighed engine.search.judge.best_cost engine.search.judge.is_plain stop",
    ),
];

/// What the trace of a transmitter or of a receiver shows, in the same notation.
const LINK_GROUPS: [(&str, &str); 7] = [
    ("input", "clk aclk rst aresetn s_axis_tdata s_axis_tvalid s_axis_tready"),
    ("sync", "finder.state_name finder.lead finder.is_found sync_word"),
    (
        "words",
        "finder.word_index finder.bit_index finder.out_data finder.out_valid engine.state_name stop verifier.in_data \
         verifier.in_user verifier.takes message codeword gather.out_valid",
    ),
    (
        "CRC",
        "sealer.crc sealer.is_crc verifier.crc verifier.has_verdict crc_is verifier.total finder.overlaps_good dropped",
    ),
    ("frame", "interleaver.waiting interleaver.is_body interleaver.place interleaver.scrambler"),
    ("output", "m_axis_tdata m_axis_tuser m_axis_tvalid m_axis_tready m_axis_tlast"),
    ("reference", "mismatch"),
];

/// A group whose name starts so is long, and opens folded.
const FOLDED: &str = "all ";

/// These signals read best in decimal.
const COUNTERS: [&str; 19] = [
    "lead",
    "word_index",
    "bit_index",
    "total",
    "place",
    "cost",
    "best_cost",
    "score",
    "best_score",
    "weighed",
    "hypothesis",
    "pass",
    "offset",
    "probe",
    "cycle",
    "degree",
    "position",
    "roots",
    "expected_errors",
];

/// These signals are worth seeing inside a component.
const INSIDE: &str = "state_name remainder sequencer.address sum solver.sum dividend_terms divisor_degree \
    trades position is_root";

/// `ports` are those with a role, in the order of the roles.
pub(super) fn stream_groups(ports: &[(Role, &str)]) -> Vec<(&'static str, String)> {
    let (input, output) = ports.split_at(ports.partition_point(|port| port.0 < Role::OutData));
    let names = |ports: &[(Role, &str)]| Vec::from_iter(ports.iter().map(|port| port.1)).join(" ");
    let mut groups = vec![("input", names(input))];
    groups.extend(GROUPS.map(|(group, names)| (group, names.into())));
    groups.push(("output", names(output)));
    groups.push((
        "reference",
        "expected_tdata expected_errors expected_uncorrectable mismatch".into(),
    ));
    groups
}

pub(super) fn link_groups() -> Vec<(&'static str, String)> {
    LINK_GROUPS.map(|(group, names)| (group, names.into())).into()
}

pub(super) fn component_groups(ports: &[Port]) -> Vec<(&'static str, String)> {
    let names = |is_input: bool, prefix: &str| -> String {
        let ports = ports.iter().filter(|port| port.is_input == is_input);
        ports.map(|port| format!("{prefix}{} ", port.name)).collect()
    };
    vec![
        ("input", names(true, "")),
        ("inside", INSIDE.into()),
        ("output", names(false, "")),
        ("reference", names(false, "expected_") + "mismatch"),
    ]
}

/// Writes a save file that opens on the first `cycles`, with the marker on the last of them.
pub(super) fn text(
    trace: &Path,
    save_file: &Path,
    checksum: &str,
    groups: &[(&str, String)],
    signals: &[(String, usize)],
    cycles: u64,
) -> String {
    let quoted = |path: &Path| {
        path.file_name().unwrap_or_default().to_string_lossy().replace(['"', '\n', '\r'], "_")
    };
    // GTKWave finds the trace from where the two files lay when they were saved.
    let mut text = format!(
        "[*] {checksum}\n[dumpfile] \"{}\"\n[savefile] \"{}\"\n",
        quoted(trace),
        quoted(save_file)
    );
    // GTKWave shows 2^-zoom ns in 200 pixels. This fits those cycles into 1,333 of them.
    let zoom = -(1.5 * cycles as f64).log2().max(0.0);
    text += &format!(
        "[timestart] 0\n[size] 1920 1080\n[sst_expanded] 0\n[signals_width] 400\n*{zoom:.6} {}{}\n",
        10 * cycles.saturating_sub(1),
        " -1".repeat(26)
    );
    for (group, names) in groups {
        let find = |name: &str| find_by_path(signals, name, |(path, _)| below_the_top(path));
        let line = |(path, width): &(String, usize)| {
            let name = without_register_suffix(path.rsplit('.').next().unwrap_or(path));
            // These are GTKWave's flags for ASCII, decimal, binary and hex, each with 0x20 to right-justify.
            let flags = match width {
                _ if name.ends_with("_name") || path.split('.').next() == Some(SCOPE) => "820",
                _ if COUNTERS.contains(&name) || name.starts_with("weakest_") => "24",
                1 => "28",
                _ => "22",
            };
            format!(
                "@{flags}\n{path}{}\n",
                if *width > 1 { format!("[{}:0]", width - 1) } else { String::new() }
            )
        };
        let find_all = |name: &str| match name.strip_suffix('*') {
            Some(stem) => (0..).map_while(|number| find(&format!("{stem}{number}"))).collect(),
            None => Vec::from_iter(find(name)),
        };
        let lines: String = names.split_whitespace().flat_map(find_all).map(line).collect();
        // The end of a group is hidden, which lets a Euclid core's signals fit a screen of 1080 lines.
        let [start, end] =
            if group.starts_with(FOLDED) { ["c00200", "1401200"] } else { ["800200", "1001200"] };
        if !lines.is_empty() {
            text += &format!("@{start}\n-{group}\n{lines}@{end}\n-{group}\n");
        }
    }
    text
}

fn below_the_top(path: &str) -> &str {
    path.split_once('.').map_or("", |(_, rest)| rest)
}
