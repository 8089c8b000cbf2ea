//! Puts the page together. All text from the model enters it as JSON, and nowhere else.

use std::io::{self, BufWriter, Write};

use serde::Serialize;
use serde_json::ser::{Formatter, Serializer};

use super::outline::Outline;
use super::recording::Recording;

const HEAD: &str = concat!(
    include_str!("page/head.html"),
    "<style>\n",
    include_str!("vendor/uPlot.min.css"),
    include_str!("page/style.css"),
    "</style>\n",
    include_str!("page/body.html"),
    r#"<script id="data" type="application/json">"#,
);

const TAIL: &str = concat!(
    "</script>\n<script>\n/* uPlot\n",
    include_str!("vendor/uPlot.LICENSE"),
    "*/\n",
    include_str!("vendor/uPlot.iife.min.js"),
    "\n</script>\n<script>\n/* dagre and graphlib\n",
    include_str!("vendor/dagre.LICENSE"),
    "*/\n",
    include_str!("vendor/dagre.min.js"),
    "\n</script>\n<script>\n'use strict';\n",
    include_str!("page/dom.js"),
    include_str!("page/run.js"),
    include_str!("page/view.js"),
    include_str!("page/layout.js"),
    include_str!("page/diagram.js"),
    include_str!("page/table.js"),
    include_str!("page/axis.js"),
    include_str!("page/timeline.js"),
    include_str!("page/course.js"),
    include_str!("page/plots.js"),
    include_str!("page/grid.js"),
    include_str!("page/offers.js"),
    include_str!("page/senders.js"),
    include_str!("page/sequence.js"),
    include_str!("page/main.js"),
    "</script>\n</html>\n",
);

#[derive(Serialize)]
struct Data<'a> {
    outline: &'a Outline,
    recording: &'a Recording,
}

pub(super) fn write(
    writer: impl Write,
    outline: &Outline,
    recording: &Recording,
) -> io::Result<()> {
    let mut writer = BufWriter::new(writer);
    writer.write_all(HEAD.as_bytes())?;
    Data { outline, recording }
        .serialize(&mut Serializer::with_formatter(&mut writer, InScript))?;
    writer.write_all(TAIL.as_bytes())?;
    writer.flush()
}

/// JSON without a `<`, so that no string can end the script element or open a comment in it.
struct InScript;

impl Formatter for InScript {
    fn write_string_fragment<W: Write + ?Sized>(
        &mut self,
        out: &mut W,
        text: &str,
    ) -> io::Result<()> {
        out.write_all(text.replace('<', "\\u003c").as_bytes())
    }
}
