//! Proofs that a fault can never show, so that no test could detect it.

use crate::Error;
use qrfec_hdl::Reset;
use qrfec_host::tool::{TemporaryFolder, Tool, read_output};
use qrfec_sim::{Fault, Netlist};
use rayon::prelude::*;
use std::fs;

/// ABC tries property-directed reachability, and gives up after so many frames or seconds.
const PROOF: &str = "strash; scleanup; pdr -F 60 -T 30";

/// The model checker of Yosys.
pub(crate) struct Prover(Tool);

impl Prover {
    pub fn find() -> Result<Self, Error> {
        Tool::find("yosys-abc").map(Self).map_err(|_| Error::NoProver)
    }

    /// Returns those of the faults that it proves undetectable.
    pub fn undetectable(
        &self,
        netlist: &Netlist,
        reset: Reset,
        faults: &[Fault],
    ) -> Result<Vec<Fault>, Error> {
        let folder = TemporaryFolder::new()?;
        let prove = |(index, &fault): (usize, &Fault)| -> Result<Option<Fault>, Error> {
            let (claim, log) = (format!("{index}.blif"), format!("{index}.log"));
            let (path, miter) = (
                folder.path().join(&claim),
                netlist.miter(fault, reset.port(), reset == Reset::ActiveHigh)?,
            );
            let cannot_write = qrfec_host::Error::writing(&path);
            fs::write(&path, miter).map_err(&cannot_write)?;
            self.0.run(folder.path(), &log, &["-c", &format!("read {claim}; {PROOF}")])?;
            fs::remove_file(&path).map_err(&cannot_write)?;
            Ok(read_output(&folder.path().join(log))?.contains("Property proved").then_some(fault))
        };
        let verdicts: Result<Vec<_>, Error> = faults.par_iter().enumerate().map(prove).collect();
        Ok(verdicts?.into_iter().flatten().collect())
    }
}
