//! Options that several subcommands share.

mod channel;
mod code;
mod core;
mod errors;
mod files;
mod ports;
mod reading;
mod run;

pub use self::core::{CoreArguments, FrameArguments, HardwareArguments, StreamArguments};
pub use channel::{ScaleOptions, SoftArguments, decibel, soft_values};
pub use code::{CodeOptions, VariantOptions};
pub use errors::ErrorOptions;
pub use files::FileOptions;
pub use ports::{PortOptions, assignment};
pub use reading::{CaptureOptions, ReadingOptions};
pub use run::RunOptions;
