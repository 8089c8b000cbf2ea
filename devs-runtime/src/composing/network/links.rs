//! Makes, finds and removes couplings.

use std::cell::Cell;
use std::rc::Rc;

use super::bags::{AnyBag, typed, typed_mut};
use super::change::Change;
use super::error::{NetworkError, NetworkErrorKind as Kind};
use super::graph::Graph;
use super::port::{MessageType, Port, Side, unknown_port};
use super::sockets::Sockets;
use crate::kernel::routing::coupling::{self, Coupling, Members};
use crate::kernel::routing::wiring::Links;

/// The target that takes a network's [`Change`]s. With no dot, it can be no model's port.
pub(super) const EXECUTIVE: &str = "executive";

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Owner {
    Own,
    Member(u32),
    Executive,
}

impl Owner {
    pub(super) fn slot(self) -> Option<u32> {
        if let Self::Member(slot) = self { Some(slot) } else { None }
    }
}

pub(super) struct End {
    pub(super) owner: Owner,
    pub(super) port: Rc<Port>,
    /// Where the coupling stands among those of this port.
    pub(super) position: Cell<usize>,
}

impl End {
    fn new(owner: Owner, port: Rc<Port>) -> Self {
        Self { owner, port, position: Cell::new(0) }
    }

    fn is(&self, other: &Self) -> bool {
        self.owner == other.owner && self.port.name == other.port.name
    }
}

pub(super) struct Link {
    pub(super) serial: u64,
    pub(super) source: End,
    pub(super) target: End,
    pub(super) translation: Option<Translation>,
    /// Its delay, in the form in which the kernel lists couplings.
    pub(super) delays: Option<Box<Links>>,
    /// As in `a.out -> b.in`.
    pub(super) text: String,
}

impl Link {
    pub(super) fn delay(&self) -> Option<f64> {
        self.delays.as_ref()?.delays().next()
    }
}

/// What a coupling does to its messages.
#[derive(Clone, Default)]
pub(super) struct Stages {
    pub(super) translation: Option<Translation>,
    pub(super) delay: Option<f64>,
}

impl Stages {
    pub(super) fn translated<A: 'static, B: 'static>(
        translate: impl Fn(&A) -> Option<B> + 'static,
    ) -> Self {
        Self { translation: Some(Translation::new(translate)), delay: None }
    }

    pub(super) fn delayed(self, delay: f64) -> Self {
        Self { delay: Some(delay), ..self }
    }
}

type Translate = dyn Fn(&dyn AnyBag, &mut dyn AnyBag) -> bool;

#[derive(Clone)]
pub(super) struct Translation {
    from: MessageType,
    to: MessageType,
    /// Tells whether any message came through.
    pub(super) run: Rc<Translate>,
}

impl Translation {
    fn new<A: 'static, B: 'static>(translate: impl Fn(&A) -> Option<B> + 'static) -> Self {
        let run = Rc::new(move |source: &dyn AnyBag, target: &mut dyn AnyBag| {
            let target = typed_mut::<B>(target);
            let before = target.len();
            target.extend(typed::<A>(source).iter().filter_map(&translate));
            target.len() > before
        });
        Self { from: MessageType::of::<A>(), to: MessageType::of::<B>(), run }
    }
}

impl Graph {
    pub(super) fn couple(
        &mut self,
        source_text: &str,
        target_text: &str,
        Stages { translation, delay }: Stages,
    ) -> Result<(), NetworkError> {
        let (source, target) = self.ends(source_text, target_text)?;
        if let Some(delay) = delay.filter(|&delay| !(delay > 0.0 && delay.is_finite())) {
            let reason = format!("a delay must be finite and above zero, but it is {delay}");
            return Err(Kind::InvalidDelay.because(reason));
        }
        if source.owner == target.owner && (delay.is_none() || source.owner == Owner::Own) {
            return Err(Kind::WrongDirection.because("a model cannot be coupled to itself"));
        }
        let (sent, taken) = (source.port.message, target.port.message);
        let agree = |giver: &str, given: MessageType, taker: &str, taken: MessageType| {
            let reason =
                || format!("{giver} sends `{}`, but {taker} takes `{}`", given.name, taken.name);
            if given.id == taken.id { Ok(()) } else { Err(Kind::WrongType.because(reason())) }
        };
        match &translation {
            None => agree("the source", sent, "the target", taken)?,
            Some(translation) => {
                agree("the source", sent, "the function", translation.from)?;
                agree("the function", translation.to, "the target", taken)?;
            }
        }
        if self.link_between(&source, &target).is_some() {
            return Err(Kind::Duplicate.because("they are already coupled"));
        }
        let stage = delay.map(|delay| format!(".delay({delay})")).unwrap_or_default();
        let text = [source_text, &stage, " -> ", target_text].concat();
        let delays = delay.map(|delay| Box::new(Links::delayed(delay)));
        let link =
            Rc::new(Link { serial: self.serial(), source, target, translation, delays, text });
        self.sockets_mut(link.source.owner).outgoing.plug(&link, |link| &link.source);
        self.sockets_mut(link.target.owner).incoming.plug(&link, |link| &link.target);
        Ok(())
    }

    pub(super) fn uncouple(&mut self, source: &str, target: &str) -> Result<(), NetworkError> {
        let (source, target) = self.ends(source, target)?;
        let link = self.link_between(&source, &target).cloned();
        let link = link.ok_or_else(|| Kind::UnknownName.because("they are not coupled"))?;
        self.unlink(&link);
        Ok(())
    }

    pub(super) fn unlink_member(&mut self, slot: u32) {
        let Sockets { outgoing, incoming } = &self.members[slot].sockets;
        let others = incoming.iter().filter(|link| link.source.owner != link.target.owner);
        let links: Vec<_> = outgoing.iter().chain(others).cloned().collect();
        links.iter().for_each(|link| self.unlink(link));
    }

    /// Removes the couplings of `owner`'s port on `side`, which is gone.
    pub(super) fn unlink_port(&mut self, owner: Owner, side: Side, port: &str) {
        let Sockets { outgoing, incoming } = self.sockets(owner);
        let is_source = (owner == Owner::Own) == (side == Side::Input);
        let links = if is_source { outgoing } else { incoming }.at(port).to_vec();
        links.iter().for_each(|link| self.unlink(link));
    }

    /// Every coupling, in the order of making.
    pub(super) fn links(&self) -> Vec<&Link> {
        let members = self.members.in_order().into_iter().map(|slot| &self.members[slot].sockets);
        let sockets = members.chain([&self.own, &self.executive]);
        let mut links: Vec<&Link> =
            sockets.flat_map(|each| each.incoming.iter()).map(Rc::as_ref).collect();
        links.sort_unstable_by_key(|link| link.serial);
        links
    }

    /// The couplings into a member, or else into the outputs, in the order of making.
    pub(super) fn links_into(&self, member: Option<&str>) -> Vec<&Link> {
        let owner =
            member.map_or(Some(Owner::Own), |name| self.members.slot_of(name).map(Owner::Member));
        let incoming = owner.into_iter().flat_map(|owner| self.sockets(owner).incoming.iter());
        let mut links: Vec<&Link> = incoming.map(Rc::as_ref).collect();
        links.sort_unstable_by_key(|link| link.serial);
        links
    }

    /// Gives `links` in the form in which the kernel lists couplings.
    pub(super) fn tell<'m>(
        &'m self,
        links: Vec<&'m Link>,
        each: &mut dyn FnMut(Coupling<'m>, Option<&'m Links>),
    ) {
        let end = |end: &'m End| coupling::End {
            component: end.owner.slot().map(|slot| &*self.members[slot].name),
            members: Members::Whole,
            port: &end.port.name,
        };
        for link in links {
            let (source, target) = (end(&link.source), end(&link.target));
            let (text, mapped) = (&*link.text, link.translation.is_some());
            let coupling = Coupling { source, target, text, mapped, filtered: mapped, table: None };
            each(coupling, link.delays.as_deref());
        }
    }

    fn unlink(&mut self, link: &Link) {
        self.sockets_mut(link.source.owner).outgoing.unplug(link, |link| &link.source);
        self.sockets_mut(link.target.owner).incoming.unplug(link, |link| &link.target);
    }

    /// Searches the shorter list, so that coupling to a hub does not cost the hub's size.
    fn link_between(&self, source: &End, target: &End) -> Option<&Rc<Link>> {
        let outgoing = self.sockets(source.owner).outgoing.at(&source.port.name);
        let incoming = self.sockets(target.owner).incoming.at(&target.port.name);
        let shorter = if outgoing.len() < incoming.len() { outgoing } else { incoming };
        shorter.iter().find(|link| link.source.is(source) && link.target.is(target))
    }

    fn sockets(&self, owner: Owner) -> &Sockets {
        match owner {
            Owner::Own => &self.own,
            Owner::Member(slot) => &self.members[slot].sockets,
            Owner::Executive => &self.executive,
        }
    }

    fn sockets_mut(&mut self, owner: Owner) -> &mut Sockets {
        match owner {
            Owner::Own => &mut self.own,
            Owner::Member(slot) => &mut self.members[slot].sockets,
            Owner::Executive => &mut self.executive,
        }
    }

    fn ends(&self, source: &str, target: &str) -> Result<(End, End), NetworkError> {
        let source = self.end(source, Side::Output)?;
        if target == EXECUTIVE {
            let port = Port::new(EXECUTIVE, MessageType::of::<Change>());
            return Ok((source, End::new(Owner::Executive, port)));
        }
        Ok((source, self.end(target, Side::Input)?))
    }

    /// Resolves one end, which is on `side` if it is a component's and on the other if it is `self`'s.
    fn end(&self, text: &str, side: Side) -> Result<End, NetworkError> {
        let Some((name, port)) = text.split_once('.').filter(|(_, port)| !port.contains('.'))
        else {
            let or = if side == Side::Input { ", `executive`" } else { "" };
            let reason = format!("`{text}` is not of the form `component.port`{or} or `self.port`");
            return Err(Kind::InvalidName.because(reason));
        };
        let (owner, node, side) = if name == "self" {
            (Owner::Own, None, side.other())
        } else {
            let slot = self.members.find(name)?;
            (Owner::Member(slot), Some(&self.members[slot].node), side)
        };
        let on = |side| match node {
            Some(node) => node.port(side, port),
            None => self.boundary(side).get(port).cloned(),
        };
        if let Some(port) = on(side) {
            return Ok(End::new(owner, port));
        }
        if on(side.other()).is_some() {
            let reason = format!("`{text}` is an {}, but an {side} must stand there", side.other());
            return Err(Kind::WrongDirection.because(reason));
        }
        let ports = node.map_or_else(|| self.boundary(side).ports(), |node| node.ports(side));
        Err(unknown_port(name, side, port, &ports))
    }
}
