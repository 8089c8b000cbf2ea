//! Results as one HTML page, which has no script and loads nothing.

use std::fmt::{self, Display};
use std::io::{self, BufWriter, Write};

use super::Results;
use super::chart::{Chart, Layout};

const HEAD: &str = concat!(
    "<!doctype html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n",
    "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n",
    "<meta http-equiv=\"Content-Security-Policy\" ",
    "content=\"default-src 'none'; style-src 'unsafe-inline'\">\n",
    "<title>Experiment report</title>\n<style>\n",
    include_str!("page.css"),
    "</style>\n",
);

const FAILURES_SHOWN: usize = 20;

impl Results {
    /// Writes an HTML page with a chart and a table for each measure: its mean and interval at each
    /// point. It lists the failures too.
    ///
    /// The [parameter](super::Experiment::parameter) with the most values runs along the charts,
    /// and each combination of the others has a line.
    ///
    /// # Errors
    ///
    /// If `writer` fails.
    pub fn write_report(&self, writer: impl Write) -> io::Result<()> {
        let (mut page, design) = (BufWriter::new(writer), &self.design);
        write!(page, "{HEAD}<header><h1>Experiment</h1><dl>")?;
        let figures = [
            ("points", Some(design.points.to_string())),
            ("replications", Some(design.replications.to_string())),
            ("seed", Some(design.seed.to_string())),
            ("warm-up", Some(design.warm_up.to_string())),
            ("duration", design.duration.map(|duration| duration.to_string())),
            ("intervals", Some(format!("{}%", Rounded(100.0 * design.confidence)))),
        ];
        for (name, value) in figures.iter().filter_map(|(name, it)| Some((name, it.as_ref()?))) {
            write!(page, "<div><dt>{name}<dd>{value}</div>")?;
        }
        writeln!(page, "</dl></header>")?;
        self.write_failures(&mut page)?;
        let layout = Layout::of(design);
        for measure in self.measures() {
            self.write_measure(&mut page, &layout, measure)?;
        }
        if self.measures().is_empty() {
            writeln!(page, "<p class=notice>No replication has recorded a measure.</p>")?;
        }
        writeln!(page, "</html>")?;
        page.flush()
    }

    fn write_failures(&self, page: &mut impl Write) -> io::Result<()> {
        let (failed, all) = (self.failures().len(), self.design.jobs());
        if failed == 0 {
            return Ok(());
        }
        write!(page, "<div class=notice>{failed} of {all} replications failed. ")?;
        write!(page, "The estimates leave them out, which may bias them.<ul>")?;
        for failure in self.failures().iter().take(FAILURES_SHOWN) {
            write!(page, "<li>{}", Text(&failure.to_string()))?;
        }
        if failed > FAILURES_SHOWN {
            write!(page, "<li>and {} more", failed - FAILURES_SHOWN)?;
        }
        writeln!(page, "</ul></div>")
    }

    fn write_measure(&self, page: &mut impl Write, layout: &Layout, name: &str) -> io::Result<()> {
        let points = 0..self.design.points;
        let estimates: Vec<_> = points.map(|point| self.estimate(point, name)).collect();
        let chart = Chart { layout, estimates: &estimates };
        write!(
            page,
            "<section><h2>{}</h2>{chart}<div class=table><table><tr><th>point",
            Text(name)
        )?;
        for parameter in &self.design.parameters {
            write!(page, "<th>{}", Text(&parameter.name))?;
        }
        write!(page, "<th>count<th>mean<th>low<th>high")?;
        for (point, estimate) in estimates.iter().enumerate() {
            write!(page, "\n<tr><td>{point}")?;
            for parameter in &self.design.parameters {
                write!(page, "<td>{}", Text(&parameter.values[point]))?;
            }
            write!(page, "<td>{}", estimate.map_or(0, |it| it.count))?;
            for figure in estimate.map_or([f64::NAN; 3], |it| [it.mean, it.low(), it.high()]) {
                write!(page, "<td>{}", Rounded(figure))?;
            }
        }
        writeln!(page, "</table></div></section>")
    }
}

/// Users' text, between tags.
pub(super) struct Text<'a>(pub(super) &'a str);

impl Display for Text<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.replace('&', "&amp;").replace('<', "&lt;"))
    }
}

/// A number to six digits, or to the precision of the format.
pub(super) struct Rounded(pub(super) f64);

impl Display for Rounded {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let decimals = f.precision().unwrap_or(6) - 1;
        match format!("{:.decimals$e}", self.0).parse::<f64>() {
            Ok(0.0) => f.write_str("0"),
            Ok(short) if (1e-4..1e9).contains(&short.abs()) => write!(f, "{short}"),
            Ok(short) if short.is_finite() => write!(f, "{short:e}"),
            _ => f.write_str("–"),
        }
    }
}
