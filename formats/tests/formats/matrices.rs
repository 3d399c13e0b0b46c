//! Generator and parity-check matrices, as programs print them.

use crate::{assert_mentions, seeded};
use proptest::prelude::*;
use qrfec_codec::bits::positions;
use qrfec_codec::{Code, Word};
use qrfec_formats::words::{MatrixKind, read_matrix};
use std::io::Write;

/// Returns the rows [Pᵀ | I] of a code in our own order of bits.
fn checks(code: &Code) -> Vec<Word> {
    let (r, rows) = (code.n() - code.k(), code.matrix());
    let check = |bit: usize| {
        rows.iter()
            .filter(|&row| row >> bit & 1 == 1)
            .fold(1 << bit, |check, row| check | row >> r << r)
    };
    (0..r).rev().map(check).collect()
}

/// Returns the matrix in each program's notation, with long rows wrapped after `wrap` entries.
fn printed(n: usize, rows: &[Word], wrap: usize) -> Vec<String> {
    let entries = |row: Word, [zero, one]: [&'static str; 2]| {
        Vec::from_iter((0..n).rev().map(move |bit| if row >> bit & 1 == 1 { one } else { zero }))
    };
    let table = |digits, [start, between, wrapped, end]: [&str; 4], separator: &str| {
        let row = |&row: &Word| {
            let pieces =
                Vec::from_iter(entries(row, digits).chunks(wrap).map(|piece| piece.join(between)));
            format!("{start}{}{end}", pieces.join(wrapped))
        };
        Vec::from_iter(rows.iter().map(row)).join(separator)
    };
    let bits = ["0", "1"];
    let block = |first: usize| {
        let last = n.min(first + wrap);
        let lines =
            rows.iter().map(|&row| format!("   {}\n", entries(row, bits)[first..last].join("   ")));
        format!(" Columns {} through {last}:\n\n{}\n", first + 1, String::from_iter(lines))
    };
    vec![
        table(bits, ["", "", "", ""], "\n"),
        table(bits, ["", ",", ",", ""], "\n"),
        format!(
            ">>> G\narray([{}], dtype=uint8)\n",
            table(bits, ["[", ", ", ",\n        ", "]"], ",\n       ")
        ),
        format!("[{}]\n", table(["0.", "1."], ["[", " ", "\n  ", "]"], "\n ")),
        format!("GF([{}], order=2)\n", table(["0", "1"], ["[", ", ", ",\n ", "]"], ",\n")),
        format!("G =\n\n{}", String::from_iter((0..n).step_by(wrap).map(block))),
        format!(
            "G =\n\n  {}×{n} logical array\n\n{}\n",
            rows.len(),
            table(bits, ["   ", "   ", "   ", ""], "\n")
        ),
        format!(
            "{}×{n} Matrix{{Int64}}:\n{}\n",
            rows.len(),
            table(bits, [" ", "  ", "  ", ""], "\n")
        ),
        format!("G = [{}];", table(bits, ["", " ", " ...\n ", ""], "; % a row\n")),
        format!("sage: G\n{}\n", table(bits, ["[", " ", "|", "]"], "\n[-----+---]\n")),
        format!("G = matrix(GF(2), [{}])", table(bits, ["[", ",", ",", "]"], ",")),
        format!("gap> Display(G);\n{}\n", table([".", "1"], [" ", " ", " ", ""], "\n")),
        format!("[ {} ]\n", table(["0*Z(2)", "Z(2)^0"], ["[ ", ", ", ",\n   ", " ]"], ",\n  ")),
        format!(
            "[{n}, {}] Linear Code over GF(2)\nGenerator matrix:\n{}\n",
            rows.len(),
            table(bits, ["[", " ", "\n    ", "]"], "\n")
        ),
        format!(
            "\\begin{{bmatrix}}\n{}\n\\end{{bmatrix}}\n",
            table(bits, ["", " & ", " &\n", ""], " \\\\\n")
        ),
        format!(
            "$G = \\left(\\begin{{array}}{{*{{3}}c|c}} {} \\end{{array}}\\right)$",
            table(bits, ["", "&", "&", "\\\\"], "\\hline % 1\n")
        ),
    ]
}

fn alist(n: usize, rows: &[Word], is_padded: bool) -> String {
    let by_rows = Vec::from_iter(
        rows.iter()
            .map(|&row| Vec::from_iter(positions(row.reverse_bits() >> (128 - n)).map(|i| i + 1))),
    );
    let by_columns = Vec::from_iter((1..=n).map(|column| {
        Vec::from_iter((1..=rows.len()).filter(|row| by_rows[row - 1].contains(&column)))
    }));
    let line =
        |numbers: &[usize]| Vec::from_iter(numbers.iter().map(usize::to_string)).join(" ") + "\n";
    let weights = [&by_columns, &by_rows].map(|lists| Vec::from_iter(lists.iter().map(Vec::len)));
    let most = weights.each_ref().map(|weights| *weights.iter().max().unwrap());
    let mut text =
        [line(&[n, rows.len()]), line(&most), line(&weights[0]), line(&weights[1])].concat();
    for (lists, most) in [by_columns, by_rows].into_iter().zip(most) {
        for mut list in lists {
            list.resize(if is_padded { most } else { list.len() }, 0);
            text += &line(&list);
        }
    }
    text
}

pub fn read(file: impl AsRef<[u8]>, kind: MatrixKind) -> Result<Code, String> {
    let mut saved = tempfile::NamedTempFile::new().unwrap();
    saved.write_all(file.as_ref()).unwrap();
    read_matrix(saved.path(), kind, false).map_err(|error| error.to_string())
}

fn codes() -> impl Strategy<Value = Code> {
    prop::sample::select(vec!["7", "8", "17", "dmr-golay20", "23", "24", "41", "128"])
        .prop_map(|name| name.parse().unwrap())
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn each_notation_of_both_matrices_gives_the_code(code in codes(), wrap in 3..30usize, is_padded: bool) {
        for text in printed(code.n(), &code.matrix(), wrap) {
            prop_assert_eq!(read(&text, MatrixKind::Generator), Ok(code.clone()), "{}", text);
        }
        // Sums of checks, and one too many of them, say the same.
        let mut checks = checks(&code);
        checks[0] ^= checks[1];
        checks.push(checks[1] ^ checks[2]);
        for text in printed(code.n(), &checks, wrap).into_iter().chain([alist(code.n(), &checks, is_padded)]) {
            prop_assert_eq!(read(&text, MatrixKind::ParityCheck), Ok(code.clone()), "{}", text);
        }
    }

    #[test]
    fn a_matrix_that_lacks_an_entry_or_has_a_slip_is_refused(code in codes(), wrap in 3..30usize, place: prop::sample::Index, slip in "|2|l") {
        let generators = printed(code.n(), &code.matrix(), wrap).into_iter().map(|text| (text, MatrixKind::Generator));
        for (text, kind) in generators.chain([(alist(code.n(), &checks(&code), true), MatrixKind::ParityCheck)]) {
            let ones = Vec::from_iter(text.match_indices(['1', '^']).map(|found| found.0));
            let (at, mut damaged) = (*place.get(&ones), text.clone());
            damaged.replace_range(at..=at, &slip);
            let read = read(&damaged, kind);
            prop_assert!(read.as_ref().map_or(true, |read| *read == code), "{:?}\n{}", read, damaged);
        }
    }
}

#[test]
fn a_matrix_of_the_other_kind_is_refused_with_the_other_option() {
    let [golay23, golay24, other] = ["23", "24", "17"].map(|name| name.parse::<Code>().unwrap());
    let text = |code: &Code, rows: &[Word]| printed(code.n(), rows, 99).swap_remove(8);
    for (text, kind, option) in [
        (text(&golay23, &checks(&golay23)), MatrixKind::Generator, "--parity-check"),
        (text(&other, &checks(&other)), MatrixKind::Generator, "--parity-check"),
        (
            text(&golay24, &checks(&golay24)).replace('G', "H"),
            MatrixKind::Generator,
            "--parity-check",
        ),
        (alist(24, &checks(&golay24), true), MatrixKind::Generator, "--parity-check"),
        (text(&golay23, &golay23.matrix()), MatrixKind::ParityCheck, "--matrix"),
    ] {
        assert_mentions(&read(&text, kind).unwrap_err(), &["probably", option]);
    }
    let rows = String::from_iter(checks(&golay23).iter().map(|row| format!("{row:x},")));
    let dual = read_matrix(rows.as_ref(), MatrixKind::Generator, true).unwrap();
    assert_eq!((dual.n(), dual.k(), dual.d()), (23, 11, 8));
    assert_mentions(&dual.options(), &["--matrix-as-is"]);
}
