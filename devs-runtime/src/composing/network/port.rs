use std::any::{TypeId, type_name};
use std::fmt;
use std::rc::Rc;

use super::by_name::{ByName, Named};
use super::error::{NetworkError, NetworkErrorKind as Kind, check_name};
use super::links::EXECUTIVE;
use super::named::NamedBag;
use crate::Bag;
use crate::composing::suggest::hint;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Side {
    Input,
    Output,
}

impl Side {
    pub(super) fn other(self) -> Self {
        match self {
            Self::Input => Self::Output,
            Self::Output => Self::Input,
        }
    }
}

impl fmt::Display for Side {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Input => "input",
            Self::Output => "output",
        })
    }
}

#[derive(Clone, Copy)]
pub struct MessageType {
    pub(super) id: TypeId,
    pub(super) name: &'static str,
    /// Only named ports have to make their bags.
    pub(super) new_bag: Option<fn() -> Box<dyn NamedBag>>,
}

impl MessageType {
    pub(super) fn of<T: 'static>() -> Self {
        Self { id: TypeId::of::<T>(), name: type_name::<T>(), new_bag: None }
    }

    pub(crate) fn of_named<T: Clone + fmt::Debug + 'static>() -> Self {
        Self { new_bag: Some(|| Box::new(Bag::<T>::default())), ..Self::of::<T>() }
    }
}

pub struct Port {
    pub(super) name: Box<str>,
    pub(super) message: MessageType,
}

impl Port {
    pub(super) fn new(name: &str, message: MessageType) -> Rc<Self> {
        Rc::new(Self { name: name.into(), message })
    }
}

/// A network's own inputs, or its outputs.
pub(super) struct Boundary {
    pub(super) side: Side,
    ports: ByName<Listed>,
    added: u64,
    /// The ports are the fields of a struct, so none can be added or removed.
    pub(super) is_fixed: bool,
}

struct Listed {
    serial: u64,
    port: Rc<Port>,
}

impl Named for Listed {
    fn name(&self) -> &str {
        &self.port.name
    }
}

impl Boundary {
    pub(super) fn new(side: Side, ports: Vec<Rc<Port>>, is_fixed: bool) -> Self {
        let mut boundary = Self { side, ports: ByName::default(), added: 0, is_fixed };
        ports.into_iter().for_each(|port| boundary.list(port));
        boundary
    }

    fn list(&mut self, port: Rc<Port>) {
        self.ports.insert(Listed { serial: self.added, port });
        self.added += 1;
    }

    /// In the order in which they were added.
    pub(super) fn ports(&self) -> Vec<Rc<Port>> {
        let mut listed: Vec<_> = self.ports.all().iter().collect();
        listed.sort_unstable_by_key(|listed| listed.serial);
        listed.into_iter().map(|listed| Rc::clone(&listed.port)).collect()
    }

    pub(super) fn get(&self, name: &str) -> Option<&Rc<Port>> {
        self.ports.get(name).map(|listed| &listed.port)
    }

    pub(super) fn find(&self, name: &str) -> Result<&Rc<Port>, NetworkError> {
        self.get(name).ok_or_else(|| unknown_port("self", self.side, name, &self.ports()))
    }

    /// Checks that the port `name` is there and carries `message`.
    pub(super) fn expect(&self, name: &str, message: MessageType) -> Result<(), NetworkError> {
        let held = self.find(name)?.message;
        if held.id == message.id {
            return Ok(());
        }
        let reason = format!("`self.{name}` carries `{}`, not `{}`", held.name, message.name);
        Err(Kind::WrongType.because(reason))
    }

    pub(super) fn add(&mut self, name: &str, message: MessageType) -> Result<(), NetworkError> {
        self.ensure_open()?;
        check_name(name)?;
        if self.side == Side::Output && name == EXECUTIVE {
            return Err(Kind::InvalidName.because("that name is the target of changes"));
        }
        if self.get(name).is_some() {
            return Err(
                Kind::Duplicate.because(format!("there is already an {} of that name", self.side))
            );
        }
        self.list(Port::new(name, message));
        Ok(())
    }

    pub(super) fn remove(&mut self, name: &str) -> Result<(), NetworkError> {
        self.ensure_open()?;
        self.find(name)?;
        self.ports.remove(name);
        Ok(())
    }

    fn ensure_open(&self) -> Result<(), NetworkError> {
        if self.is_fixed {
            let reason = format!("this network's {}s are fixed by its type", self.side);
            return Err(Kind::WrongType.because(reason));
        }
        Ok(())
    }
}

pub(super) fn unknown_port(
    owner: &str,
    side: Side,
    name: &str,
    ports: &[Rc<Port>],
) -> NetworkError {
    let hint = hint(name, ports.iter().map(|port| &*port.name));
    Kind::UnknownName.because(format!("`{owner}` has no {side} `{name}`; {hint}"))
}
