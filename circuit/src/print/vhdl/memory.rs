//! A ROM or a RAM, in the form that synthesis tools infer as block RAM.

use super::expression::{bits, kind, literal};
use super::names::Names;
use crate::memory::{ListedWord, Memory, RomField};
use crate::print::banks::{self, Bank};
use crate::print::page::Page;
use crate::wire::bits_for;

/// Spells the `width` low bits of a signal of `whole` bits as the index of an array.
fn index(name: &str, whole: usize, width: usize) -> String {
    let low = if width == whole { name.into() } else { bits(name, 0, width) };
    if width == 1 {
        format!("to_integer(unsigned'(0 => {low}))")
    } else {
        format!("to_integer(unsigned({low}))")
    }
}

pub(super) fn declare(page: &mut Page, memory: &Memory, names: &Names) {
    let banks = banks::of(memory);
    page.gap();
    page.line(format!("type word_array is array (natural range <>) of {};", kind(memory.width)));
    if banks.len() == 1 {
        page.line(format!("signal data_reg : {};", kind(memory.width)));
    }
    if memory.is_ram() {
        return page.line(format!("signal mem : word_array(0 to {});", memory.depth - 1));
    } else if banks.len() > 1 {
        page.gap();
        page.comment(banks::REASON);
        page.line(format!("signal bank_reg : {};", kind(banks[banks.len() - 1].selector.len())));
        banks.iter().for_each(|bank| {
            page.line(format!("signal data{}_reg : {};", bank.suffix, kind(memory.width)))
        });
    }
    for Bank { suffix, depth, contents, listing, .. } in &banks {
        page.gap();
        page.line(format!("constant MEM{suffix} : word_array(0 to {}) := (", depth - 1));
        page.indent();
        let comma = |address: usize| if address + 1 < *depth { "," } else { "" };
        if listing.is_empty() {
            let binary = |word| format!("\"{word:00$b}\"", memory.width);
            let spell = |word: u64| {
                if memory.width.is_multiple_of(4) || memory.width == 1 {
                    literal(memory.width, word.into())
                } else {
                    binary(word)
                }
            };
            contents.iter().enumerate().for_each(|(address, &word)| {
                page.line(format!("{address} => {}{}", spell(word), comma(address)))
            });
        }
        let field = |field: &RomField| {
            field.name.as_ref().map_or_else(
                || literal(field.width, field.value as u128),
                |name| names.get(name).into(),
            )
        };
        let mut addresses = 0..;
        for part in listing.chunk_by(|_, next| next.heading.is_none()) {
            let row = |(word, address): (&ListedWord, usize)| {
                format!(
                    "{address} => {}{}",
                    word.fields.iter().map(field).collect::<Vec<_>>().join(" & "),
                    comma(address)
                )
            };
            page.gap();
            part[0].heading.iter().for_each(|heading| page.comment(heading));
            page.table(&Vec::from_iter(
                part.iter()
                    .zip(&mut addresses)
                    .map(|(word, address)| (row((word, address)), &word.comment[..])),
            ));
        }
        page.outdent();
        page.line(");");
    }
}

pub(super) fn access(page: &mut Page, memory: &Memory) {
    let (banks, whole) = (banks::of(memory), bits_for(memory.depth - 1));
    let (last, others) = banks.split_last().expect("there is a bank");
    let kept = &last.selector;
    let has_number = |part: String, bank: &Bank| {
        format!("{part} = {}", literal(bank.selector.len(), bank.number))
    };
    let mut actions = Vec::new();
    if memory.is_ram() {
        actions.push((
            "write_enable = '1'".into(),
            format!("mem({}) <= write_data;", index("write_address", whole, whole)),
        ));
    } else if banks.len() > 1 {
        actions.push((
            "enable = '1'".into(),
            format!("bank_reg <= {};", bits("address", kept.start, kept.len())),
        ));
    }
    for bank @ Bank { suffix, address_bits, selector, .. } in &banks {
        let in_bank = match others {
            [] => String::new(),
            _ => format!(
                " and {}",
                has_number(bits("address", selector.start, selector.len()), bank)
            ),
        };
        let words = if memory.is_ram() { "mem" } else { "MEM" };
        actions.push((
            format!("enable = '1'{in_bank}"),
            format!(
                "data{suffix}_reg <= {words}{suffix}({});",
                index("address", whole, *address_bits)
            ),
        ));
    }
    ["process (clk)", "begin", "    if rising_edge(clk) then"]
        .into_iter()
        .for_each(|line| page.line(line));
    for (condition, action) in actions {
        page.line(format!("        if {condition} then"));
        page.line(format!("            {action}"));
        page.line("        end if;");
    }
    ["    end if;", "end process;"].into_iter().for_each(|line| page.line(line));
    page.gap();
    let mut start = "data <=";
    for bank @ Bank { suffix, selector, .. } in others {
        let part = match kept.len() {
            1 => "bank_reg".into(),
            _ => bits("bank_reg", selector.start - kept.start, selector.len()),
        };
        page.line(format!("{start} data{suffix}_reg when {} else", has_number(part, bank)));
        start = "       ";
    }
    page.line(format!("{start} data{}_reg;", last.suffix));
}
