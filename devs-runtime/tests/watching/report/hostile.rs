//! Markup in every place that a model's text can reach.

use std::fmt;

use devs_runtime::{Atomic, Bag, Context, Model, Phase, PortVisitor, VisitPorts};
use serde_json::json;

use crate::Page;

const PORT: &str = "<img src=x onerror=alert(1)>";
const PHASE: &str = "</script><script>alert(2)</script>";
const VALUE: &str =
    "<!--<script>\"'&amp;\u{2028}\u{202e}\0${alert(3)}</SCRIPT ><svg onload=alert(4)>";

#[derive(Clone)]
struct Raw(String);

impl fmt::Debug for Raw {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Named(&'static str);

impl Phase for Named {
    const ALL: &'static [Self] = &[Self("__proto__"), Self(PHASE)];

    fn name(self) -> &'static str {
        self.0
    }
}

#[derive(Default)]
struct Output(Bag<Raw>);

impl<V: PortVisitor<Raw>> VisitPorts<V> for Output {
    fn visit(&self, visitor: &mut V) {
        visitor.port(PORT, &self.0);
    }

    fn visit_mut(&mut self, visitor: &mut V) {
        visitor.port_mut(PORT, &mut self.0);
    }
}

impl Model for Raw {
    type Input = ();
    type Output = Output;
    type Phase = Named;
}

impl Atomic for Raw {
    fn init(&mut self, cx: &mut Context<Self>) {
        cx.hold_in(Named(PHASE), 1.0);
    }

    fn lambda(&self, _: &Context<Self>, output: &mut Output) {
        let texts = [VALUE, &"é".repeat(5_000), "NaN", "-inf", "1e308", "-1e308"];
        output.0.extend(texts.map(|text| Raw(text.into())));
    }
}

#[test]
fn names_and_values_stay_text() {
    let page = Page::of("hostile", Raw(VALUE.into()), 2.0);
    for text in [PORT, PHASE, VALUE] {
        assert!(page.list("/recording/texts").contains(&json!(text)), "{text}");
    }
    for markup in ["<img", "<!--", "<svg", "<script>alert"] {
        assert!(!page.html.contains(markup), "{markup}");
    }
    assert!(page.list("/recording/texts").contains(&json!("é".repeat(400) + "…")));
    assert_eq!(page.get("/recording/leftOut/shortened"), 1);
}
