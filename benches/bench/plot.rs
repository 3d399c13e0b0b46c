//! Area against throughput, a colour for each architecture.

use crate::measured::Measured;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};
use qrfec_analysis::ber::plot::COLOURS;
use qrfec_hdl::Architecture;

/// Says whether a dot lies where the label to the right of another would be.
fn is_under_label(dot: &Measured, labelled: &Measured) -> bool {
    let cells = dot.logic_cells() as f64 / labelled.logic_cells() as f64;
    let pace = dot.mbit_per_second() / labelled.mbit_per_second();
    (1.01..2.0).contains(&cells) && (0.8..1.25).contains(&pace)
}

pub fn draw(path: &str, cores: &[Measured]) -> anyhow::Result<()> {
    let root = SVGBackend::new(path, (1000, 640)).into_drawing_area();
    root.fill(&WHITE)?;
    let mut chart = ChartBuilder::on(&root)
        .caption(
            "Decoders on an iCE40 HX8K, by length n, errors corrected t, and /--parallel. Up and left is better.",
            ("sans-serif", 20),
        )
        .margin(16)
        .x_label_area_size(44)
        .y_label_area_size(70)
        .build_cartesian_2d((25.0..10_000.0).log_scale().with_key_points(vec![30.0, 100.0, 300.0, 1000.0, 3000.0, 7680.0]), (1e-3..1e4).log_scale())?;
    chart
        .configure_mesh()
        .x_desc("logic cells")
        .y_desc("Mbit/s of messages, at worst")
        .x_label_formatter(&|cells| format!("{cells:.0}"))
        .y_label_formatter(&|rate| format!("{}", *rate as f32))
        .light_line_style(BLACK.mix(0.04))
        .bold_line_style(BLACK.mix(0.15))
        .label_style(("sans-serif", 16))
        .draw()?;
    for (architecture, colour) in Architecture::all().zip(COLOURS) {
        let dot = |measured: &Measured| {
            let (core, code) = (&measured.core, measured.core.code());
            let brams = match measured.brams() {
                0 => String::new(),
                some => format!(" +{some} RAM"),
            };
            let is_crowded = cores.iter().any(|other| is_under_label(other, measured));
            let (offset, side) = if is_crowded { (-8, HPos::Right) } else { (8, HPos::Left) };
            let label = Text::new(
                format!("n{} t{} /{}{brams}", code.n(), code.t(), core.parallel()),
                (offset, 0),
                ("sans-serif", 14).into_font().color(&colour).pos(Pos::new(side, VPos::Center)),
            );
            EmptyElement::at((measured.logic_cells() as f64, measured.mbit_per_second()))
                + Circle::new((0, 0), 5, colour.filled())
                + label
        };
        chart
            .draw_series(
                cores
                    .iter()
                    .filter(|measured| measured.core.architecture() == architecture)
                    .map(dot),
            )?
            .label(architecture.to_string())
            .legend(move |(x, y)| Circle::new((x + 8, y), 5, colour.filled()));
    }
    chart
        .configure_series_labels()
        .position(SeriesLabelPosition::LowerLeft)
        .label_font(("sans-serif", 16))
        .background_style(WHITE)
        .border_style(BLACK.mix(0.3))
        .draw()?;
    Ok(root.present()?)
}
