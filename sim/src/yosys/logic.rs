//! Yosys's cells that have no state, as gates.

use super::import::Import;
use super::json::Cell;
use crate::gates::{Bits, Gates, Net};

/// The common ones. Yosys turns any other into its one-bit gates, which is slower.
pub(super) const KINDS: &str = "$pos $not $and $or $xor $xnor $reduce_and $reduce_or $reduce_bool \
    $reduce_xor $reduce_xnor $logic_not $logic_and $logic_or $eq $ne $lt $le $gt $ge $add $sub $mux $pmux";

impl Import<'_> {
    /// Returns the value of the cell's port Y, unless the cell is of another kind.
    pub(super) fn logic(&mut self, cell: &Cell) -> Option<Bits> {
        let [a, b, select] = ["A", "B", "S"].map(|port| self.nets(cell.port(port)));
        let (gates, width) = (&mut self.netlist.gates, cell.port("Y").len());
        let is_signed =
            cell.number("A_SIGNED") == 1 && (b.is_empty() || cell.number("B_SIGNED") == 1);
        let extended = |bits: &[Net], width: usize| {
            let sign = bits.last().copied().filter(|_| is_signed).unwrap_or(Net::ZERO);
            Vec::from_iter((0..width).map(|index| bits.get(index).copied().unwrap_or(sign)))
        };
        let inverted = |bits: Bits| Vec::from_iter(bits.into_iter().map(|net| !net));
        let [wide_a, wide_b] = [&a, &b].map(|bits| extended(bits, width));
        // With its sign inverted, a signed number compares as an unsigned one does.
        let [left, right] = [&a, &b].map(|bits| {
            let mut bits = extended(bits, a.len().max(b.len()));
            bits.last_mut().into_iter().for_each(|sign| *sign = sign.inverted_if(is_signed));
            bits
        });
        let kind = cell.kind.trim_matches(['$', '_']).to_ascii_lowercase();
        let mut value = match &kind[..] {
            _ if !cell.kind.starts_with('$') => return None,
            "pos" | "buf" => wide_a,
            "not" => inverted(wide_a),
            "and" => gates.bitwise(&wide_a, &wide_b, Gates::and),
            "or" => gates.bitwise(&wide_a, &wide_b, Gates::or),
            "xor" => gates.bitwise(&wide_a, &wide_b, Gates::xor),
            "xnor" => inverted(gates.bitwise(&wide_a, &wide_b, Gates::xor)),
            "reduce_and" => vec![gates.reduce(&a, Gates::and)],
            "reduce_or" | "reduce_bool" => vec![gates.reduce(&a, Gates::or)],
            "reduce_xor" => vec![gates.reduce(&a, Gates::xor)],
            "reduce_xnor" => vec![!gates.reduce(&a, Gates::xor)],
            "logic_not" => vec![!gates.reduce(&a, Gates::or)],
            "logic_and" | "logic_or" => {
                let truths = [&a, &b].map(|bits| gates.reduce(bits, Gates::or));
                vec![
                    gates.reduce(&truths, if kind == "logic_and" { Gates::and } else { Gates::or }),
                ]
            }
            "eq" => vec![gates.equal(&left, &right)],
            "ne" => vec![!gates.equal(&left, &right)],
            "ge" => vec![gates.subtract(&left, &right).1],
            "lt" => vec![!gates.subtract(&left, &right).1],
            "le" => vec![gates.subtract(&right, &left).1],
            "gt" => vec![!gates.subtract(&right, &left).1],
            "add" => gates.add(&wide_a, &wide_b, Net::ZERO).0,
            "sub" => gates.subtract(&wide_a, &wide_b).0,
            "mux" => gates.choose(*select.first()?, &b, &a),
            // At most one select is set. A is for none.
            "pmux" => {
                let none = !gates.reduce(&select, Gates::or);
                let cases = select.iter().zip(b.chunks(width.max(1))).chain([(&none, &a[..])]);
                cases.fold(Vec::new(), |sum, (&select, value)| {
                    let value = gates.bitwise(value, &vec![select; width], Gates::and);
                    gates.bitwise(&sum, &value, Gates::or)
                })
            }
            _ => return None,
        };
        value.resize(width, Net::ZERO);
        Some(value)
    }
}
