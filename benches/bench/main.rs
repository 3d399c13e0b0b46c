//! `make bench`: qrfec beside its peers, in one run. It prints the tables of docs/reference/performance.md.

mod algebraic;
mod c;
mod catalog;
mod cores;
mod links;
mod measured;
mod own_designs;
mod patterns;
mod plot;
mod python;
mod report;
mod simulator;
mod soft;
mod software;

fn main() {
    let parts: [(&str, fn()); 14] = [
        ("software", software::beside_peers),
        ("algorithms", software::every_algorithm),
        ("papers", software::papers),
        ("python", python::beside_peers),
        ("c", c::flash_and_speed),
        ("simulator", simulator::beside_verilator),
        ("threads", simulator::threads_and_memory),
        ("designs", own_designs::time_and_memory),
        ("cores", cores::area_and_clock),
        ("algebraic", algebraic::area_and_time),
        ("soft", soft::errors_and_cost),
        ("links", links::area_and_losses),
        ("catalog", catalog::store),
        ("patterns", patterns::store),
    ];
    let chosen: Vec<String> =
        std::env::args().skip(1).filter(|argument| !argument.starts_with('-')).collect();
    for name in &chosen {
        assert!(
            parts.iter().any(|part| part.0 == name),
            "the parts are {:?}",
            parts.map(|part| part.0)
        );
    }
    for (_, run) in
        parts.iter().filter(|part| chosen.is_empty() || chosen.iter().any(|name| name == part.0))
    {
        run();
    }
}
