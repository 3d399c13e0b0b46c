//! Proofs that a fault can never show, so that no test could detect it.

use anyhow::{Context, Result};
use qrfec_hdl::Reset;
use qrfec_host::tool::{TemporaryFolder, Tool};
use qrfec_sim::{Fault, Netlist};
use rayon::prelude::*;
use std::fs;

/// Property-directed reachability, given up after so many frames or seconds.
const PROOF: &str = "strash; scleanup; pdr -F 60 -T 30";

/// The model checker of Yosys.
pub(super) struct Prover(Tool);

impl Prover {
    pub fn find() -> Result<Self> {
        Tool::find("yosys-abc")
            .ok()
            .map(Self)
            .context("yosys-abc is not on PATH; it comes with `apt-get install yosys`")
    }

    /// Those of the faults that it proves undetectable.
    pub fn undetectable(
        &self,
        netlist: &Netlist,
        reset: Reset,
        faults: &[Fault],
    ) -> Result<Vec<Fault>> {
        let folder = TemporaryFolder::new()?;
        let prove = |(index, &fault): (usize, &Fault)| -> Result<Option<Fault>> {
            let (claim, log) = (format!("{index}.blif"), format!("{index}.log"));
            fs::write(
                folder.path().join(&claim),
                netlist.miter(fault, reset.port(), reset == Reset::ActiveHigh)?,
            )?;
            self.0.run(folder.path(), &log, &["-c", &format!("read {claim}; {PROOF}")])?;
            fs::remove_file(folder.path().join(claim))?;
            Ok(fs::read_to_string(folder.path().join(log))?
                .contains("Property proved")
                .then_some(fault))
        };
        let verdicts: Result<Vec<_>> = faults.par_iter().enumerate().map(prove).collect();
        Ok(verdicts?.into_iter().flatten().collect())
    }
}
