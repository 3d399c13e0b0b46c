//! The ROM of covering polynomials.

use qrfec_circuit::{Instance, Module, Wire, bits_for, concat};
use qrfec_codec::Word;
use qrfec_codec::bits::{gather, positions};
use qrfec_codec::plan::{Cover, Cyclic};

/// The widest word of one ROM module. A wider entry takes two.
const MAX_BITS: usize = 64;

/// What the ROM holds for an address.
pub(super) struct CoverEntry {
    /// The polynomial's remainder, in the bits that are outside the window.
    pub outside: Wire,
    /// The number of errors inside the window.
    pub weight: Wire,
    /// The place of each term in the message, counted from 1 at the top. 0 stands for no term.
    pub terms: Vec<Wire>,
    /// Which address bits are wrong, if the ROM holds that.
    pub address_errors: Option<Wire>,
}

pub(super) struct CoverRom {
    /// The fields of an entry, from the bottom up.
    fields: Vec<EntryField>,
    terms: usize,
    instances: Vec<Instance>,
}

struct EntryField {
    name: String,
    width: usize,
    /// The field's value at each address.
    values: Vec<Word>,
}

/// Returns the address that a word with this remainder gives, once it is rotated up by `places`.
pub(super) fn address_of(code: &Cyclic, cover: &Cover, remainder: &Wire, places: usize) -> Wire {
    let column = |bit: usize| cover.address(code.remainder(code.permute(1 << bit, 1, places)));
    remainder.linear_map(cover.address_bits.len(), |bit| column(bit) as Word)
}

/// Returns the bits of a remainder that are not address bits.
pub(super) fn outside_bits(code: &Cyclic, cover: &Cover) -> Vec<usize> {
    (0..code.r).filter(|bit| !cover.address_bits.contains(bit)).collect()
}

impl CoverRom {
    /// Adds a ROM that is yet to be [connected](Self::connect).
    pub fn new(m: &mut Module, code: &Cyclic, cover: &Cover, has_address_errors: bool) -> Self {
        let addresses = 0..cover.polynomials.len();
        let fields = fields(code, cover, has_address_errors);
        let width: usize = fields.iter().map(|field| field.width).sum();
        let listed =
            Vec::from_iter(fields.iter().map(|f| format!("{} ({} bits)", f.name, f.width)));
        let entry = |address: usize| {
            fields.iter().rev().fold(0, |entry, field| entry << field.width | field.values[address])
        };
        let instance = |low: usize| {
            let (high, name) =
                (width.min(low + MAX_BITS), if low == 0 { "cover_rom" } else { "cover_top_rom" });
            let about = format!(
                "Bits {} to {low} of the entry for each address. From the bottom, an entry holds: {}.",
                high - 1,
                listed.join(", ")
            );
            let words = addresses.clone().map(|address| (entry(address) >> low) as u64).collect();
            m.instance(name, Module::rom(name, &about, high - low, words))
        };
        let instances = (0..width).step_by(MAX_BITS).map(instance).collect();
        Self { instances, fields, terms: cover.max_terms() }
    }

    /// Makes the ROM read `address` on each clock edge at which `enable` is set.
    pub fn connect(&self, m: &mut Module, enable: &Wire, address: &Wire) {
        for instance in &self.instances {
            m.connect(instance, &[("enable", enable), ("address", address)]);
        }
    }

    /// Returns the entry that was read last.
    pub fn entry(&self, m: &mut Module) -> CoverEntry {
        let mut bits = self.instances.iter().flat_map(|instance| instance.output("data").split());
        let named = |field: &EntryField| {
            m.wire(&format!("entry_{}", field.name), &concat(bits.by_ref().take(field.width)))
        };
        let fields = Vec::from_iter(self.fields.iter().map(named));
        CoverEntry {
            outside: fields[0].clone(),
            weight: fields[1].clone(),
            terms: fields[2..][..self.terms].to_vec(),
            address_errors: fields.get(2 + self.terms).cloned(),
        }
    }
}

/// Returns the fields of all entries, in the order of [`CoverEntry`].
fn fields(code: &Cyclic, cover: &Cover, has_address_errors: bool) -> Vec<EntryField> {
    let inside = Vec::from_iter((0..cover.polynomials.len()).map(|a| cover.errors_inside(code, a)));
    let field = |name: &str, width: usize, value: &dyn Fn(Word) -> Word| EntryField {
        name: name.into(),
        width,
        values: inside.iter().map(|&errors| value(errors)).collect(),
    };
    let outside = outside_bits(code, cover);
    // Any weight above t fails the test alike.
    let weight = |errors: Word| (errors.count_ones() as usize).min(code.t + 1);
    let heaviest = inside.iter().copied().map(weight).max().unwrap_or(0);
    let mut fields = vec![
        field("outside", outside.len(), &|errors| gather(code.remainder(errors).into(), &outside)),
        field("weight", bits_for(heaviest), &|errors| weight(errors) as Word),
    ];
    for index in 0..cover.max_terms() {
        let place =
            |errors: Word| positions(errors >> code.r).nth(index).map_or(0, |bit| code.k - bit);
        fields.push(field(&format!("term_{index}"), bits_for(code.k), &|errors| {
            place(errors) as Word
        }));
    }
    if has_address_errors {
        let bits = &cover.address_bits;
        fields.push(field("address_errors", bits.len(), &|errors| gather(errors, bits)));
    }
    fields
}
