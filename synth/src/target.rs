//! The FPGA families, and how to count their cells.

use crate::Error;
use serde_json::Value;
use std::fmt;
use std::str::FromStr;

/// A device that a design can be measured for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    /// The Lattice iCE40 HX8K.
    Ice40,
    /// The Lattice iCE40 UltraPlus UP5K.
    Up5k,
    /// The Lattice ECP5 85F, in its slowest speed grade.
    Ecp5,
    /// The Xilinx 7-series, for which there is no placer.
    Xilinx,
}

impl FromStr for Target {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        match name {
            "ice40" => Ok(Self::Ice40),
            "up5k" => Ok(Self::Up5k),
            "ecp5" => Ok(Self::Ecp5),
            "xilinx" => Ok(Self::Xilinx),
            _ => Err(Error::UnknownTarget(name.into())),
        }
    }
}

pub(super) struct Placer {
    pub tool: &'static str,
    pub options: &'static [&'static str],
    /// The option that writes the routed design.
    pub output_option: &'static str,
    /// The extension of that file.
    pub extension: &'static str,
    pub capacity: Area,
}

impl Target {
    /// Returns the name of the device.
    pub fn device(self) -> &'static str {
        match self {
            Self::Ice40 => "iCE40 HX8K",
            Self::Up5k => "iCE40 UP5K",
            Self::Ecp5 => "ECP5 LFE5U-85F-6",
            Self::Xilinx => "Xilinx 7-series",
        }
    }

    pub(super) fn has_logic_cells(self) -> bool {
        matches!(self, Self::Ice40 | Self::Up5k)
    }

    pub(super) fn synthesis(self) -> &'static str {
        match self {
            Self::Ice40 | Self::Up5k => "synth_ice40",
            // ABC counts a function of seven inputs as one level, though it takes eight LUTs. Where
            // that saves a level of the whole design, it spends half as many LUTs again on it.
            Self::Ecp5 => "synth_ecp5 -nowidelut",
            Self::Xilinx => "synth_xilinx -family xc7 -flatten -noiopad",
        }
    }

    pub(super) fn placer(self) -> Option<Placer> {
        let capacity = |cells, brams| Area {
            logic_cells: Some(cells),
            luts: cells,
            flip_flops: cells,
            brams,
            distributed_rams: 0,
        };
        match self {
            Self::Ice40 => Some(Placer {
                tool: "nextpnr-ice40",
                options: &["--hx8k", "--package", "ct256"],
                output_option: "--asc",
                extension: "asc",
                capacity: capacity(7680, 32),
            }),
            Self::Up5k => Some(Placer {
                tool: "nextpnr-ice40",
                options: &["--up5k", "--package", "sg48"],
                output_option: "--asc",
                extension: "asc",
                capacity: capacity(5280, 30),
            }),
            Self::Ecp5 => Some(Placer {
                tool: "nextpnr-ecp5",
                options: &["--85k", "--package", "CABGA381", "--speed", "6"],
                output_option: "--textcfg",
                extension: "config",
                capacity: capacity(83_640, 208),
            }),
            Self::Xilinx => None,
        }
    }
}

/// What a design takes of a device.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Area {
    /// The logic cells of an iCE40, as nextpnr packs them. Each is a LUT and the flip-flop behind it.
    pub logic_cells: Option<u64>,
    /// The look-up tables.
    pub luts: u64,
    /// The flip-flops.
    pub flip_flops: u64,
    /// The block RAMs, in the family's smallest blocks: 4 Kbit on an iCE40, and 18 Kbit on the others.
    pub brams: u64,
    /// The cells that make a RAM of LUTs. Those LUTs are among `luts`.
    pub distributed_rams: u64,
}

/// Each entry says how the names of some cells begin, and what one of them counts for. An ECP5 carry
/// cell holds two LUTs.
const LUTS: [(&str, u64); 5] = [("SB_LUT4", 1), ("LUT", 1), ("CCU2C", 2), ("INV", 1), ("SRL", 1)];
const FLIP_FLOPS: [(&str, u64); 3] = [("SB_DFF", 1), ("TRELLIS_FF", 1), ("FD", 1)];
const BRAMS: [(&str, u64); 5] =
    [("SB_RAM40", 1), ("DP16KD", 1), ("PDPW16KD", 1), ("RAMB18", 1), ("RAMB36", 2)];

/// These are the LUTs in each cell, as nextpnr counts them for an ECP5, and as Xilinx's UG474 lists them.
const DISTRIBUTED_RAMS: [(&str, u64); 10] = [
    ("TRELLIS_DPR16X4", 6),
    ("RAM32X1S", 1),
    ("RAM64X1S", 1),
    ("RAM32X1D", 2),
    ("RAM64X1D", 2),
    ("RAM128X1S", 2),
    ("RAM128X1D", 4),
    ("RAM256X1S", 4),
    ("RAM32M", 4),
    ("RAM64M", 4),
];

impl fmt::Display for Area {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.logic_cells.map_or(Ok(()), |cells| write!(f, "{cells} logic cells, for "))?;
        write!(
            f,
            "{} LUTs and {} flip-flops, and {} block RAMs",
            self.luts, self.flip_flops, self.brams
        )
    }
}

impl Area {
    /// Adds up Yosys's counts of each type of cell.
    pub(super) fn count(cells: &Value) -> Option<Self> {
        let cells = cells.as_object()?;
        let total = |kinds: &[(&str, u64)]| {
            let weight = |cell: &str| {
                kinds.iter().find(|kind| cell.starts_with(kind.0)).map_or(0, |kind| kind.1)
            };
            cells
                .iter()
                .map(|(cell, count)| Some(weight(cell) * count.as_u64()?))
                .sum::<Option<u64>>()
        };
        Some(Self {
            logic_cells: None,
            luts: total(&LUTS)? + total(&DISTRIBUTED_RAMS)?,
            flip_flops: total(&FLIP_FLOPS)?,
            brams: total(&BRAMS)?,
            distributed_rams: total(&DISTRIBUTED_RAMS.map(|(cell, _)| (cell, 1)))?,
        })
    }

    pub(super) fn fits(&self, capacity: &Self) -> bool {
        self.logic_cells <= capacity.logic_cells
            && self.luts <= capacity.luts
            && self.flip_flops <= capacity.flip_flops
            && self.brams <= capacity.brams
    }
}
