//! A design as text: a file for each distinct module, in Verilog or in VHDL.

mod banks;
mod chain;
mod page;
mod permutation;
mod verilog;
mod vhdl;

pub use vhdl::is_identifier as is_vhdl_identifier;

use super::module::Module;
use super::outline::Outline;

/// Returns the name and the text of a Verilog-2001 file for each of the `tops` and each module
/// below them. A file comes after those that it uses. Each name starts with `prefix`, and each
/// header ends with `origin`.
pub fn verilog(prefix: &str, origin: &str, tops: &[&Module]) -> Vec<(String, String)> {
    let file = |outline: &Outline| {
        (format!("{prefix}_{}.v", outline.module.kind), verilog::file(prefix, origin, outline))
    };
    distinct(tops).iter().map(file).collect()
}

/// Returns the files as [`verilog`] does, but in VHDL, and with a package of the functions that
/// VHDL-93 lacks before them. The `prefix` must [suit VHDL](is_vhdl_identifier).
pub fn vhdl(prefix: &str, origin: &str, tops: &[&Module]) -> Vec<(String, String)> {
    let file = |outline: &Outline| {
        (format!("{prefix}_{}.vhd", outline.module.kind), vhdl::file(prefix, origin, outline))
    };
    [vhdl::package(prefix, origin)].into_iter().chain(distinct(tops).iter().map(file)).collect()
}

fn distinct<'a>(tops: &[&'a Module]) -> Vec<Outline<'a>> {
    fn gather<'a>(module: &'a Module, outlines: &mut Vec<Outline<'a>>) {
        if outlines.iter().all(|known| known.module.kind != module.kind) {
            let outline = Outline::of(module);
            outline.children.iter().for_each(|child| gather(outline.module_of(child), outlines));
            outlines.push(outline);
        }
    }
    let mut outlines = Vec::new();
    tops.iter().for_each(|top| gather(top, &mut outlines));
    outlines
}
