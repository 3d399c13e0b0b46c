//! Error rates as an SVG picture.

use super::interval::Rate;
use super::point::Point;
use super::row::Row;
use crate::Error;
use plotters::coord::Shift;
use plotters::element::DashedPathElement;
use plotters::prelude::*;

/// Okabe and Ito's colours, which colour-blind readers can tell apart.
pub const COLOURS: [RGBColor; 7] = [
    RGBColor(0, 114, 178),
    RGBColor(213, 94, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(230, 159, 0),
    RGBColor(86, 180, 233),
    RGBColor(110, 70, 30),
];

/// The points of a link.
struct Curve {
    label: String,
    /// Curves of one code share their colour.
    code: String,
    /// The lengths of a dash and of a gap, unless the line is solid.
    dashes: Option<(i32, i32)>,
    points: Vec<Point>,
}

impl Curve {
    /// A curve is solid for soft decisions, dashed for hard ones, and dotted for maximum likelihood.
    fn new(rows: &[Row]) -> Self {
        let (name, points) = (&rows[0].name, rows.iter().map(|row| row.point).collect());
        let dashes = if name.is_bound { Some((2, 4)) } else { (!name.is_soft).then_some((8, 5)) };
        Self { label: name.label(), code: name.code_options.clone(), dashes, points }
    }
}

/// Draws bit error rates beside word error rates, each with its 95% interval. Points with no error
/// have no place on a log axis, and are left out.
pub fn svg(rows: &[Row]) -> Result<String, Error> {
    let curves = Vec::from_iter(rows.chunk_by(|a, b| a.name == b.name).map(Curve::new));
    let mut text = String::new();
    draw(&curves, &mut text).map_err(|error| Error::Plot(error.to_string()))?;
    Ok(text)
}

type Drawn = Result<(), DrawingAreaErrorKind<std::io::Error>>;

fn draw(curves: &[Curve], text: &mut String) -> Drawn {
    let root = SVGBackend::with_string(text, (1100, 520)).into_drawing_area();
    root.fill(&WHITE)?;
    let (left, right) = root.split_horizontally(550);
    panel(&left, "Bit error rate", curves, Point::bit_error_rate, true)?;
    panel(&right, "Word error rate", curves, Point::word_error_rate, false)?;
    root.present()
}

const LEGEND_WIDTH: i32 = 22;

fn uncoded(ebn0_db: f64) -> f64 {
    libm::erfc(10f64.powf(ebn0_db / 20.0)) / 2.0
}

fn panel(
    area: &DrawingArea<SVGBackend, Shift>,
    title: &str,
    curves: &[Curve],
    rate: fn(&Point) -> Rate,
    with_uncoded: bool,
) -> Drawn {
    let points = || curves.iter().flat_map(|curve| &curve.points);
    let (from, to) = points().fold((f64::MAX, f64::MIN), |(from, to), point| {
        (from.min(point.ebn0_db), to.max(point.ebn0_db))
    });
    let (from, to) = (from - 0.25, to + 0.25);
    let lowest =
        points().map(|point| rate(point).low).filter(|&low| low > 0.0).fold(1e-2, f64::min);
    // The axis starts just below a power of ten, so that this power gets its label.
    let floor = 0.99 * 10f64.powf(lowest.log10().floor());
    let mut chart = ChartBuilder::on(area)
        .margin(16)
        .x_label_area_size(44)
        .y_label_area_size(64)
        .build_cartesian_2d(from..to, (floor..1.0).log_scale())?;
    chart
        .configure_mesh()
        .x_desc("Eb/N0 (dB)")
        .y_desc(title)
        .y_label_formatter(&|rate| format!("{rate:.0e}"))
        .x_label_formatter(&|db| ((db * 1e3).round() / 1e3 + 0.0).to_string())
        .x_max_light_lines(1)
        .light_line_style(BLACK.mix(0.05))
        .bold_line_style(BLACK.mix(0.15))
        .label_style(("sans-serif", 16))
        .draw()?;

    let mut line = |label: &str,
                    colour: RGBColor,
                    dashes: Option<(i32, i32)>,
                    path: Vec<(f64, f64)>|
     -> Drawn {
        let style = colour.stroke_width(2);
        let drawn = match dashes {
            Some((dash, gap)) => chart.draw_series(DashedLineSeries::new(path, dash, gap, style)),
            None => chart.draw_series(LineSeries::new(path, style)),
        };
        let (dash, gap) = dashes.unwrap_or((LEGEND_WIDTH, 0));
        drawn?.label(label).legend(move |(x, y)| {
            DashedPathElement::new([(x, y), (x + LEGEND_WIDTH, y)], dash, gap, style)
        });
        Ok(())
    };
    if with_uncoded {
        let path = (0..=100)
            .map(|step| from + (to - from) * f64::from(step) / 100.0)
            .map(|db| (db, uncoded(db)));
        line("uncoded BPSK", BLACK, None, path.filter(|point| point.1 >= floor).collect())?;
    }
    let visible = |points: &[Point]| -> Vec<(f64, Rate)> {
        points.iter().map(|p| (p.ebn0_db, rate(p))).filter(|p| p.1.estimate > 0.0).collect()
    };
    let mut codes: Vec<&str> = curves.iter().map(|curve| &curve.code[..]).collect();
    codes.dedup();
    let colour = |curve: &Curve| {
        COLOURS[codes.iter().position(|&code| code == curve.code).unwrap_or(0) % COLOURS.len()]
    };
    for curve in curves {
        let path = visible(&curve.points).iter().map(|&(db, rate)| (db, rate.estimate)).collect();
        line(&curve.label, colour(curve), curve.dashes, path)?;
    }
    for curve in curves {
        let (points, colour) = (&curve.points, colour(curve));
        chart.draw_series(visible(points).iter().map(|&(db, Rate { estimate, low, high })| {
            ErrorBar::new_vertical(db, low, estimate, high, colour.filled(), 6)
        }))?;
    }
    let mut legend = chart.configure_series_labels();
    legend
        .position(SeriesLabelPosition::LowerLeft)
        .label_font(("sans-serif", 16))
        .background_style(WHITE)
        .border_style(BLACK.mix(0.3))
        .draw()?;
    Ok(())
}
