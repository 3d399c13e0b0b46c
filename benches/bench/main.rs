//! `make bench`: qrfec beside its peers, in one run. It prints the tables of docs/performance.md.

mod cores;
mod plot;
mod simulator;
mod software;
#[path = "../../tests/support/mod.rs"]
mod support;

fn main() {
    let parts: [(&str, fn()); 6] = [
        ("software", software::beside_peers),
        ("algorithms", software::every_algorithm),
        ("papers", software::papers),
        ("simulator", simulator::beside_verilator),
        ("threads", simulator::threads_and_memory),
        ("cores", cores::area_and_clock),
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

/// The least of each of two times, measured by turns so that a slow spell of the machine hits both.
fn least_in_turns(measure: impl Fn() -> [f64; 2]) -> [f64; 2] {
    (0..5).map(|_| measure()).fold([f64::MAX; 2], |[a, b], [c, d]| [a.min(c), b.min(d)])
}

/// Starts a Markdown table.
fn table(title: &str, columns: &str) {
    println!("\n{title}\n\n| {columns} |\n|{}", "---|".repeat(columns.split('|').count()));
}
