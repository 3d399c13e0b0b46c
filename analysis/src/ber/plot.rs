//! Error rates as an SVG picture.

use super::interval::Rate;
use super::limit::normal_approximation;
use super::point::Point;
use super::row::Row;
use crate::Error;
use plotters::coord::Shift;
use plotters::element::DashedPathElement;
use plotters::prelude::*;
use std::collections::BTreeSet;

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

/// Word error rates from elsewhere, to draw beside our own.
pub struct Reference {
    /// What the legend calls them.
    pub label: String,
    /// Each Eb/N0 with its rate.
    pub points: Vec<(f64, f64)>,
    /// Whether they were measured, and so get a mark each. A calculated curve is grey.
    pub is_measured: bool,
}

impl Reference {
    /// Returns the [limit](normal_approximation) for each length and rate among the rows.
    pub fn limits(rows: &[Row]) -> Vec<Self> {
        let sizes = BTreeSet::from_iter(rows.iter().filter_map(|row| row.name.size()));
        let (from, to) = span(rows.iter().map(|row| row.point.ebn0_db));
        let limit = |(n, k)| Self {
            label: format!("({n},{k}) limit, normal approximation"),
            points: sampled(from, to, |db| normal_approximation(n, k, db)),
            is_measured: false,
        };
        sizes.into_iter().map(limit).collect()
    }
}

/// Draws bit error rates beside word error rates, each with its 95% interval. Points with no error
/// have no place on a log axis, and are left out. Of frames, it draws the share that is lost.
pub fn svg(rows: &[Row], references: &[Reference]) -> Result<String, Error> {
    if let Some(bytes) = rows.first().and_then(|row| row.name.payload_bytes) {
        return one_panel(&format!("Share of {bytes}-byte frames lost"), rows, references);
    }
    picture((1100, 520), rows, |root, curves| {
        let (left, right) = root.split_horizontally(550);
        panel(&left, "Bit error rate", curves, Point::bit_error_rate, None)?;
        panel(&right, "Word error rate", curves, Point::word_error_rate, Some(references))
    })
}

/// Draws the word error rates alone.
pub fn word_errors_svg(rows: &[Row], references: &[Reference]) -> Result<String, Error> {
    one_panel("Word error rate", rows, references)
}

fn one_panel(title: &str, rows: &[Row], references: &[Reference]) -> Result<String, Error> {
    picture((800, 520), rows, |root, curves| {
        panel(root, title, curves, Point::word_error_rate, Some(references))
    })
}

type Drawn = Result<(), DrawingAreaErrorKind<std::io::Error>>;

fn picture(
    size: (u32, u32),
    rows: &[Row],
    draw: impl FnOnce(&DrawingArea<SVGBackend, Shift>, &[Curve]) -> Drawn,
) -> Result<String, Error> {
    let curves = Vec::from_iter(rows.chunk_by(|a, b| a.name == b.name).map(Curve::new));
    let mut text = String::new();
    let root = SVGBackend::with_string(&mut text, size).into_drawing_area();
    let drawn = root.fill(&WHITE).and_then(|()| draw(&root, &curves)).and_then(|()| root.present());
    drawn.map_err(|error| Error::Plot(error.to_string()))?;
    drop(root);
    Ok(text)
}

/// Returns the ends of an axis that shows these decibels.
fn span(decibels: impl Iterator<Item = f64>) -> (f64, f64) {
    decibels.fold((f64::MAX, f64::MIN), |(from, to), db| (from.min(db - 0.25), to.max(db + 0.25)))
}

/// Returns enough points of a calculated curve to draw it.
fn sampled(from: f64, to: f64, rate: impl Fn(f64) -> f64) -> Vec<(f64, f64)> {
    let decibels = (0..=100).map(|step| from + (to - from) * f64::from(step) / 100.0);
    decibels.map(|db| (db, rate(db))).collect()
}

const GREY: RGBColor = RGBColor(110, 110, 110);
const LEGEND_WIDTH: i32 = 22;

fn uncoded(ebn0_db: f64) -> f64 {
    libm::erfc(10f64.powf(ebn0_db / 20.0)) / 2.0
}

/// Draws one kind of rates. Without `references` they are those of bits, and uncoded BPSK is drawn.
fn panel(
    area: &DrawingArea<SVGBackend, Shift>,
    title: &str,
    curves: &[Curve],
    rate: fn(&Point) -> Rate,
    references: Option<&[Reference]>,
) -> Drawn {
    let points = || curves.iter().flat_map(|curve| &curve.points);
    let measured = || references.into_iter().flatten().filter(|reference| reference.is_measured);
    let elsewhere = measured().flat_map(|reference| &reference.points).map(|point| point.0);
    let (from, to) = span(points().map(|point| point.ebn0_db).chain(elsewhere));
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
    let above_floor =
        |path: &[(f64, f64)]| path.iter().copied().filter(|at| at.1 >= floor).collect();
    if references.is_none() {
        line("uncoded BPSK", BLACK, None, above_floor(&sampled(from, to, uncoded)))?;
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
    let others = || measured().zip(COLOURS.into_iter().cycle().skip(codes.len()));
    for (reference, colour) in others() {
        line(&reference.label, colour, None, above_floor(&reference.points))?;
    }
    for limit in references.into_iter().flatten().filter(|reference| !reference.is_measured) {
        line(&limit.label, GREY, Some((6, 3)), above_floor(&limit.points))?;
    }
    for (reference, colour) in others() {
        let marks: Vec<_> = above_floor(&reference.points);
        chart.draw_series(marks.into_iter().map(|at| Circle::new(at, 3, colour.filled())))?;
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
