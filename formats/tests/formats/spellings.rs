//! Each text format in random legal spellings, whole and damaged.

use crate::{seeded, utf16};
use proptest::prelude::*;
use proptest::test_runner::Config;
use qrfec_codec::Word;
use qrfec_codec::bits::mask;
use qrfec_formats::Error;
use qrfec_formats::words::{Condition, Contents, Format, Reading, Source, WordReader};
use rand::seq::{IndexedRandom, SliceRandom};
use rand::{Rng, RngExt, SeedableRng};
use rand_xoshiro::SplitMix64;
use std::io::Cursor;

/// What a damaged file may have in the place of a value.
const JUNK: [&str; 7] = ["#N/A", "#WERT!", "?", "xx", "12g4", "1.5", "-"];
/// These stand for no value, where a format gives each value a place of its own.
const PLACEHOLDERS: [&str; 3] = ["", "--", "#ref"];

/// The choices that make one file of some words.
struct Writer {
    random: SplitMix64,
    width: usize,
    words: Vec<Word>,
    /// A word's index, and what stands in its place.
    damage: Option<(usize, &'static str)>,
    reading: Reading,
}

struct Kind {
    name: &'static str,
    write: fn(&mut Writer) -> String,
    /// Whether a missing value shows, and whether a missing end does.
    has_places: bool,
    has_end: bool,
}

const KINDS: [Kind; 13] = {
    const fn kind(
        name: &'static str,
        write: fn(&mut Writer) -> String,
        has_places: bool,
        has_end: bool,
    ) -> Kind {
        Kind { name, write, has_places, has_end }
    }
    [
        kind("list", list, false, false),
        kind("readmem", readmem, false, false),
        kind("array", array, false, true),
        kind("matlab", matlab, false, false),
        kind("coe", coe, false, true),
        kind("mif", mif, true, true),
        kind("csv", csv, true, false),
        kind("ila", ila, true, false),
        kind("signaltap", signaltap, true, false),
        kind("saleae", saleae, true, false),
        kind("sigrok", sigrok, true, false),
        kind("vcd", vcd, false, false),
        kind("dump", dump, false, false),
    ]
};

impl Writer {
    fn new(seed: u64) -> Self {
        let mut random = SplitMix64::seed_from_u64(seed);
        let width = *[16, 24, 48].choose(&mut random).unwrap();
        // Words that repeat make ranges, and small ones have no digit that gives their radix away.
        let few = [random.next_u64(), random.next_u64(), 0x100, 0x11, 0]
            .map(|word| Word::from(word) & mask(width));
        let count = random.random_range(2..12);
        let words = (0..count).map(|_| *few.choose(&mut random).unwrap()).collect();
        Self { random, width, words, damage: None, reading: Reading::default() }
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        *choices.choose(&mut self.random).unwrap()
    }

    fn case(&mut self, text: &str) -> String {
        if self.random.random() { text.to_uppercase() } else { text.to_lowercase() }
    }

    /// Word `index` in a radix, of which −10 is signed decimal.
    fn digits(&mut self, index: usize, radix: i32) -> String {
        let (word, width) = (self.words[index], self.width);
        match radix {
            16 => self.case(&format!("{word:0digits$x}", digits = width / 4)),
            8 => format!("{word:o}"),
            2 => format!("{word:0width$b}"),
            10 => word.to_string(),
            _ => ((word << (128 - width)) as i128 >> (128 - width)).to_string(),
        }
    }

    /// Spells a word between a prefix and a suffix, unless it is the damaged word.
    fn value(&mut self, index: usize, radix: i32, [prefix, suffix]: [&str; 2]) -> String {
        let text = format!("{prefix}{}{suffix}", self.digits(index, radix));
        self.damage.filter(|damage| damage.0 == index).map_or(text, |damage| damage.1.into())
    }

    fn bare(&mut self, index: usize, radix: i32) -> String {
        self.value(index, radix, ["", ""])
    }

    fn each(&mut self, mut text: impl FnMut(&mut Self, usize) -> String) -> String {
        (0..self.words.len()).map(|index| text(self, index)).collect()
    }

    /// Returns the words with `separators` between them.
    fn joined(
        &mut self,
        separators: &[&str],
        mut value: impl FnMut(&mut Self, usize) -> String,
    ) -> String {
        self.each(|writer, index| {
            format!(
                "{}{}",
                if index == 0 { "" } else { writer.pick(separators) },
                value(writer, index)
            )
        })
    }

    /// Returns the row of each word, with idle and stalled rows between them. `row` takes a value
    /// and whether it is valid and ready.
    fn transfers(
        &mut self,
        radix: i32,
        mut row: impl FnMut(&mut Self, &str, [u8; 2]) -> String,
    ) -> String {
        self.reading.conditions = ["valid", "ready"].map(Condition::from).into();
        self.each(|writer, index| {
            let idle = writer.pick(&[None, Some([0, 0]), Some([0, 1]), Some([1, 0])]);
            let (stale, value) = (writer.digits(0, radix), writer.bare(index, radix));
            idle.map_or(String::new(), |flags| row(writer, &stale, flags))
                + &row(writer, &value, [1, 1])
        })
    }

    /// Returns the text as a file, with any line ends and in any encoding that the format has.
    fn saved(&mut self, kind: &Kind) -> Vec<u8> {
        let text = (kind.write)(self).replace('\n', self.pick(&["\n", "\r\n", "\r"]));
        match self.pick(&[0, 0, 1, 2, 3]) {
            1 => format!("\u{feff}{text}").into(),
            2 if kind.name != "vcd" => utf16(&format!("\u{feff}{text}"), u16::to_le_bytes),
            3 if kind.name != "vcd" => utf16(&format!("\u{feff}{text}"), u16::to_be_bytes),
            _ => text.into(),
        }
    }

    fn read(&self, file: Vec<u8>) -> Result<Vec<Word>, Error> {
        let source = Source::new("file", Cursor::new(file));
        let mut reader = WordReader::new(source, Contents::words_of(self.width), &self.reading)?;
        std::iter::from_fn(|| reader.read().transpose()).collect()
    }
}

fn list(writer: &mut Writer) -> String {
    let top = writer.pick(&[
        "",
        "# run 4\n",
        "Bench run\n\nword\n",
        "/* a\n 5 */ ",
        "% 17\n",
        "-- größer\n",
    ]);
    let spellings = [
        (16, ["", ""]),
        (16, ["0x", "u"]),
        (16, ["x\"", "\""]),
        (16, ["16#", "#"]),
        (10, ["'d", ""]),
        (2, ["'b", ""]),
    ];
    let separators =
        ["\n", " ", ",", ";\n", "\t", "\n\n", " // 1 2\n", " /* 3 */ ", " # 4\n", "\n-- 5\n"];
    let first = writer.value(0, 16, ["0x", "\n"]);
    let rest = writer.joined(&separators, |writer, index| {
        let (radix, around) = writer.pick(&spellings);
        if index == 0 { String::new() } else { writer.value(index, radix, around) }
    });
    format!("{top}{first}{rest}{}", writer.pick(&["", "\n"]))
}

/// The addresses come in any order, and the first may be written twice.
fn readmem(writer: &mut Writer) -> String {
    let (base, mut order) = (writer.pick(&[0, 0, 0x1f0]), Vec::from_iter(0..writer.words.len()));
    order.shuffle(&mut writer.random);
    let mut text = writer.pick(&["", "// rom\n"]).to_owned() + &format!("@{base:x} 5a\n");
    for (place, &index) in order.iter().enumerate() {
        if place == 0 || order[place - 1] + 1 != index || writer.random.random() {
            text += &format!("@{:x}{}", base + index, writer.pick(&[" ", "\n"]));
        }
        text += &(writer.bare(index, 16) + writer.pick(&["\n", " ", " // @0 1\n", "/* 2\n */"]));
    }
    text
}

fn array(writer: &mut Writer) -> String {
    let (start, end, comment) = writer.pick(&[
        ("#include <stdint.h>\nconst uint64_t w[] = {", "};", ", /* 9 */ "),
        ("uint64_t w[9] =\n{\n", ",\n};", ", // 9\n"),
        ("[", "]", ", # 9\n"),
        ("words = (", ")", ", "),
        ("array([", "], dtype=uint64)", ",\n       "),
        ("let w = vec![", "];", ", // 9\n"),
        ("w = [", "];", " % 9\n"),
        ("constant W : rom := (", ");", ", -- 9\n"),
    ]);
    let (radix, around) = writer.pick(&[(10, ["", ""]), (16, ["0x", ""])]);
    format!(
        "{start}{}{end}\n",
        writer.joined(&[", ", ",\n", comment], |writer, index| writer.value(index, radix, around))
    )
}

fn matlab(writer: &mut Writer) -> String {
    let (count, block) = (writer.words.len(), writer.pick(&[0, 1, 4]));
    let values = writer.each(|writer, index| match block {
        0 => format!("   {}\n", writer.bare(index, 10)),
        _ if index % block > 0 => format!("   {}", writer.bare(index, 10)),
        _ => format!(
            "\n\n  Columns {} through {}\n\n   {}",
            index + 1,
            count.min(index + block),
            writer.bare(index, 10)
        ),
    });
    format!(
        "{} =\n\n{}{values}\n",
        writer.pick(&["ans", ">> w\n\nw"]),
        writer.pick(&["", "  1×9 uint64 row vector\n"])
    )
}

fn coe(writer: &mut Writer) -> String {
    let radix = writer.pick(&[2, 10, -10, 16]);
    let keys = writer.pick(&[
        ["memory_initialization_radix", "memory_initialization_vector"],
        ["radix", "coefdata"],
    ]);
    let [radix_key, vector_key] = keys.map(|key| writer.case(key));
    let top =
        writer.pick(&["", "; from data/*.bin\n;\n", "Component_Name=rom;\nDepth = 12; words\n"]);
    let comment =
        writer.pick(&["", " radix=2;", " 50% of -- it\n; memory_initialization_radix=10;"]);
    let values =
        writer.joined(&[",", ", ", " ", ",\n", "\n"], |writer, index| writer.bare(index, radix));
    let [equals, start] = [(); 2].map(|()| writer.pick(&["=", " = ", "=\n"]));
    format!(
        "{top}{radix_key}{equals}{};{comment}\n{vector_key}{start}{values}{}",
        radix.abs(),
        writer.pick(&[";\n", "\n;\n", "; 1, 2\n"])
    )
}

fn mif(writer: &mut Writer) -> String {
    let radixes = [("BIN", 2), ("OCT", 8), ("UNS", 10), ("DEC", -10), ("HEX", 16)];
    let [(data_name, radix), (address_name, address_radix)] =
        [(); 2].map(|()| writer.pick(&radixes));
    let address = |at: usize| match address_radix {
        2 => format!("{at:b}"),
        8 => format!("{at:o}"),
        16 => format!("{at:X}"),
        _ => at.to_string(),
    };
    let count = writer.words.len();
    let mut settings = [
        format!("DEPTH = {count};"),
        format!("WIDTH={};", writer.width),
        format!("ADDRESS_RADIX = {address_name};"),
        format!("DATA_RADIX={data_name};"),
    ];
    settings.shuffle(&mut writer.random);
    let (mut entries, mut start) = (Vec::new(), 0);
    while start < count {
        let end = writer.random.random_range(start..count) + 1;
        // A range repeats its values, so it needs only one period of them.
        let words = &writer.words[start..end];
        let period = (1..=words.len())
            .find(|&period| words[period..] == words[..words.len() - period])
            .unwrap();
        let (place, listed) = match writer.random.random() {
            true => (format!("[{}..{}]", address(start), address(end - 1)), start + period),
            false => (address(start), end),
        };
        let values = String::from_iter(
            (start..listed)
                .map(|index| writer.pick(&[" ", "\n"]).to_owned() + &writer.bare(index, radix)),
        );
        entries.push(format!("{place}{}:{values};", writer.pick(&["", " "])));
        start = end;
    }
    entries.shuffle(&mut writer.random);
    // A value that is left out of a longer entry would only uncover the default.
    let default = (writer.damage.is_none() && writer.random.random())
        .then(|| format!("[0..{}] : 1;", address(count - 1)));
    let statements = settings
        .into_iter()
        .chain([writer.pick(&["CONTENT BEGIN", "CONTENT\nBEGIN"]).into()])
        .chain(default)
        .chain(entries);
    let gaps = ["\n", " ", " -- 7 : 1; 50%\n", "\n% ---- 7 : 1; ---- %\n", " % a\n -- b % "];
    let text =
        String::from_iter(statements.map(|statement| writer.pick(&gaps).to_owned() + &statement));
    writer.case(&(text + "\nEND;\n"))
}

fn csv(writer: &mut Writer) -> String {
    let (comma, top) = (
        writer.pick(&[",", ";", "\t"]),
        writer.pick(&["", "Log of a run\n\n", "# made by a script\n"]),
    );
    let (number, quote) = (writer.pick(&["", "#"]), writer.pick(&["", "\""]));
    let has_notes = writer.random.random();
    writer.reading.column = (has_notes || writer.random.random()).then(|| "word".into());
    let rows = writer.each(|writer, index| {
        let note =
            if has_notes { writer.pick(&[",ok", ",\"a,\n# \"\"b\"\"\"", ",", ",--"]) } else { "" };
        let after = writer.pick(&["", "", "\n", "# a remark\n"]);
        format!("{number}{index},{quote}{}{quote}{note}\n{after}", writer.bare(index, 16))
    });
    format!("{top}index,word{}\n{rows}", if has_notes { ",note" } else { "" }).replace(',', comma)
}

fn ila(writer: &mut Writer) -> String {
    let (name, radix) =
        writer.pick(&[("HEX", 16), ("BINARY", 2), ("OCTAL", 8), ("UNSIGNED", 10), ("SIGNED", -10)]);
    writer.reading.column = Some(writer.pick(&["word", "rx/word", "WORD"]).into());
    let rows = writer
        .transfers(radix, |_, value, [valid, ready]| format!("1,1,0,{value},{valid},{ready}\n"));
    format!(
        "Sample in Buffer,Sample in Window,TRIGGER,top/rx/word[{}:0],top/valid,top/ready\n\
         Radix - UNSIGNED,UNSIGNED,UNSIGNED,{name},HEX,BINARY\n{rows}",
        writer.width - 1
    )
}

fn signaltap(writer: &mut Writer) -> String {
    let (name, radix) =
        writer.pick(&[("hex", 16), ("bin", 2), ("unsigned dec", 10), ("signed dec", -10)]);
    writer.reading.column = Some("word".into());
    let bus = format!("rx:u0|word[{}..0]", writer.width - 1);
    let bits = String::from_iter((0..writer.width).rev().map(|bit| format!("rx:u0|word[{bit}], ")));
    let rows = writer
        .transfers(radix, |_, value, [valid, ready]| format!("1, {value}, {valid}, {ready}, \n"));
    format!(
        "Groups:\n{bus} =, {bits} {name}\n\nData:\ntime unit: ns, {bus}, rx:u0|valid, ready, \n0, XX, X, X, \n{rows}"
    )
}

fn saleae(writer: &mut Writer) -> String {
    let (radix, around) = writer.pick(&[
        (16, ["0x", ""]),
        (10, ["", ""]),
        (10, ["'", "'"]),
        (16, ["? (0x", ")"]),
        (2, ["0b  ", ""]),
    ]);
    writer.reading.column = Some("mosi".into());
    if writer.random.random() {
        return "Time [s],Packet ID,MOSI,MISO\n".to_owned()
            + &writer.each(|writer, index| {
                format!("0.{index},0,{},0x00\n", writer.value(index, radix, around))
            });
    }
    writer.reading.conditions = vec!["type=result".into()];
    let rows = writer.each(|writer, index| {
        format!(
            "\"SPI\",\"enable\",0.1,2e-8,,\n\"SPI\",\"result\",0.2,8e-6,{},0\n",
            writer.value(index, radix, around)
        )
    });
    format!("name,type,start_time,duration,\"mosi\",\"miso\"\n{rows}")
}

fn sigrok(writer: &mut Writer) -> String {
    let (start, other) = writer.pick(&[
        ("spi-1: ", ""),
        ("40-80 spi-1: ", ""),
        ("i2c-1: Data write: ", "i2c-1: ACK\n"),
    ]);
    writer.reading.conditions =
        Vec::from_iter((!other.is_empty()).then(|| "kind=Data write".into()));
    writer.each(|writer, index| format!("{start}{}\n{other}", writer.bare(index, 16)))
}

/// Each value changes at the very edge before the one that takes it.
fn vcd(writer: &mut Writer) -> String {
    (writer.reading.clock, writer.reading.column) =
        (Some("clk".into()), Some(writer.pick(&["word", "dut.word"]).into()));
    let mut time = 0;
    let changes = writer.transfers(2, |writer, value, [valid, ready]| {
        time += 10;
        let value = if writer.random.random() && value.contains('1') {
            value.trim_start_matches('0')
        } else {
            value
        };
        format!("b{value} #\n{valid}$\n{ready}%\n#{}\n0!\n#{time}\n1!\n", time - 5)
    });
    format!(
        "$timescale 1ns $end\n$scope module tb $end\n$var wire 1 & clk $end\n$scope module dut $end\n$var wire 1 ! clk $end\n\
         $var wire {} # word $end\n$var wire 1 $ valid $end\n$var wire 1 % ready $end\n$upscope $end\n$upscope $end\n\
         $enddefinitions $end\n#0\n{changes}",
        writer.width
    )
}

/// Writes a word on each line, as `xxd -c` and `hexdump` can write it.
fn dump(writer: &mut Writer) -> String {
    let (size, is_xxd) = (writer.width / 8, writer.random.random());
    writer.reading.format = writer.pick(&[None, Some(Format::HexBytes)]);
    writer.each(|writer, index| {
        let bytes = &writer.words[index].to_be_bytes()[16 - size..];
        let shown =
            String::from_iter(bytes.iter().map(|&byte| {
                if byte.is_ascii_graphic() || byte == b' ' { byte as char } else { '.' }
            }));
        let groups = String::from_iter(bytes.iter().map(|byte| format!(" {byte:02x}")));
        let groups = writer
            .damage
            .filter(|damage| damage.0 == index)
            .map_or(groups, |damage| format!(" {}", damage.1));
        match is_xxd {
            true => format!("{:08x}:{groups}  {shown}\n", index * size),
            false => format!("{:08x} {groups}  |{shown}|\n", index * size),
        }
    })
}

fn assert_legal_files_are_read(cases: u32) {
    proptest!(config(cases), |(seed: u64)| {
        for kind in &KINDS {
            let mut writer = Writer::new(seed);
            let file = writer.saved(kind);
            let read = writer.read(file.clone()).map_err(|error| error.to_string());
            prop_assert_eq!(read, Ok(writer.words), "{}:\n{}", kind.name, shown(&file));
        }
    });
}

/// The first value is spared: in its place, junk can be a title.
fn assert_damaged_files_are_never_misread(cases: u32) {
    proptest!(config(cases), |(seed: u64, place: prop::sample::Index, junk: prop::sample::Index)| {
        for kind in &KINDS {
            let mut writer = Writer::new(seed);
            let kinds_of_junk = [&JUNK[..], if kind.has_places { &PLACEHOLDERS } else { &[] }].concat();
            let junk = *junk.get(&kinds_of_junk);
            // A MIF may list fewer words than its depth, or fewer values than a range has addresses.
            let junk = if kind.name == "mif" && PLACEHOLDERS.contains(&junk) { "?" } else { junk };
            writer.damage = Some((1 + place.index(writer.words.len() - 1), junk));
            let mut files = vec![writer.saved(kind)];
            if kind.has_end {
                let whole = (kind.write)(&mut Writer::new(seed));
                files.push(whole.as_bytes()[..whole.len() / 2 + place.index(whole.len() / 2)].to_vec());
            }
            for file in files {
                let read = writer.read(file.clone());
                let is_fine = match &read {
                    Ok(words) => *words == writer.words,
                    Err(error) => matches!(error, Error::BadInput(input) if input.file == "file"),
                };
                prop_assert!(is_fine, "{}: {:x?}\n{}", kind.name, read, shown(&file));
            }
        }
    });
}

/// A seed cannot be shrunk to a simpler one.
fn config(cases: u32) -> Config {
    Config { max_shrink_iters: 0, ..seeded(cases) }
}

/// Returns a file as text, with the zeros of UTF-16 left out.
fn shown(file: &[u8]) -> String {
    String::from_utf8_lossy(file).replace('\0', "")
}

#[test]
fn every_legal_spelling_of_each_format_gives_its_words() {
    assert_legal_files_are_read(100);
}

#[test]
fn a_damaged_file_gives_the_right_words_or_a_refusal() {
    assert_damaged_files_are_never_misread(100);
}

mod verify_files {
    use super::*;

    #[test]
    #[ignore = "long"]
    fn many_more_files_give_the_right_words_or_if_damaged_a_refusal() {
        assert_legal_files_are_read(500);
        assert_damaged_files_are_never_misread(500);
    }
}
