//! Finds the variable for a port or a start value, and checks that it fits.

use std::collections::HashMap;

use super::description::{Causality, Description, Dimension, Kind, Variable};
use super::value::{Data, Element, Shape, Type};
use crate::composing::suggest::hint;

#[derive(Clone, Copy)]
pub(super) enum Role {
    Input,
    Output,
    Start,
}

impl Role {
    fn admits(self, variable: &Variable) -> bool {
        use Causality::{CalculatedParameter, Independent, Input, Local, Output, Parameter};
        match self {
            Self::Input => {
                variable.causality == Input || (variable.causality == Parameter && variable.tunable)
            }
            Self::Output => {
                matches!(variable.causality, Output | Local | CalculatedParameter | Independent)
            }
            Self::Start => variable.takes_start_value,
        }
    }

    fn rule(self) -> &'static str {
        match self {
            Self::Input => "only an input or a tunable parameter can be set during a run",
            Self::Output => "only what the FMU computes can be sent",
            Self::Start => "it takes no start value",
        }
    }
}

/// A variable that is in use.
#[derive(Clone)]
pub(super) struct Binding {
    pub(super) name: String,
    pub(super) reference: u32,
    pub(super) causality: Causality,
    pub(super) element: Element,
    /// The number of elements. A `Binary` has any number.
    pub(super) length: Option<usize>,
}

impl Binding {
    /// In FMI 2, each type numbers its variables apart.
    pub(super) fn is_same_variable(&self, other: &Self) -> bool {
        (self.reference, self.element) == (other.reference, other.element)
    }

    /// Checks what the type of `data` does not tell.
    pub(super) fn check(&self, data: &Data) -> Result<(), String> {
        let name = &self.name;
        match (self.length, data) {
            (Some(length), _) if length != data.len() => {
                Err(format!("`{name}` has {length} elements, but was given {}", data.len()))
            }
            (_, Data::String(texts)) if texts.iter().any(|text| text.contains('\0')) => {
                Err(format!("a text for `{name}` cannot hold the character NUL"))
            }
            _ => Ok(()),
        }
    }
}

pub(super) struct Binder<'d> {
    variables: &'d [Variable],
    /// The start values that size arrays, by the reference of their variable.
    sizes: HashMap<u32, usize>,
}

impl<'d> Binder<'d> {
    pub(super) fn new(description: &'d Description) -> Self {
        Self { variables: &description.variables, sizes: HashMap::new() }
    }

    /// Takes note of a start value, in case it is the size of an array.
    pub(super) fn note_start(&mut self, name: &str, data: &Data) {
        if let (Some(variable), Data::UInt64(values)) = (self.find(name), data)
            && let [size] = values[..]
        {
            self.sizes.insert(variable.reference, size.try_into().unwrap_or(usize::MAX));
        }
    }

    pub(super) fn bind(&self, role: Role, name: &str, given: Type) -> Result<Binding, String> {
        let nearest = || {
            let admitted = self.variables.iter().filter(|variable| role.admits(variable));
            hint(name, admitted.map(|variable| variable.name.as_str()))
        };
        let Some(variable) = self.find(name) else {
            return Err(format!("there is no variable `{name}`; {}", nearest()));
        };
        if !role.admits(variable) {
            let (what, rule) = (describe(variable), role.rule());
            return Err(format!("`{name}` is {what}, and {rule}; {}", nearest()));
        }
        let (element, shape, length) = match (variable.kind, variable.dimensions.is_empty()) {
            (Kind::Of(element), true) => (element, Shape::Scalar, Some(1)),
            (Kind::Of(element), false) => {
                let length = self.length(variable)?;
                (element, Shape::Array(length), Some(length))
            }
            (Kind::Binary, true) => (Element::UInt8, Shape::Vec, None),
            (Kind::Binary, false) => {
                return Err(format!("`{name}` is an array of binaries, which is not supported"));
            }
            (Kind::Clock, _) => return Err(format!("`{name}` is a clock, which is not supported")),
        };
        let (exact, vec) = (Type { element, shape }, Type { element, shape: Shape::Vec });
        let is_array = matches!(shape, Shape::Array(_));
        if given != exact && !(is_array && given == vec) {
            let or_vec = if is_array { format!(" or `{vec}`") } else { String::new() };
            return Err(format!("`{name}` needs the type `{exact}`{or_vec}, not `{given}`"));
        }
        let Variable { reference, causality, .. } = *variable;
        Ok(Binding { name: name.into(), reference, causality, element, length })
    }

    fn find(&self, name: &str) -> Option<&'d Variable> {
        self.variables.iter().find(|variable| variable.name == name)
    }

    fn length(&self, array: &Variable) -> Result<usize, String> {
        let name = &array.name;
        array.dimensions.iter().try_fold(1_usize, |length, dimension| {
            let size = match *dimension {
                Dimension::Fixed(size) => Some(size),
                Dimension::Variable(reference) => self.size_in(reference),
            };
            let size = size.ok_or_else(|| format!("the size of `{name}` is not given"))?;
            // Far more would end the process for lack of memory, without a word of the cause.
            let length = length.checked_mul(size).filter(|&length| u32::try_from(length).is_ok());
            length.ok_or_else(|| format!("`{name}` would have more than {} elements", u32::MAX))
        })
    }

    fn size_in(&self, reference: u32) -> Option<usize> {
        let default = || self.variables.iter().find(|other| other.reference == reference)?.size;
        self.sizes.get(&reference).copied().or_else(default)
    }
}

fn describe(variable: &Variable) -> &'static str {
    match variable.causality {
        Causality::Input => "an input",
        Causality::Output => "an output",
        Causality::Parameter if variable.tunable => "a tunable parameter",
        Causality::Parameter => "a fixed parameter",
        Causality::StructuralParameter => "a structural parameter",
        Causality::CalculatedParameter => "a calculated parameter",
        Causality::Local => "a local variable",
        Causality::Independent => "the independent variable",
    }
}
