//! Writes known words in each grammar, in random legal spellings, and damages them as people do.

use crate::utf16;
use qrfec_codec::Word;
use qrfec_codec::bits::mask;
use qrfec_formats::Error;
use qrfec_formats::words::{Condition, Contents, Format, Reading, Source, WordReader};
use rand::seq::{IndexedRandom, SliceRandom};
use rand::{Rng, RngExt, SeedableRng};
use rand_xoshiro::SplitMix64;
use std::io::Cursor;

/// What happens to a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Damage {
    None,
    /// This text stands in the place of a word.
    Junk(usize, &'static str),
    /// This character stands in the place of one of a word's digits.
    Typo(usize, char),
    /// One row has a cell too many.
    StrayCell(usize),
    /// Each row has a cell too many, which begins at the first number and rises by the second.
    StrayColumn(usize, usize),
}

/// The choices that make one file of some words.
pub struct Writer {
    random: SplitMix64,
    width: usize,
    pub words: Vec<Word>,
    pub damage: Damage,
    pub reading: Reading,
    /// What stands between a stray cell and a word.
    separator: &'static str,
}

pub struct Grammar {
    pub name: &'static str,
    pub write: fn(&mut Writer) -> String,
    /// Whether each word has a row of one shape, so that a cell more or less is no legal file.
    pub has_rows: bool,
    /// Whether the stump of a value shows, by its length or by an end that is missing.
    pub shows_stumps: bool,
}

pub const GRAMMARS: [Grammar; 18] = {
    const fn grammar(
        name: &'static str,
        write: fn(&mut Writer) -> String,
        has_rows: bool,
        shows_stumps: bool,
    ) -> Grammar {
        Grammar { name, write, has_rows, shows_stumps }
    }
    [
        grammar("plain", plain, true, true),
        grammar("list", list, false, false),
        grammar("readmem", readmem, false, true),
        grammar("array", array, false, true),
        grammar("json", json, false, true),
        grammar("matlab", matlab, false, false),
        grammar("coe", coe, false, false),
        grammar("mif", mif, false, true),
        grammar("csv", csv, true, true),
        grammar("ila", ila, true, true),
        grammar("signaltap", signaltap, true, true),
        grammar("saleae", saleae, true, true),
        grammar("sigrok", sigrok, true, true),
        grammar("vcd", vcd, false, true),
        grammar("dump", dump, true, true),
        grammar("bits", bits, true, true),
        grammar("bytes", bytes, true, true),
        grammar("soft", soft, true, true),
    ]
};

impl Writer {
    pub fn new(seed: u64) -> Self {
        let mut random = SplitMix64::seed_from_u64(seed);
        let width = *[16, 24, 48].choose(&mut random).unwrap();
        // Words that repeat make ranges, and small ones have no digit that gives their radix away.
        let few = [random.next_u64(), random.next_u64(), 0x100, 0x11, 0]
            .map(|word| Word::from(word) & mask(width));
        let count = random.random_range(4..12);
        let mut words = Vec::from_iter((0..count).map(|_| *few.choose(&mut random).unwrap()));
        words[random.random_range(0..count)] = few[0] | 1 << (width - 1);
        Self {
            random,
            width,
            words,
            damage: Damage::None,
            reading: Reading::default(),
            separator: ",",
        }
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

    /// Spells a word between a prefix and a suffix.
    fn value(&mut self, index: usize, radix: i32, around: [&str; 2]) -> String {
        let digits = self.digits(index, radix);
        self.damaged(index, digits, around)
    }

    fn damaged(&mut self, index: usize, mut digits: String, [prefix, suffix]: [&str; 2]) -> String {
        let stray = match self.damage {
            Damage::Junk(at, junk) if at == index => return junk.into(),
            Damage::Typo(at, typo) if at == index => {
                let places = Vec::from_iter(
                    digits.match_indices(char::is_alphanumeric).map(|found| found.0),
                );
                let place = self.pick(&places);
                // A line that begins with # is a comment, and so a lost line.
                let typo = if typo == '#'
                    && (place == 0
                        || !digits[..place].ends_with(char::is_alphanumeric)
                        || digits[place + 1..].starts_with(' ')
                        || place + 1 == digits.len())
                {
                    '?'
                } else {
                    typo
                };
                digits.replace_range(place..=place, &typo.to_string());
                None
            }
            Damage::StrayCell(at) => (at == index).then_some(7),
            Damage::StrayColumn(first, step) => Some(first + step * index),
            _ => None,
        };
        let stray = stray.map_or(String::new(), |number| format!("{number}{}", self.separator));
        format!("{stray}{prefix}{digits}{suffix}")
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
    pub fn saved(&mut self, grammar: &Grammar) -> Vec<u8> {
        let text = (grammar.write)(self).replace('\n', self.pick(&["\n", "\r\n", "\r"]));
        match self.pick(&[0, 0, 1, 2, 3]) {
            1 => format!("\u{feff}{text}").into(),
            2 if grammar.name != "vcd" => utf16(&format!("\u{feff}{text}"), u16::to_le_bytes),
            3 if grammar.name != "vcd" => utf16(&format!("\u{feff}{text}"), u16::to_be_bytes),
            _ => text.into(),
        }
    }

    pub fn read(&self, grammar: &Grammar, file: Vec<u8>) -> Result<Vec<Word>, Error> {
        let mut source = Source::new("file", Cursor::new(file));
        (source.path, source.is_live) =
            (Some(format!("file.{}", grammar.name).into()), self.words.len().is_multiple_of(2));
        let mut reader = WordReader::new(source, Contents::words_of(self.width), &self.reading)?;
        std::iter::from_fn(|| reader.read().transpose()).collect()
    }
}

/// Writes a word on each line, as qrfec does.
fn plain(writer: &mut Writer) -> String {
    let top = writer.pick(&["", "", "word\n", "# time,word\n", "Captured on Monday\n\n"]);
    let prefix = writer.pick(&["", "", "0x"]);
    writer.separator = writer.pick(&[",", ", ", " ", "\t", ";"]);
    top.to_owned() + &writer.each(|writer, index| writer.value(index, 16, [prefix, ""]) + "\n")
}

fn json(writer: &mut Writer) -> String {
    let (radix, around) = writer.pick(&[(10, ["", ""]), (16, ["\"0x", "\""]), (16, ["\"", "\""])]);
    let values = writer.joined(&[",", ",\n  "], |writer, index| writer.value(index, radix, around));
    format!("[{}{values}]\n", writer.pick(&["", "\n  "]))
}

/// Writes each word as a row of parts of so many bits.
fn in_parts(writer: &mut Writer, bits: usize, spell: fn(Word) -> String) -> String {
    writer.separator = writer.pick(&[",", " ", "\t"]);
    writer.each(|writer, index| {
        let part = |low: usize| spell(writer.words[index] >> low & mask(bits));
        let row =
            Vec::from_iter((0..writer.width).step_by(bits).rev().map(part)).join(writer.separator);
        writer.damaged(index, row, ["", ""]) + "\n"
    })
}

fn bits(writer: &mut Writer) -> String {
    writer.reading.format = Some(Format::Bits);
    in_parts(writer, 1, |bit| bit.to_string())
}

fn bytes(writer: &mut Writer) -> String {
    writer.reading.format = Some(Format::HexBytes);
    in_parts(writer, 8, |byte| format!("{byte:02x}"))
}

fn soft(writer: &mut Writer) -> String {
    writer.reading.soft.is_on = true;
    in_parts(writer, 1, |bit| ["0.75", "-1.25"][bit as usize].into())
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
    let first = writer.value(0, 16, ["0x", ""]) + "\n";
    let rest = writer.joined(&separators, |writer, index| {
        let (radix, around) = writer.pick(&spellings);
        if index == 0 { String::new() } else { writer.value(index, radix, around) }
    });
    // Words that repeat, and so few small ones, can line up as the columns of a table do.
    writer.reading.as_is = writer.damage == Damage::None;
    format!("{top}{first}{rest}\n")
}

/// The addresses come in any order, and the first may be written twice.
fn readmem(writer: &mut Writer) -> String {
    let (base, mut order) = (writer.pick(&[0, 0, 0x1f0]), Vec::from_iter(0..writer.words.len()));
    order.shuffle(&mut writer.random);
    let mut text = writer.pick(&["", "// rom\n"]).to_owned()
        + &format!("@{base:x} {}\n", "0".repeat(writer.width / 4));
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
    writer.reading.as_is = writer.damage == Damage::None;
    format!(
        "{start}{}{end}\n",
        writer.joined(&[", ", ",\n", comment], |writer, index| writer.value(index, radix, around))
    )
}

fn matlab(writer: &mut Writer) -> String {
    let (count, block) = (writer.words.len(), writer.pick(&[0, 1, 4]));
    writer.reading.as_is = writer.damage == Damage::None;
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
        writer.pick(&[";\n", "\n;\n", "; 1, 2\n", if radix.abs() == 10 { ";" } else { "\n" }])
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
    let default = (writer.damage == Damage::None && writer.random.random())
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
        // If no row had a note, a stray column would pass for a delimiter at the end of each.
        let note = if has_notes && index == 0 { ",ok" } else { note };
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
        "Groups:\n{bus} =, {bits} {name}\n\nData:\ntime unit: ns, {bus}, rx:u0|valid, ready, \n0, XX, X, X, \n{rows}{}\n",
        rows.lines().last().unwrap()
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
    writer.separator = " ";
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
    (writer.reading.format, writer.separator) = (writer.pick(&[None, Some(Format::HexBytes)]), " ");
    writer.each(|writer, index| {
        let bytes = &writer.words[index].to_be_bytes()[16 - size..];
        let shown =
            String::from_iter(bytes.iter().map(|&byte| {
                if byte.is_ascii_graphic() || byte == b' ' { byte as char } else { '.' }
            }));
        let groups = Vec::from_iter(bytes.iter().map(|byte| format!("{byte:02x}"))).join(" ");
        let groups = " ".to_owned() + &writer.damaged(index, groups, ["", ""]);
        match is_xxd {
            true => format!("{:08x}:{groups}  {shown}\n", index * size),
            false => format!("{:08x} {groups}  |{shown}|\n", index * size),
        }
    })
}
