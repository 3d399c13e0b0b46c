//! The names that a core may have.

use crate::Error;

/// The longest name that a core may have.
const MAX_LENGTH: usize = 64;

/// The reserved words of Verilog-2005.
const KEYWORDS: &str = "always and assign automatic begin buf bufif0 bufif1 case casex casez cell \
    cmos config deassign default defparam design disable edge else end endcase endconfig \
    endfunction endgenerate endmodule endprimitive endspecify endtable endtask event for force \
    forever fork function generate genvar highz0 highz1 if ifnone incdir include initial inout \
    input instance integer join large liblist library localparam macromodule medium module nand \
    negedge nmos nor noshowcancelled not notif0 notif1 or output parameter pmos posedge primitive \
    pull0 pull1 pulldown pullup pulsestyle_ondetect pulsestyle_onevent rcmos real realtime reg \
    release repeat rnmos rpmos rtran rtranif0 rtranif1 scalared showcancelled signed small specify \
    specparam strong0 strong1 supply0 supply1 table task time tran tranif0 tranif1 tri tri0 tri1 \
    triand trior trireg unsigned use uwire vectored wait wand weak0 weak1 while wire wor xnor xor";

/// Returns the name if a core may have it. Verilog also allows `$`, but the name goes into file
/// names and Makefiles too.
pub(crate) fn checked(name: &str) -> Result<String, Error> {
    let is_identifier = name.starts_with(|c: char| !c.is_ascii_digit())
        && name.len() <= MAX_LENGTH
        && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
        && !KEYWORDS.split_whitespace().any(|keyword| keyword == name);
    if is_identifier { Ok(name.to_owned()) } else { Err(Error::BadName(name.to_owned())) }
}
