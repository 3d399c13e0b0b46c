//! A ROM or a RAM, in the form that synthesis tools infer as block RAM.

use super::logic::{bits, range};
use crate::memory::{ListedWord, Memory, RomField};
use crate::name::literal;
use crate::print::banks::{self, Bank};
use crate::print::page::{Page, Phrase};
use crate::wire::bits_for;

/// Yosys takes quadratic time over one long block.
const WORDS_IN_A_BLOCK: usize = 64;

pub(super) fn print(page: &mut Page, memory: &Memory) {
    let (banks, low) = banks::of(memory);
    page.gap();
    if banks.len() > 1 {
        page.comment("In banks, as Vivado takes no variable of more than a million bits.");
    }
    if memory.is_ram() {
        page.comment("No word is read while it is written, so Yosys need add no logic for that.");
        page.line("(* no_rw_check *)");
    }
    for Bank { suffix, depth, .. } in &banks {
        page.line(format!("reg {}mem{suffix} [0:{}];", range(memory.width), depth - 1));
    }
    if banks.len() > 1 {
        page.gap();
        read_banks(page, memory, &banks, low);
    } else {
        page.line(format!("reg {}data_reg;", range(memory.width)));
        page.gap();
        page.line("always @(posedge clk) begin");
        if memory.is_ram() {
            page.line("    if (write_enable) mem[write_address] <= write_data;");
        }
        page.line("    if (enable) data_reg <= mem[address];");
        page.line("end");
        page.gap();
        page.line("assign data = data_reg;");
    }
    if memory.listing.is_empty() {
        banks.iter().for_each(|bank| contents(page, memory.width, bank));
    } else {
        banks.iter().for_each(|bank| listing(page, bank));
    }
}

fn read_banks(page: &mut Page, memory: &Memory, banks: &[Bank], low: usize) {
    let width = bits_for(memory.depth - 1) - low;
    let (chosen, number) =
        (bits("address", low, width), |index: usize| literal(width, index as u128));
    page.line(format!("reg {}bank_reg;", range(width)));
    banks
        .iter()
        .for_each(|bank| page.line(format!("reg {}data{}_reg;", range(memory.width), bank.suffix)));
    page.gap();
    page.line("always @(posedge clk) begin");
    page.line(format!("    if (enable) bank_reg <= {chosen};"));
    for (index, Bank { suffix, address_bits, .. }) in banks.iter().enumerate() {
        let address = bits("address", 0, *address_bits);
        page.line(format!(
            "    if (enable && {chosen} == {}) data{suffix}_reg <= mem{suffix}[{address}];",
            number(index)
        ));
    }
    page.line("end");
    page.gap();
    let arm = |(index, bank): (usize, &Bank)| match index + 1 < banks.len() {
        true => Phrase::from(format!("(bank_reg == {}) ? data{}_reg", number(index), bank.suffix)),
        false => format!("data{}_reg", bank.suffix).into(),
    };
    page.line(
        Phrase::column(banks.iter().enumerate().map(arm), " : ").between("assign data = ", ";"),
    );
}

fn contents(page: &mut Page, width: usize, bank: &Bank) {
    for (block, words) in bank.contents.chunks(WORDS_IN_A_BLOCK).enumerate() {
        page.gap();
        page.line("initial begin");
        for (address, &word) in (WORDS_IN_A_BLOCK * block..).zip(words) {
            page.line(format!(
                "    mem{}[{address}] = {width}'h{word:0digits$x};",
                bank.suffix,
                digits = width.div_ceil(4)
            ));
        }
        page.line("end");
    }
}

/// Prints the words of a listed ROM, in a new `initial` block for each heading.
fn listing(page: &mut Page, Bank { suffix, listing: words, .. }: &Bank) {
    let field = |field: &RomField| {
        field.name.clone().unwrap_or_else(|| literal(field.width, field.value as u128))
    };
    let mut addresses = 0..;
    let headed = words.chunk_by(|_, next| next.heading.is_none());
    for part in headed.flat_map(|part| part.chunks(WORDS_IN_A_BLOCK)) {
        let row = |(word, address): (&ListedWord, usize)| {
            format!(
                "mem{suffix}[{address}] = {{{}}};",
                word.fields.iter().map(field).collect::<Vec<_>>().join(", ")
            )
        };
        let rows: Vec<(String, &str)> = part
            .iter()
            .zip(&mut addresses)
            .map(|(word, address)| (row((word, address)), &word.comment[..]))
            .collect();
        page.gap();
        part[0].heading.iter().for_each(|heading| page.comment(heading));
        page.line("initial begin");
        page.indent();
        page.table(&rows);
        page.outdent();
        page.line("end");
    }
}
