//! Writes the finished dump.

use std::collections::HashSet;
use std::io::{self, BufWriter, Write};

use vcd::{IdCode, Value, VarType, Writer};

use super::spool::Entry;
use super::{Kind, Signals, Source};

pub(super) fn write(writer: impl Write, signals: &mut Signals) -> io::Result<()> {
    let mut out = Writer::new(BufWriter::new(writer));
    let scale = signals.times.scale()?;
    let (factor, unit) = scale.unit();
    let exact_time = code(signals.list.len());
    out.timescale(factor, unit)?;
    out.add_module("simulation")?;
    out.var_def(VarType::Real, 64, exact_time, "exact_time", None)?;
    declare(&mut out, signals)?;
    out.upscope()?;
    out.enddefinitions()?;

    let mut latest = None;
    signals.spool.replay(|entry| match entry {
        Entry::Time(time) => {
            let ticks = scale.ticks(time);
            if latest.replace(ticks) != Some(ticks) {
                out.timestamp(ticks)?;
            }
            out.change_real(exact_time, time)
        }
        Entry::Change { id, text } => {
            change(&mut out, code(id), signals.list[id].kind.unwrap_or(Kind::Text), text)
        }
    })?;
    out.flush()
}

fn code(id: usize) -> IdCode {
    IdCode::from(id as u64)
}

/// An open scope, and the names taken in it.
#[derive(Default)]
struct Scope<'a> {
    member: &'a str,
    taken: HashSet<String>,
}

impl Scope<'_> {
    /// A name that the format allows, and that nothing else in this scope has.
    fn claim(&mut self, wanted: &str, also_allowed: &[char]) -> String {
        let is_allowed = |c: char| c.is_alphanumeric() || also_allowed.contains(&c);
        let mut name = wanted.replace(|c| !is_allowed(c), "_");
        while name.is_empty() || !self.taken.insert(name.clone()) {
            name.push('_');
        }
        name
    }
}

fn declare(out: &mut Writer<impl Write>, signals: &Signals) -> io::Result<()> {
    let mut models: Vec<(Vec<&str>, _)> =
        signals.models.iter().map(|(path, sources)| (path.split('.').collect(), sources)).collect();
    models.sort_by(|a, b| a.0.cmp(&b.0));
    let mut open = vec![Scope { member: "", taken: ["exact_time".into()].into() }];
    for (members, sources) in models {
        let shared = open[1..].iter().zip(&members).take_while(|(a, b)| a.member == **b).count();
        open.drain(shared + 1..).try_for_each(|_| out.upscope())?;
        for (depth, &member) in members.iter().enumerate().skip(shared) {
            out.add_module(&open[depth].claim(member, &['[', ']']))?;
            open.push(Scope { member, ..Scope::default() });
        }
        for (source, &id) in sources {
            let name = open[members.len()].claim(source.name().trim_end_matches('_'), &[]);
            let (var_type, width) = match signals.list[id].kind.unwrap_or(Kind::Text) {
                Kind::Bit => (VarType::Wire, 1),
                Kind::Integer => (VarType::Integer, 64),
                Kind::Real => (VarType::Real, 64),
                Kind::Text => (VarType::String, 1),
            };
            out.var_def(var_type, width, code(id), &name, None)?;
        }
    }
    open.drain(1..).try_for_each(|_| out.upscope())
}

impl Source {
    fn name(&self) -> String {
        match self {
            Self::Phase => "phase".into(),
            Self::State { field } => format!("state_{field}"),
            Self::Port { side, port, field } => format!("{side}_{port}_{field}"),
            Self::Count { side, port } => format!("count_{side}_{port}"),
        }
    }
}

fn change(out: &mut Writer<impl Write>, id: IdCode, kind: Kind, text: &str) -> io::Result<()> {
    match kind {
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

/// A value ends at the first white space, so that is escaped, the way GTKWave reads it.
fn escape(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for c in text.chars() {
        if c.is_whitespace() || c.is_control() || c == '\\' {
            escaped.extend(c.encode_utf8(&mut [0; 4]).bytes().map(|byte| format!("\\x{byte:02x}")));
        } else {
            escaped.push(c);
        }
    }
    escaped
}
