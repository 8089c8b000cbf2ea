//! Writes the finished dump.

use std::collections::btree_map::{BTreeMap, Entry as Slot};
use std::io::{self, BufWriter, Write};
use std::mem;

use vcd::{IdCode, Value, VarType, Writer};

use super::header::declare;
use super::roster::Model;
use super::spool::Entry;
use super::variables::{Variable, Variables};
use super::{Kind, Signals};

pub(super) fn write(writer: impl Write, signals: &mut Signals) -> io::Result<()> {
    let mut out = Writer::new(BufWriter::new(writer));
    let scale = signals.times.scale()?;
    let (factor, unit) = scale.unit();
    let exact_time = IdCode::from(signals.next_id);
    let present = mem::take(&mut signals.present);
    let in_memory = present.values().map(BTreeMap::len).sum();
    let mut variables = Variables::new(&signals.gone.scratch, signals.next_id, in_memory)?;
    let present = present.into_iter().map(|(path, signals)| Model::new(&path, signals));
    out.timescale(factor, unit)?;
    out.add_module("simulation")?;
    out.var_def(VarType::Real, 64, exact_time, "exact_time", None)?;
    declare(&mut out, signals.gone.sorted_with(present), &mut variables)?;
    out.upscope()?;
    out.enddefinitions()?;

    let (mut latest, mut in_use) = (None, BTreeMap::new());
    signals.spool.replay(|entry| match entry {
        Entry::Time(time) => {
            let ticks = scale.ticks(time);
            if latest.replace(ticks) != Some(ticks) {
                out.timestamp(ticks)?;
            }
            out.change_real(exact_time, time)
        }
        Entry::Change { id, text } => {
            let variable = match in_use.entry(id) {
                Slot::Occupied(known) => *known.get(),
                Slot::Vacant(new) => *new.insert(variables.of(id)?),
            };
            change(&mut out, variable, text)
        }
        Entry::End { id } => {
            in_use.remove(&id);
            Ok(())
        }
    })?;
    out.flush()
}

fn change(out: &mut Writer<impl Write>, variable: Variable, text: &str) -> io::Result<()> {
    let id = IdCode::from(variable.id);
    match variable.kind {
        Kind::Bit => out.change_scalar(id, text.parse::<bool>().map_or(Value::X, Value::from)),
        Kind::Integer => match text.parse::<i64>() {
            Ok(value) => {
                let width = (i64::BITS - value.leading_zeros()).max(1);
                out.change_vector(id, (0..width).rev().map(|bit| (value >> bit & 1 == 1).into()))
            }
            Err(_) => out.change_vector(id, [Value::X]),
        },
        Kind::Real => out.change_real(id, text.parse().unwrap_or(f64::NAN)),
        // Some readers refuse an empty string.
        Kind::Text if text.is_empty() => out.change_string(id, "-"),
        Kind::Text => out.change_string(id, &escape(text)),
    }
}

/// A value ends at the first white space, so that is escaped. Once wellen meets an escape, it takes
/// every byte of the value for Latin-1. So a value is either all ASCII, or has no escape.
fn escape(text: &str) -> String {
    if text.chars().any(|c| c > '\u{ff}') {
        return text.chars().map(lookalike).collect();
    }
    let mut escaped = String::with_capacity(text.len());
    for c in text.chars() {
        if c.is_ascii_graphic() && c != '\\' {
            escaped.push(c);
        } else {
            escaped += &format!("\\x{:02x}", u32::from(c));
        }
    }
    escaped
}

/// A character that looks like `c`, and needs no escape.
fn lookalike(c: char) -> char {
    match c {
        ' ' => '\u{a0}',
        '\\' => '⧵',
        // Unicode has a picture of each, such as ␊.
        '\0'..' ' => char::from_u32(u32::from('␀') + u32::from(c)).unwrap_or(c),
        _ if c.is_control() => char::REPLACEMENT_CHARACTER,
        _ => c,
    }
}
