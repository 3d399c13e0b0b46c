//! Connects a source, a sink, a monitor and a scoreboard to an encoder by hand.

use qrfec_codec::Code;
use qrfec_cosim::{Handshake, Lanes, Monitor, Scoreboard, Sink, Source};
use qrfec_hdl::{Architecture, Core, Parallel};
use qrfec_sim::{Isa, Netlist, Simulator};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let code: Code = "golay24".parse()?;
    let core = Core::new(&code, Architecture::Trap, Parallel::Full)?;
    let mut design = Simulator::new(&Netlist::from_block("top", core.encoder())?, Isa::best())?;
    let port = |name: &str| design.port(name);
    let [message, codeword] = [port("s_axis_tdata")?, port("m_axis_tdata")?];
    let [in_valid, in_ready] = [port("s_axis_tvalid")?, port("s_axis_tready")?];
    let [out_valid, out_ready] = [port("m_axis_tvalid")?, port("m_axis_tready")?];

    // Transfer i is the message i.
    let (mut source, mut sink) = (Source::new(1 << code.k(), 1), Sink::new(2));
    let (mut monitor, mut scoreboard) = (Monitor::new(100), Scoreboard::new(1..=1));
    let (mut cycle, mut checked) = (0, 0);
    while !(source.active() | scoreboard.due() | monitor.held()).is_empty() {
        let mut handshake = Handshake::default();
        let offer = |lane, transfer| design.set(message, lane, transfer as u128);
        handshake.in_valid = source.drive(scoreboard.due() | monitor.held(), offer);
        handshake.out_ready = sink.drive(monitor.held());
        handshake.in_valid.write(&mut design, in_valid);
        handshake.out_ready.write(&mut design, out_ready);
        design.step();
        handshake.in_ready = Lanes::read(&design, in_ready);
        handshake.out_valid = Lanes::read(&design, out_valid);

        let events = monitor.observe(&handshake, scoreboard.due());
        assert_eq!(events.violations, []);
        for lane in events.taken.iter() {
            scoreboard.expect(lane, code.encode(source.offered(lane) as u64), cycle, false);
        }
        for lane in events.shown.iter() {
            scoreboard.compare(lane, cycle, |expected| design.get(codeword, lane) == expected)?;
            checked += 1;
        }
        source.take(handshake.in_ready);
        cycle += 1;
    }
    assert_eq!(checked, 4096);
    println!("{checked} codewords in {cycle} cycles");
    Ok(())
}

#[test]
fn it_passes() {
    main().unwrap();
}
