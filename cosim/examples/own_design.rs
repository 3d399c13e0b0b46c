//! Wraps one of our decoders in a design with other ports, and checks it on all 2^24 inputs.

use qrfec_cosim::{Interface, ReferenceModel, Stimulus, Sweep, Testbench};
use qrfec_hdl::{Architecture, Core, Parallel, Role, blocks::Decoder};
use qrfec_sim::Netlist;
use rust_hdl_core::prelude::*;

/// Takes a word on every clock, with no handshake.
#[derive(LogicBlock)]
struct Receiver {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub word: Signal<In, Bits<24>>,
    pub ready: Signal<Out, Bit>,
    pub message: Signal<Out, Bits<16>>,
    pub failed: Signal<Out, Bit>,
    decoder: Decoder<24, 16>,
}

impl Logic for Receiver {
    #[hdl_gen]
    fn update(&mut self) {
        self.decoder.clk.next = self.clk.val();
        self.decoder.rst.next = self.rst.val();
        self.decoder.s_axis_tdata.next = self.word.val();
        self.decoder.s_axis_tvalid.next = true;
        self.decoder.s_axis_tlast.next = false;
        self.decoder.m_axis_tready.next = true;
        self.ready.next = self.decoder.s_axis_tready.val();
        self.message.next = self.decoder.m_axis_tdata.val();
        self.failed.next = self.decoder.m_axis_tuser.val().get_bit(0);
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let code = "golay24".parse()?;
    let core = Core::new(&code, Architecture::Trap, Parallel::Full)?;
    let (clk, rst, word, ready, message, failed) = Default::default();
    let design = Receiver { clk, rst, word, ready, message, failed, decoder: Decoder::new(&core)? };

    let interface = Interface::default()
        .port(Role::InData, "word")
        .port(Role::InReady, "ready")
        .port(Role::OutData, "message")
        .port(Role::OutUncorrectable, "failed")
        .latency(core.latency());
    let netlist = Netlist::from_block("receiver", &design)?;
    let testbench = Testbench::new(netlist, &interface, ReferenceModel::decoder(&code))?;
    let report = testbench.run(Stimulus::sweep(Sweep::AllWords))?;
    println!("{} words, {} mismatches", report.words, report.mismatches);
    report.first.map_or(Ok(()), |mismatch| Err(mismatch.to_string().into()))
}

#[test]
fn it_passes() {
    main().unwrap();
}
