//! A ROM or a RAM, in the form that synthesis tools infer as block RAM.
//!
//! A ROM is a `case` in a clocked block. Synplify ignores the assignments of an `initial` block, and
//! `$readmemh` would need a second file.

use super::logic::{bits, range};
use crate::memory::{Memory, RomField};
use crate::name::literal;
use crate::print::banks::{self, Bank};
use crate::print::page::{Page, Phrase};

pub(super) fn print(page: &mut Page, memory: &Memory) {
    page.gap();
    match &banks::of(memory)[..] {
        _ if memory.is_ram() => ram(page, memory),
        [only] => {
            page.line(format!("reg {}data_reg;", range(memory.width)));
            page.line("assign data = data_reg;");
            words(page, memory.width, only, ["enable", "address"]);
        }
        several => banked_rom(page, memory.width, several),
    }
}

fn ram(page: &mut Page, memory: &Memory) {
    page.comment("No word is read while it is written, so Yosys need add no logic for that.");
    page.line("(* no_rw_check *)");
    page.line(format!("reg {}mem [0:{}];", range(memory.width), memory.depth - 1));
    page.line(format!("reg {}data_reg;", range(memory.width)));
    page.gap();
    page.line("always @(posedge clk) begin");
    page.line("    if (write_enable) mem[write_address] <= write_data;");
    page.line("    if (enable) data_reg <= mem[address];");
    page.line("end");
    page.gap();
    page.line("assign data = data_reg;");
}

fn banked_rom(page: &mut Page, width: usize, banks: &[Bank]) {
    let (last, others) = banks.split_last().expect("there are several banks");
    let kept = &last.selector;
    let selects = |signal: &str, lowest: usize, Bank { selector, number, .. }: &Bank| {
        let part = bits(signal, selector.start - lowest, selector.len());
        format!("{part} == {}", literal(selector.len(), *number))
    };
    page.comment(banks::REASON);
    page.line(format!("reg [{}:0] bank_reg;", kept.len() - 1));
    banks
        .iter()
        .for_each(|bank| page.line(format!("reg {}data{}_reg;", range(width), bank.suffix)));
    page.gap();
    let high_bits = bits("address", kept.start, kept.len());
    page.line(format!("always @(posedge clk) if (enable) bank_reg <= {high_bits};"));
    page.gap();
    let arm = |bank: &Bank| {
        format!("({}) ? data{}_reg", selects("bank_reg", kept.start, bank), bank.suffix)
    };
    let arms = others.iter().map(arm).chain([format!("data{}_reg", last.suffix)]);
    page.line(Phrase::column(arms.map(Phrase::from), " : ").between("assign data = ", ";"));
    for bank in banks {
        let enable = format!("enable && {}", selects("address", 0, bank));
        words(page, width, bank, [&enable, &bits("address", 0, bank.address_bits)]);
    }
}

/// Prints the block that reads one bank.
fn words(page: &mut Page, width: usize, bank: &Bank, [enable, address]: [&str; 2]) {
    let Bank { suffix, address_bits, .. } = bank;
    let row = |label: &str, word: &str| format!("{label}: data{suffix}_reg <= {word};");
    let hex = |word: u64| format!("{width}'h{word:00$x}", width.div_ceil(4));
    let field = |field: &RomField| {
        field.name.clone().unwrap_or_else(|| literal(field.width, field.value as u128))
    };
    let mut labels = (0..).map(|address| format!("{address_bits}'d{address}"));
    page.gap();
    page.line(format!("always @(posedge clk) if ({enable}) case ({address})"));
    page.indent();
    for (&word, label) in
        bank.contents.iter().filter(|_| bank.listing.is_empty()).zip(labels.clone())
    {
        page.line(row(&label, &hex(word)));
    }
    for part in bank.listing.chunk_by(|_, next| next.heading.is_none()) {
        page.gap();
        part[0].heading.iter().for_each(|heading| page.comment(heading));
        let rows = part.iter().zip(&mut labels).map(|(word, label)| {
            let fields = Vec::from_iter(word.fields.iter().map(field)).join(", ");
            (row(&label, &format!("{{{fields}}}")), &word.comment[..])
        });
        page.table(&Vec::from_iter(rows));
    }
    if bank.depth < 1 << address_bits {
        page.line(row("default", &hex(0)));
    }
    page.outdent();
    page.line("endcase");
}
