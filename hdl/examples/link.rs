//! A rust-hdl design of one's own, with every block of `qrfec-hdl` in it.
//!
//! A counter's values are encoded with the (17,9,5) code, get two errors, and are decoded. Beside
//! the decoder, the blocks of the Euclidean decoder are wired up by hand to find the same errors.
//!
//! `cargo run -p qrfec-hdl --example link > link.v` simulates it, and prints its Verilog.

use qrfec_codec::Code;
use qrfec_hdl::blocks::{
    ChienSearch, Decoder, DivisionDatapath, Encoder, GfMultiplier, SyndromeEvaluator,
    SyndromeSolver,
};
use qrfec_hdl::{Architecture, Core, Error, Parallel};
use rust_hdl_core::prelude::*;
use rust_hdl_widgets::prelude::*;

/// Finds two errors in a word. It is `done` some time after `start`.
#[derive(LogicBlock)]
struct Locator {
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    pub start: Signal<In, Bit>,
    pub word: Signal<In, Bits<17>>,
    pub done: Signal<Out, Bit>,
    pub message_error: Signal<Out, Bits<9>>,
    pub s2: Signal<Out, Bits<8>>,
    evaluator: SyndromeEvaluator<17, 8>,
    squarer: GfMultiplier<8>,
    solver: SyndromeSolver<8, 8>,
    datapath: DivisionDatapath<8>,
    search: ChienSearch<8, 9>,
}

impl Logic for Locator {
    #[hdl_gen]
    fn update(&mut self) {
        self.evaluator.clk.next = self.clock.val();
        self.evaluator.enable.next = true;
        self.evaluator.word.next = self.word.val();
        self.squarer.a.next = self.evaluator.known.val();
        self.squarer.b.next = self.evaluator.known.val();
        self.s2.next = self.squarer.product.val();

        self.solver.clk.next = self.clock.val();
        self.solver.rst.next = self.reset.val();
        self.solver.start.next = self.start.val();
        self.solver.hypothesis.next = 2.into();
        self.solver.known.next = self.evaluator.known.val();

        self.datapath.clk.next = self.clock.val();
        self.datapath.rst.next = self.reset.val();
        self.datapath.clear.next = self.start.val();
        self.datapath.load.next = self.solver.emits.val();
        self.datapath.coefficient.next = self.solver.coefficient.val();
        self.datapath.start.next = self.solver.done.val();

        self.search.clk.next = self.clock.val();
        self.search.rst.next = self.reset.val();
        self.search.clear.next = self.start.val();
        self.search.start.next = self.datapath.done.val();
        for i in 0..3 {
            self.search.locator[i].next = self.datapath.locator[i].val();
        }
        self.done.next = self.search.done.val();
        self.message_error.next = self.search.message_error.val();
    }
}

/// Sends a message after each reset, and another whenever `done` has pulsed.
#[derive(LogicBlock)]
pub struct Link {
    /// The clock.
    pub clock: Signal<In, Clock>,
    /// The reset, which is active high.
    pub reset: Signal<In, Bit>,
    /// The two bits that the channel flips.
    pub error: Signal<In, Bits<24>>,
    /// Whether the outputs below are valid.
    pub done: Signal<Out, Bit>,
    /// The decoder's answer: 1, 2, 3 and so on.
    pub message: Signal<Out, Bits<16>>,
    /// The decoder's status, which is twice the number of errors.
    pub status: Signal<Out, Bits<8>>,
    /// The errors that the hand-wired blocks have found in the message.
    pub message_error: Signal<Out, Bits<9>>,
    /// The second syndrome.
    pub s2: Signal<Out, Bits<8>>,
    encoder: Encoder<16, 24>,
    decoder: Decoder<24, 16>,
    locator: Locator,
    sent: DFF<Bits<16>>,
    is_busy: DFF<Bit>,
    received: DFF<Bits<17>>,
}

impl Link {
    /// Returns the design for the code of length 17, with either generator.
    pub fn new(code: &Code) -> Result<Self, Error> {
        let (architecture, parallel) = (Architecture::Euclid, Parallel::Full);
        let core = Core::new(code, Architecture::Trap, Parallel::ONE)?;
        let locator = Locator {
            clock: Signal::default(),
            reset: Signal::default(),
            start: Signal::default(),
            word: Signal::default(),
            done: Signal::default(),
            message_error: Signal::default(),
            s2: Signal::default(),
            evaluator: SyndromeEvaluator::new(code, architecture)?,
            squarer: GfMultiplier::new(code)?,
            solver: SyndromeSolver::new(code)?,
            datapath: DivisionDatapath::new(code, architecture, parallel)?,
            search: ChienSearch::new(code)?,
        };
        let mut link = Self {
            clock: Signal::default(),
            reset: Signal::default(),
            error: Signal::default(),
            done: Signal::default(),
            message: Signal::default(),
            status: Signal::default(),
            message_error: Signal::default(),
            s2: Signal::default(),
            encoder: Encoder::new(&core)?,
            decoder: Decoder::new(&core)?,
            locator,
            sent: DFF::default(),
            is_busy: DFF::default(),
            received: DFF::default(),
        };
        link.connect_all();
        Ok(link)
    }
}

impl Logic for Link {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, sent, is_busy, received);
        self.encoder.clk.next = self.clock.val();
        self.encoder.rst.next = self.reset.val();
        self.encoder.s_axis_tdata.next = self.sent.q.val() + 1;
        self.encoder.s_axis_tvalid.next = !self.is_busy.q.val();
        self.encoder.s_axis_tlast.next = false;
        self.encoder.m_axis_tready.next = self.decoder.s_axis_tready.val();
        if self.encoder.s_axis_tready.val() & !self.is_busy.q.val() {
            self.sent.d.next = self.sent.q.val() + 1;
            self.is_busy.d.next = true;
        }

        self.decoder.clk.next = self.clock.val();
        self.decoder.rst.next = self.reset.val();
        self.decoder.s_axis_tdata.next = self.encoder.m_axis_tdata.val() ^ self.error.val();
        self.decoder.s_axis_tvalid.next = self.encoder.m_axis_tvalid.val();
        self.decoder.s_axis_tlast.next = self.encoder.m_axis_tlast.val();
        if self.encoder.m_axis_tvalid.val() {
            self.received.d.next =
                bit_cast::<17, 24>(self.encoder.m_axis_tdata.val() ^ self.error.val());
        }

        // The decoder is the quicker, so its answer waits for the locator.
        self.locator.clock.next = self.clock.val();
        self.locator.reset.next = self.reset.val();
        self.locator.start.next = self.encoder.m_axis_tvalid.val();
        self.locator.word.next = self.received.q.val();
        self.decoder.m_axis_tready.next = self.locator.done.val();
        if self.locator.done.val() {
            self.is_busy.d.next = false;
        }
        if self.reset.val() {
            self.sent.d.next = 0.into();
            self.is_busy.d.next = false;
        }

        self.done.next = self.locator.done.val() & self.decoder.m_axis_tvalid.val();
        self.message.next = self.decoder.m_axis_tdata.val();
        self.status.next = self.decoder.m_axis_tuser.val();
        self.message_error.next = self.locator.message_error.val();
        self.s2.next = self.locator.s2.val();
    }
}

/// The values of `message`, `status`, `message_error` and `s2`.
pub type Answer = [u64; 4];

/// Runs the link in rust-hdl's simulator, with each of these errors in turn. Returns its answers
/// and its VCD trace.
pub fn simulate(link: Link, errors: Vec<u64>) -> Result<(Vec<Answer>, Vec<u8>), SimError> {
    let (mut simulation, (sender, answers)) = (Simulation::new(), std::sync::mpsc::channel());
    simulation.add_clock(5, |x: &mut Box<Link>| x.clock.next = !x.clock.val());
    simulation.add_testbench(move |mut sim: Sim<Link>| {
        let mut x = sim.init()?;
        x.reset.next = true;
        wait_clock_cycle!(sim, clock, x);
        x.reset.next = false;
        for &error in &errors {
            x.error.next = error.into();
            x = sim.watch(|x| x.done.val(), x)?;
            _ = sender.send([
                x.message.val().to_u64(),
                x.status.val().to_u64(),
                x.message_error.val().to_u64(),
                x.s2.val().to_u64(),
            ]);
            x = sim.watch(|x| !x.done.val(), x)?;
        }
        sim.done(x)
    });
    let mut trace = Vec::new();
    simulation.run_traced(Box::new(link), 1_000_000, &mut trace)?;
    Ok((answers.try_iter().collect(), trace))
}

#[cfg_attr(test, allow(dead_code))]
fn main() -> Result<(), Box<dyn std::error::Error>> {
    let code = Code::new(17)?;
    let (answers, _) = simulate(Link::new(&code)?, vec![0x04002, 0x10100])
        .map_err(|error| format!("{error:?}"))?;
    for [message, status, message_error, _] in answers {
        eprintln!(
            "message {message}: {} errors, at {message_error:09b} in the message",
            status / 2
        );
    }
    println!("{}", generate_verilog(&Link::new(&code)?));
    Ok(())
}
