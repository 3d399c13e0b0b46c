//! Knows the traces, save files and plots that have no checksum: those of the first release, and traces
//! that went through a pipe. Every line must have a form that qrfec writes, in its place. So what a
//! user adds shows, and a changed number does not.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read, Seek};

/// Longer than any line of ours.
const MAX_LINE_BYTES: u64 = 1 << 16;

pub(super) fn is_ours(mut file: File) -> io::Result<bool> {
    file.rewind()?;
    let mut reader = BufReader::new(file);
    // What cannot be read as text gives a line that no form accepts.
    let mut lines = std::iter::from_fn(|| {
        let mut line = String::new();
        match reader.by_ref().take(MAX_LINE_BYTES).read_line(&mut line) {
            Ok(0) => None,
            Ok(_) if line.ends_with('\n') || line == "</svg>" => {
                Some(line.trim_end_matches('\n').to_owned())
            }
            _ => Some("\0".into()),
        }
    });
    let first = lines.find(|line| line != "$version qrfec $end").unwrap_or_default();
    Ok(match &first[..] {
        "$timescale 1 ns $end" => is_trace(lines),
        r#"<svg width="1100" height="520" viewBox="0 0 1100 520" xmlns="http://www.w3.org/2000/svg">"# => {
            is_plot(lines)
        }
        _ => first.starts_with("[dumpfile] \"") && is_save_file(lines).is_some(),
    })
}

fn is_trace(mut lines: impl Iterator<Item = String>) -> bool {
    let mut has_reference = false;
    let is_declaration = |line: String| {
        has_reference |= line.contains(" expected_uncorrectable ");
        ["$scope module ", "$var wire ", "$var reg ", "$upscope "]
            .iter()
            .any(|start| line.starts_with(start))
    };
    if !lines.by_ref().take_while(|line| line != "$enddefinitions $end").all(is_declaration) {
        return false;
    }
    let (mut time, mut ends_in_time) = (0, false);
    let is_change = |line: String| {
        ends_in_time = line == format!("#{time}");
        time += if ends_in_time { 5 } else { 0 };
        let is_vector = |(bits, code): (&str, &str)| {
            bits.bytes().all(|bit| b"01".contains(&bit)) && !code.contains(' ')
        };
        ends_in_time
            || line.starts_with(['0', '1']) && !line.contains(' ')
            || line.strip_prefix('b').and_then(|rest| rest.split_once(' ')).is_some_and(is_vector)
    };
    has_reference && lines.all(is_change) && ends_in_time
}

fn is_save_file(mut lines: impl Iterator<Item = String>) -> Option<()> {
    let mut expect = |wanted: &str| (lines.next()?.starts_with(wanted)).then_some(());
    [
        "[savefile] \"",
        "[timestart] 0",
        "[size] 1500 1120",
        "[sst_expanded] 0",
        "[signals_width] 300",
        "*",
    ]
    .into_iter()
    .try_for_each(&mut expect)?;
    let mut groups =
        ["input", "control", "syndromes", "locator", "search", "output", "reference"].into_iter();
    loop {
        (lines.next()? == "@800200").then_some(())?;
        let title = lines.next()?;
        let group = groups.find(|group| title.strip_prefix('-') == Some(group))?;
        while let (flags, name) = (lines.next()?, lines.next()?)
            && (flags != "@1000200" || name != title)
        {
            (["@820", "@24", "@28", "@22"].contains(&&flags[..])
                && name.contains('.')
                && !name.contains(' '))
            .then_some(())?;
        }
        if group == "reference" {
            return lines.next().is_none().then_some(());
        }
    }
}

fn is_plot(lines: impl Iterator<Item = String>) -> bool {
    const LABELS: [&str; 4] = ["Bit error rate", "Word error rate", "Eb/N0 (dB)", "uncoded BPSK"];
    const STARTS: [&str; 5] =
        ["<rect x=", "<line opacity=", "<polyline fill=", "<circle cx=", "<text x="];
    let mut last = String::new();
    let mut labels = 0;
    for line in lines {
        let is_curve =
            line.starts_with('(') && (line.ends_with(") hard") || line.ends_with(") soft"));
        let is_text = LABELS.contains(&&line[..]) || line.parse::<f64>().is_ok() || is_curve;
        let is_element =
            STARTS.iter().any(|start| line.starts_with(start)) && line.matches('<').count() == 1;
        if last == "</svg>" || !(is_text || is_element || line == "</text>" || line == "</svg>") {
            return false;
        }
        (labels, last) = (labels + usize::from(LABELS.contains(&&line[..])), line);
    }
    last == "</svg>" && labels == 5
}
