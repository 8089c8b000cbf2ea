//! Checks at compile time what a macro cannot see: the ports that other models declare.
//!
//! A function here gives the text of the error, if there is one. The caller panics with it, so
//! that rustc points at the user's line.

use super::text::{Text, contains};

/// The ports of one direction.
#[derive(Clone, Copy, Debug)]
pub struct PortNames {
    pub all: &'static [&'static str],
    pub optional: &'static [&'static str],
}

/// `None` for a port struct that is written by hand.
pub type Declared = Option<PortNames>;

const fn has(ports: Declared, name: &str) -> bool {
    matches!(ports, Some(ports) if contains(ports.all, name))
}

const fn list(text: &mut Text, ports: Declared) {
    let Some(PortNames { all: mut names, .. }) = ports else { return };
    while let [name, rest @ ..] = names {
        text.item(", ", &["`", name, "`"]);
        names = rest;
    }
}

/// One use of a port, which needs it to be among `wanted`.
#[derive(Debug)]
pub struct PortUse {
    pub owner: &'static str,
    pub port: &'static str,
    /// `input` or `output`.
    pub direction: &'static str,
    pub wanted: Declared,
    pub opposite: Declared,
    /// The error for a port that is among `opposite` only.
    pub reversed: &'static str,
}

impl PortUse {
    pub const fn fault(&self) -> Option<Text> {
        let Self { owner, port, direction, wanted, opposite, reversed } = *self;
        let Some(names) = wanted else { return None };
        if has(wanted, port) {
            return None;
        }
        if has(opposite, port) {
            return Some(Text::of(&[reversed]));
        }
        let mut text = Text::of(&["`", owner, "` has no ", direction, " port `", port, "`; "]);
        match names.all {
            [] => text.push(&["it has no ", direction, "s at all"]),
            [_] => text.push(&["its only ", direction, " is "]),
            _ => text.push(&["its ", direction, "s are "]),
        }
        list(&mut text, wanted);
        Some(text)
    }
}

/// The ports of a component or of `self`, and what a coupled model says of them.
#[derive(Debug)]
pub struct Usage {
    pub owner: &'static str,
    pub inputs: Declared,
    pub outputs: Declared,
    pub coupled_inputs: &'static [&'static str],
    pub coupled_outputs: &'static [&'static str],
    pub unused: &'static [&'static str],
}

impl Usage {
    /// What is wrong with listing `port` in `unused`. An input and an output may share its name.
    pub const fn fault_of_unused(&self, port: &str) -> Option<Text> {
        let Self { owner, inputs, outputs, .. } = *self;
        let (is_input, is_output) = (has(inputs, port), has(outputs, port));
        if is_input && !contains(self.coupled_inputs, port)
            || is_output && !contains(self.coupled_outputs, port)
            || inputs.is_none()
            || outputs.is_none()
        {
            return None;
        }
        if is_input || is_output {
            let mend = "` has a coupling, so it is not unused; remove it here, or the coupling";
            return Some(Text::of(&["`", owner, ".", port, mend]));
        }
        let mut text = Text::of(&["`", owner, "` has no port `", port, "`; it has "]);
        list(&mut text, inputs);
        list(&mut text, outputs);
        if text.items() == 0 {
            text.push(&["none at all"]);
        }
        Some(text)
    }

    /// The ports that a `#[complete]` model forgets.
    ///
    /// If a component's type is generic, this runs only once the model is built, which is later
    /// than the snapshot tests look:
    ///
    /// ```compile_fail,E0080
    /// use devs_runtime::prelude::*;
    ///
    /// #[atomic(inputs(item: T))]
    /// struct Store<T: Clone>(T);
    /// impl<T: Clone> Atomic for Store<T> {}
    ///
    /// coupled! {
    ///     #[complete]
    ///     struct Depot<T: Clone>(item: T) { components { store: Store<T> = Store(item) } }
    /// }
    ///
    /// let _ = Depot::new(1);
    /// ```
    pub const fn forgotten(model: &str, mut owners: &[Self]) -> Option<Text> {
        let mut text = Text::of(&["`", model, "` is `#[complete]`, but no coupling names "]);
        let mut mend = Text::of(&["\ncouple each port, or leave it out on purpose: `unused { "]);
        while let [usage, rest @ ..] = owners {
            usage.note(true, &mut text, &mut mend);
            usage.note(false, &mut text, &mut mend);
            owners = rest;
        }
        if text.items() == 0 {
            return None;
        }
        let optional = " }`\na port that no model needs to couple can be declared `#[optional]`";
        text.push(&[mend.as_str(), optional]);
        Some(text)
    }

    const fn forgets(&self, ports: Declared, coupled: &[&str], port: &str) -> bool {
        let Some(PortNames { all, optional }) = ports else { return false };
        contains(all, port)
            && !contains(coupled, port)
            && !contains(optional, port)
            && !contains(self.unused, port)
    }

    const fn note(&self, is_input: bool, text: &mut Text, mend: &mut Text) {
        let (ports, coupled, noun) = match is_input {
            true => (self.inputs, self.coupled_inputs, "the input `"),
            false => (self.outputs, self.coupled_outputs, "the output `"),
        };
        let Some(PortNames { all: mut names, .. }) = ports else { return };
        while let [port, rest @ ..] = names {
            if self.forgets(ports, coupled, port) {
                text.item(", ", &[noun, self.owner, ".", port, "`"]);
                if is_input || !self.forgets(self.inputs, self.coupled_inputs, port) {
                    mend.item(", ", &[self.owner, ".", port]);
                }
            }
            names = rest;
        }
    }
}
