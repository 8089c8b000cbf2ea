//! Turns what the reader types into a message.

use serde::de::DeserializeOwned;
use serde_json::Value;

use crate::{Bag, PortVisitor, VisitPorts};

/// Sends the value that a text stands for on the named port, or says why not and sends nothing.
pub(super) type Filler<I> = fn(&mut I, &str, &str) -> Result<(), String>;

/// Inputs whose messages can all be read from JSON.
#[diagnostic::on_unimplemented(
    message = "the viewer cannot read values for the ports of `{Self}`",
    note = "the message of every input of the root needs `#[derive(serde::Deserialize)]`"
)]
pub trait FromJson: for<'t> VisitPorts<Parser<'t>> {}

impl<P: for<'t> VisitPorts<Parser<'t>>> FromJson for P {}

pub struct Parser<'t> {
    port: &'t str,
    text: &'t str,
    outcome: Result<(), String>,
}

impl<T: DeserializeOwned> PortVisitor<T> for Parser<'_> {
    fn port_mut(&mut self, name: &str, bag: &mut Bag<T>) {
        if name == self.port {
            self.outcome = parse(self.text.trim())
                .map(|value| bag.send(value))
                .map_err(|error| error.to_string());
        }
    }
}

pub(super) fn fill(input: &mut impl FromJson, port: &str, text: &str) -> Result<(), String> {
    let mut parser = Parser { port, text, outcome: Err("there is no such port".into()) };
    input.visit_mut(&mut parser);
    parser.outcome
}

/// JSON, but a bare signal needs no `null`, and a text or a variant needs no quotes.
fn parse<T: DeserializeOwned>(text: &str) -> serde_json::Result<T> {
    serde_json::from_str(text).or_else(|error| match text.chars().next() {
        None => serde_json::from_value(Value::Null),
        Some('"' | '[' | '{') => Err(error),
        Some(_) if serde_json::from_str::<Value>(text).is_ok() => Err(error),
        Some(_) => serde_json::from_value(text.into()),
    })
}
