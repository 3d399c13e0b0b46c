//! Encoder and decoder cores for the binary quadratic residue codes, as [rust-hdl
//! blocks](blocks), and as Verilog-2001 or VHDL with AXI4-Stream ports.
//!
//! A `build.rs` that generates a core:
//!
//! ```
//! use qrfec_codec::Code;
//! use qrfec_hdl::{Architecture, Core, Parallel};
//! use std::{env, fs, path::PathBuf};
//!
//! fn main() -> Result<(), Box<dyn std::error::Error>> {
//! #   let scratch = tempfile::tempdir()?;
//! #   mod env { pub fn var(_: &str) -> std::io::Result<std::path::PathBuf> { Ok(".".into()) } }
//! #   std::env::set_current_dir(&scratch)?;
//!     let out = PathBuf::from(env::var("OUT_DIR")?);
//!     let code: Code = "golay24".parse()?;
//!     let core = Core::new(&code, Architecture::Trap, Parallel::Full)?.named("link")?;
//!     for (file, text) in core.verilog() {
//!         fs::write(out.join(file), text)?;
//!     }
//!     assert!(out.join("link_decoder.v").exists());
//!     Ok(())
//! }
//! ```

mod algebraic;
mod architecture;
pub mod blocks;
mod circuit;
mod component;
mod core;
mod count;
mod engine;
mod error;
mod files;
mod lookup;
mod name;
mod parallel;
mod reset;
mod shape;
mod soft;
mod stream;
#[cfg(test)]
mod testing;
mod trap;
mod wording;

pub use crate::core::Core;
pub use architecture::Architecture;
pub use component::{Component, Part};
pub use error::Error;
pub use files::Port;
pub use parallel::Parallel;
pub use reset::Reset;
pub use shape::{Shape, Width};
