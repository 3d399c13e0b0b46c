//! The codes that have names.

use crate::word::Word;

pub(crate) enum Preset {
    /// Length, generator, extended, shortened by.
    Variant(usize, u64, bool, usize),
    /// Length, the rows with the highest message bit's first, and the mask.
    Layout(usize, &'static [Word], Word),
}

const GOMSPACE: &[Word] = &[
    0x8ed800, 0x1db400, 0x3b5200, 0x769100, 0xed1080, 0xda3040, 0xb47020, 0x68f010, 0xd1d008,
    0xa3b004, 0x477002, 0xffe001,
];
const ALE: &[Word] = &[
    0x800ae3, 0x400f92, 0x200d2b, 0x100c76, 0x080cd9, 0x04066d, 0x020337, 0x010b78, 0x0085bc,
    0x0042de, 0x002b8d, 0x0015c7,
];
const DCS: &[Word] = &[
    0x63a800, 0x31d400, 0x7b4200, 0x3da100, 0x1ed080, 0x6cc040, 0x366020, 0x1b3010, 0x6e3008,
    0x54b004, 0x49f002, 0x475001,
];

pub(crate) const PRESETS: [(&str, Preset); 15] = [
    ("hamming7", Preset::Variant(7, 0xb, false, 0)),
    ("golay23", Preset::Variant(23, 0xc75, false, 0)),
    ("golay24", Preset::Variant(23, 0xc75, true, 0)),
    ("dmr-golay20", Preset::Variant(23, 0xc75, true, 4)),
    ("dmr-qr16", Preset::Variant(17, 0x139, true, 2)),
    ("gomspace", Preset::Layout(24, GOMSPACE, 0)),
    ("ale-a", Preset::Layout(24, ALE, 0)),
    ("ale-b", Preset::Layout(24, ALE, 0x000fff)),
    ("dcs", Preset::Layout(23, DCS, 0)),
    ("textbook7", Preset::Layout(7, &[0x70, 0x4c, 0x2a, 0x69], 0)),
    ("textbook8", Preset::Layout(8, &[0xe1, 0x99, 0x55, 0xd2], 0)),
    ("teletext", Preset::Layout(8, &[0xc5, 0x71, 0x5c, 0x17], 0x15)),
    ("lora7", Preset::Layout(7, &[0x0b, 0x16, 0x27, 0x45], 0)),
    ("lora8", Preset::Layout(8, &[0x17, 0x2d, 0x4e, 0x8b], 0)),
    ("il2p", Preset::Layout(7, &[0x38, 0x54, 0x62, 0x71], 0)),
];
