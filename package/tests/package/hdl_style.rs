//! The conventions of the generated HDL.

use qrfec_testing::{SHAPES, core};
use std::collections::HashSet;
use std::sync::LazyLock;

/// These are the files of many cores, each with the options that made it.
static FILES: LazyLock<Vec<(String, String)>> = LazyLock::new(|| {
    let others = [
        "--code golay24",
        "--code 41 --interface plain",
        "--code 41 --arch euclid",
        "--code 23 --arch table",
        "--code 23 --arch ltd --parallel full",
        "--code 127 --arch kasami",
        "--code 48 --soft-bits 4 --min-confidence 6",
    ];
    let of_core = |options| {
        core(options)
            .verilog()
            .into_iter()
            .map(move |(file, text)| (format!("{options}: {file}"), text))
    };
    SHAPES.into_iter().chain(others).flat_map(of_core).collect()
});

#[test]
fn each_flip_flop_and_nothing_else_is_named_reg_and_each_is_read() {
    for (file, text) in FILES.iter() {
        let statements = statements(text);
        for (before, _) in statements.iter().filter_map(|statement| statement.split_once(" <= ")) {
            assert!(
                before.ends_with("_reg") || before.ends_with("mem[write_address]"),
                "{file}: {before}"
            );
        }
        for (before, value) in statements.iter().filter_map(|statement| statement.split_once(" ="))
        {
            assert!(!before.ends_with("_reg") || value.starts_with('='), "{file}: {before}");
            assert!(!before.ends_with(" unused") || !value.contains("_reg"), "{file}: {value}");
        }
    }
}

#[test]
fn each_state_has_its_label_and_the_default_leads_to_the_first() {
    let machines = Vec::from_iter(FILES.iter().filter(|file| file.1.contains("case (state_reg)")));
    assert!(machines.len() > 10);
    for (file, text) in machines {
        let constants = text.split_once("    localparam").unwrap().1.split_once("\n\n").unwrap().0;
        let states = Vec::from_iter(
            constants
                .lines()
                .map(|line| line.split_once("] ").unwrap().1.split_once(' ').unwrap().0),
        );
        assert!(states.iter().all(|state| text.contains(&format!(" {state}: "))), "{file}");
        assert!(text.contains(&format!("default: state_reg <= {};", states[0])), "{file}");
    }
}

/// Returns each statement of a file, without comments and on one line.
fn statements(text: &str) -> Vec<String> {
    let code = text.lines().flat_map(|line| line.split("//").next().unwrap().split_whitespace());
    Vec::from_iter(code).join(" ").split("; ").map(String::from).collect()
}

#[test]
fn no_wire_has_a_number_for_a_name() {
    for (file, text) in FILES.iter() {
        // The terms of kasami's entry are those of a polynomial.
        let text = text.replace("entry_term_", "");
        assert!(!text.contains("_term_"), "{file}");
    }
}

#[test]
fn each_field_of_a_word_from_a_memory_has_a_wire() {
    let mut fields = 0;
    for (file, text) in FILES.iter() {
        let statements = statements(text);
        let is_memory = |kind: &str| kind.contains("_rom") || kind.contains("_ram");
        let memories = statements.iter().filter_map(|statement| {
            let mut words = statement.split_once(" ( .clk")?.0.rsplit(' ');
            words.next().filter(|_| words.next().is_some_and(is_memory))
        });
        for data in memories.map(|memory| format!(" {memory}_data[")) {
            for statement in statements.iter().filter(|statement| statement.contains(&data)) {
                let value = statement.rsplit_once("= ").map_or("", |(_, value)| value);
                assert!(
                    !value.is_empty() && !value.contains(['?', '=', '<', '&', '|', '^']),
                    "{file}: {statement}"
                );
                fields += 1;
            }
        }
    }
    assert!(fields > 20, "{fields}");
}

#[test]
fn no_sum_has_a_term_twice() {
    for (file, text) in FILES.iter() {
        let statements = statements(text);
        for sum in statements
            .iter()
            .flat_map(|statement| statement.split([',', '(', ')', '{', '}', '=', '?']))
        {
            let terms = Vec::from_iter(sum.split(" ^ ").map(str::trim));
            assert_eq!(HashSet::<&&str>::from_iter(&terms).len(), terms.len(), "{file}: {sum}");
        }
    }
}

#[test]
fn the_ports_of_each_stream_stand_together() {
    let names =
        Vec::from_iter(core("--code golay24").decoder_ports().into_iter().map(|port| port.name));
    let prefixes = Vec::from_iter(names.chunk_by(|a, b| a[..3] == b[..3]).map(|run| &run[0][..3]));
    assert_eq!(prefixes, ["clk", "rst", "s_a", "m_a"]);
}

#[test]
fn permutations_are_loops_and_no_vector_of_the_golay_core_takes_30_lines() {
    for (file, text) in core("--code golay24").verilog() {
        assert!(text.contains(" {\n") || !file.ends_with("pipeline.v"));
        for vector in text.split(" {\n").skip(1).map(|rest| rest.split_once(';').unwrap().0) {
            assert!(vector.lines().count() < 30, "{file}: {vector}");
        }
    }
    let (_, serial) = &core("--code 127 --arch trap").verilog()[1];
    assert!(serial.contains("multiplied[i] = permuted_reg[(113 * i) % 127]"), "{serial}");
}

#[test]
fn each_distinct_module_is_there_once_and_starts_with_the_name() {
    let files = core("--code 41 --arch euclid --parallel full").named("link").unwrap().verilog();
    let mut bodies = HashSet::new();
    for (file, text) in &files {
        let name = file.strip_suffix(".v").unwrap();
        assert!(
            name.starts_with("link_")
                && text.matches("endmodule").count() == 1
                && !text.contains('$'),
            "{file}"
        );
        assert!(
            bodies.insert(text.split_once(&format!("module {name} ")).unwrap().1.replace(name, "")),
            "{file}"
        );
        assert!(
            text.lines().all(|line| line.len() <= 100 || line.contains("qrfec generate")),
            "{file}"
        );
    }
    let instances = |kind: &str| -> usize {
        files.iter().map(|file| file.1.matches(&format!("    link_{kind} ")).count()).sum()
    };
    // The solver has a multiplier, and each lane two.
    assert_eq!(
        ["division_lane", "gf_multiplier", "gf_prepared_multiplier"].map(instances),
        [41, 1, 2]
    );
}

#[test]
fn the_text_of_the_euclid_core_has_no_line_for_each_register_and_no_debug_output() {
    let files = core("--code 41 --arch euclid").verilog();
    for (file, text) in &files {
        let registers = text.lines().filter(|line| line.trim_start().starts_with("reg ")).count();
        assert!(registers <= 17, "{file} has {registers} registers");
        assert!(!["Some(", "::", "{ "].iter().any(|sign| text.contains(sign)), "{file}");
    }
    let (_, program) = files.iter().find(|file| file.0.ends_with("program.v")).unwrap();
    let words: Vec<&str> = program.lines().filter(|line| line.contains("_reg <= {")).collect();
    assert!(
        words.len() > 400 && words.iter().all(|word| word.contains("; ") && word.contains("// "))
    );
}

/// Returns the words of each bank of the ROMs in VHDL, and the rows of each `case` in Verilog.
fn bank_depths(options: &str) -> [Vec<usize>; 2] {
    let core = core(options);
    let [vhdl, verilog] = [core.vhdl().unwrap(), core.verilog()]
        .map(|files| String::from_iter(files.into_iter().map(|file| file.1)));
    assert!(!verilog.contains("initial") && !verilog.contains("$readmem"), "{options}");
    let depths = |text: &str, [start, row, end]: [&str; 3]| {
        let banks = text.split(start).skip(1).map(|rest| rest.split_once(end).unwrap().0);
        banks.map(|bank| bank.matches(row).count() - bank.matches("default:").count()).collect()
    };
    [
        depths(&vhdl, ["constant MEM", " => ", ");"]),
        depths(&verilog, [") case (address", "<=", "endcase"]),
    ]
}

#[test]
fn a_rom_is_a_case_in_banks_that_waste_little_and_have_at_most_a_million_bits() {
    // These tables have a word for each correctable pattern: 2,048, 4,992 and 112,792 of 44 bits.
    for (n, depths) in
        [(23, vec![2048]), (31, vec![4096, 896]), (41, [vec![16_384; 6], vec![14_488]].concat())]
    {
        assert_eq!(bank_depths(&format!("--code {n} --arch table")), [depths.clone(), depths]);
    }
}
