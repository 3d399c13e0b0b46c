//! Parses voltages as instruments write them.

const EXPONENTS: [(&str, &str); 5] =
    [("mV", "e-3"), ("uV", "e-6"), ("µV", "e-6"), ("μV", "e-6"), ("V", "")];

/// Returns the number of volts in a cell such as `-3.5 mV` or `1.2 V DC`.
pub(super) fn volts(cell: &str) -> Option<String> {
    let cell = cell.trim_end_matches(" DC");
    let in_volts = |(unit, exponent): (&str, &str)| {
        Some(format!("{}{exponent}", cell.strip_suffix(unit)?.trim_end()))
    };
    EXPONENTS
        .into_iter()
        .find_map(in_volts)
        .filter(|number| number.replace(',', ".").parse::<f64>().is_ok())
}
