//! The means and intervals of one measure over a sweep, as SVG.

use std::fmt;

use super::Estimate;
use super::design::{Design, Parameter};
use super::page::{Rounded, Text};

const LEFT: f64 = 76.0;
const RIGHT: f64 = 624.0;
const TOP: f64 = 12.0;
const BOTTOM: f64 = 256.0;
/// As many as `page.css` has.
const COLOURS: usize = 8;
const MOST_LABELS: usize = 10;

/// Where the points of a sweep stand in every chart.
pub(super) struct Layout {
    axis: String,
    /// Values that are numbers are placed by size and joined by lines; others stand side by side.
    is_numeric: bool,
    /// The x of each point.
    places: Vec<f64>,
    labels: Vec<(f64, String)>,
    lines: Vec<Line>,
}

/// The points that differ only along the axis, from left to right.
struct Line {
    name: String,
    points: Vec<usize>,
}

impl Layout {
    pub(super) fn of(design: &Design) -> Self {
        let values = (0..design.points).map(|point| point.to_string()).collect();
        let index = Parameter { name: "point".into(), values };
        let varying = design.parameters.iter().filter(|it| distinct(&it.values).len() > 1);
        let widest = varying.clone().rev().max_by_key(|it| distinct(&it.values).len());
        let axis = widest.unwrap_or(&index);
        // One that follows from the axis would give each point a line of its own.
        let others = varying.filter(|other| {
            let pairs: Vec<_> = axis.values.iter().zip(&other.values).collect();
            distinct(&pairs).len() > distinct(&axis.values).len()
        });
        let others: Vec<_> = others.collect();
        let name_of = |point: usize| {
            let parts = others.iter().map(|it| format!("{} {}", it.name, it.values[point]));
            parts.collect::<Vec<_>>().join(", ")
        };
        let names: Vec<_> = (0..design.points).map(name_of).collect();
        let number = |text: &String| text.parse().ok().filter(|it: &f64| it.is_finite());
        let numbers: Option<Vec<f64>> =
            widest.and_then(|it| it.values.iter().map(number).collect());
        let (places, labels) = match &numbers {
            Some(numbers) => {
                let scale = Scale::over(numbers.iter().copied(), LEFT, RIGHT);
                (numbers.iter().map(|&it| scale.place(it)).collect(), scale.labels())
            }
            None => side_by_side(&axis.values, &names),
        };
        let line = |name: &String| {
            let mut points: Vec<_> = (0..design.points).filter(|&it| names[it] == *name).collect();
            points.sort_by(|&a, &b| f64::total_cmp(&places[a], &places[b]));
            Line { name: name.clone(), points }
        };
        let lines = distinct(&names).into_iter().map(line).collect();
        Self { axis: axis.name.clone(), is_numeric: numbers.is_some(), places, labels, lines }
    }
}

/// In the order of their first use.
fn distinct<T: Ord>(items: &[T]) -> Vec<&T> {
    let mut seen = std::collections::BTreeSet::new();
    items.iter().filter(|&item| seen.insert(item)).collect()
}

/// The places of points by their `values`, a little apart for each of their `lines`, and labels.
fn side_by_side(values: &[String], lines: &[String]) -> (Vec<f64>, Vec<(f64, String)>) {
    let (kinds, names) = (distinct(values), distinct(lines));
    let width = (RIGHT - LEFT) / kinds.len() as f64;
    let middle =
        |list: &[&String], item| list.iter().take_while(|&&it| it != item).count() as f64 + 0.5;
    let places = values.iter().zip(lines).map(|(value, line)| {
        let shift = (middle(&names, line) / names.len() as f64 - 0.5) / 3.0;
        LEFT + width * (middle(&kinds, value) + shift)
    });
    let labelled = kinds.iter().step_by(kinds.len().div_ceil(MOST_LABELS));
    (
        places.collect(),
        labelled.map(|&it| (LEFT + width * middle(&kinds, it), it.clone())).collect(),
    )
}

/// Maps numbers, with a margin around them, to a stretch of the chart.
struct Scale {
    least: f64,
    span: f64,
    from: f64,
    to: f64,
}

impl Scale {
    fn over(numbers: impl Iterator<Item = f64> + Clone, from: f64, to: f64) -> Self {
        let numbers = numbers.filter(|number| number.is_finite());
        let [least, most] =
            [f64::min, f64::max].map(|it| numbers.clone().reduce(it).unwrap_or(0.0));
        let is_flat = most - least <= 1e-9 * most.abs();
        let margin = if is_flat {
            if most == 0.0 { 1.0 } else { most.abs() / 2.0 }
        } else {
            (most - least) / 16.0
        };
        Self { least: least - margin, span: most - least + 2.0 * margin, from, to }
    }

    fn place(&self, number: f64) -> f64 {
        self.from + (self.to - self.from) * (number - self.least) / self.span
    }

    /// Round numbers, with their places.
    fn labels(&self) -> Vec<(f64, String)> {
        let power = 10.0_f64.powf((self.span / 8.0).log10().floor());
        let steps = [1.0, 2.0, 5.0].map(|factor| factor * power);
        let step = steps.into_iter().find(|step| step * 8.0 >= self.span).unwrap_or(10.0 * power);
        let ticks = (0..9).map(|tick| ((self.least / step).ceil() + f64::from(tick)) * step);
        let within = ticks.filter(|tick| *tick <= self.least + self.span);
        within.map(|tick| (self.place(tick), format!("{:.12}", Rounded(tick)))).collect()
    }
}

pub(super) struct Chart<'a> {
    pub(super) layout: &'a Layout,
    /// By point.
    pub(super) estimates: &'a [Option<Estimate>],
}

impl fmt::Display for Chart<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Layout { axis, labels, lines, .. } = self.layout;
        let figures = self.estimates.iter().flatten().flat_map(|it| [it.mean, it.low(), it.high()]);
        let scale = Scale::over(figures, BOTTOM, TOP);
        write!(f, r#"<figure><svg viewBox="0 0 640 300" role="img">"#)?;
        for (y, label) in scale.labels() {
            write!(f, r#"<path class="rule" d="M{LEFT},{y:.1}H{RIGHT}"/>"#)?;
            write!(f, r#"<text class="y" x="{}" y="{:.1}">{label}</text>"#, LEFT - 8.0, y + 4.0)?;
        }
        for (x, label) in labels {
            write!(f, r#"<path class="rule" d="M{x:.1},{TOP}V{BOTTOM}"/>"#)?;
            write!(f, r#"<text x="{x:.1}" y="{}">{}</text>"#, BOTTOM + 17.0, Text(label))?;
        }
        write!(
            f,
            r#"<text class="axis" x="{}" y="295">{}</text>"#,
            LEFT.midpoint(RIGHT),
            Text(axis)
        )?;
        for (number, line) in lines.iter().enumerate() {
            write!(f, r#"<g class="c{}">"#, number % COLOURS)?;
            self.draw(f, line, &scale)?;
            write!(f, "</g>")?;
        }
        write!(f, "</svg><figcaption>")?;
        for (number, line) in lines.iter().enumerate().filter(|(_, line)| !line.name.is_empty()) {
            write!(
                f,
                r#"<span><i class="c{}">●</i> {}</span>"#,
                number % COLOURS,
                Text(&line.name)
            )?;
        }
        write!(f, "</figcaption></figure>")
    }
}

impl Chart<'_> {
    fn draw(&self, f: &mut fmt::Formatter<'_>, line: &Line, scale: &Scale) -> fmt::Result {
        let mut before = None;
        for &point in &line.points {
            let Some(it) = self.estimates[point] else {
                before = None;
                continue;
            };
            let x = self.layout.places[point];
            let [y, low, high] = [it.mean, it.low(), it.high()].map(|figure| scale.place(figure));
            if let Some((left, height)) = before.replace((x, y)).filter(|_| self.layout.is_numeric)
            {
                write!(f, r#"<path class="join" d="M{left:.1},{height:.1}L{x:.1},{y:.1}"/>"#)?;
            }
            if it.half_width.is_finite() {
                write!(
                    f,
                    r#"<path class="interval" d="M{x:.1},{low:.1}m-4,0h8m-4,0V{high:.1}m-4,0h8"/>"#
                )?;
            }
            let (mean, half_width) = (Rounded(it.mean), Rounded(it.half_width));
            write!(f, r#"<circle cx="{x:.1}" cy="{y:.1}" r="3">"#)?;
            write!(f, "<title>point {point}: {mean} ± {half_width}</title></circle>")?;
        }
        Ok(())
    }
}
