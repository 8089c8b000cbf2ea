//! Follows couplings backwards.

use crate::kernel::inspect::AnyComponent;
use crate::kernel::routing::coupling::{End, Members};
use crate::kernel::run::calm::Level;

/// The way down to a model. The root's is empty.
pub(super) type Place<'m> = Vec<Level<'m>>;

/// Tells places apart.
pub(super) type Address<'m> = Vec<(&'m str, usize)>;

pub(super) fn address<'m>(place: &[Level<'m>]) -> Address<'m> {
    place.iter().map(|level| (level.name, level.index)).collect()
}

/// `None` for the root, and for a member that another process holds.
pub(super) fn model<'m>(place: &[Level<'m>]) -> Option<&'m dyn AnyComponent> {
    place.last().and_then(|level| level.slot.member(level.index))
}

/// An atomic model, or a coupled one that cannot be seen into.
pub(super) struct Source<'m> {
    pub(super) place: Place<'m>,
    pub(super) is_delayed: bool,
}

/// What sends to those inputs of a model that are `wanted`, through any levels of the hierarchy.
pub(super) fn sources<'m>(of: &[Level<'m>], wanted: &dyn Fn(&str) -> bool) -> Vec<Source<'m>> {
    let (mut found, mut open) = (Vec::new(), Vec::new());
    if let Some((last, outer)) = of.split_last() {
        links(outer, last.parent, Some(last), wanted, &mut |end| open.push(end));
    }
    while let Some(Sender { source, port, is_output }) = open.pop() {
        let (place, is_port) = (&source.place, |name: &str| name == port);
        let mut follow = |mut sender: Sender<'m>| {
            sender.source.is_delayed |= source.is_delayed;
            open.push(sender);
        };
        match (place.split_last(), model(place)) {
            (Some((last, outer)), _) if !is_output => {
                links(outer, last.parent, Some(last), &is_port, &mut follow);
            }
            (_, Some(inner)) if !inner.is_atomic() => {
                links(place, inner, None, &is_port, &mut follow)
            }
            _ => found.push(source),
        }
    }
    found
}

/// The start of a link: the output of a component, or an input of the model around it.
struct Sender<'m> {
    source: Source<'m>,
    port: &'m str,
    is_output: bool,
}

/// The links of `model` into the `target` among its components, or else into its own outputs.
fn links<'m>(
    place: &[Level<'m>],
    model: &'m dyn AnyComponent,
    target: Option<&Level<'m>>,
    wanted: &dyn Fn(&str) -> bool,
    each: &mut dyn FnMut(Sender<'m>),
) {
    model.couplings_into(target.map(|level| level.name), &mut |coupling, table| {
        let End { component, members, port } = coupling.target;
        if component != target.map(|level| level.name) || !wanted(port) {
            return;
        }
        let only = target.filter(|_| members == Members::Indexed).map(|level| level.index);
        let senders = match (table, only) {
            (None, _) => vec![0],
            (Some(table), None) => table.iter().map(|link| link.source).collect(),
            (Some(table), Some(to)) => table.sources_of(to as u32).collect(),
        };
        let is_delayed = table.is_some_and(|table| table.delays().any(|delay| delay > 0.0));
        let End { component, members, port } = coupling.source;
        let mut tell = |level: Option<Level<'m>>| {
            let source = Source { place: place.iter().copied().chain(level).collect(), is_delayed };
            each(Sender { source, port, is_output: level.is_some() });
        };
        let Some(name) = component else { return senders.iter().for_each(|_| tell(None)) };
        let Some(slot) = model.part(name) else { return };
        for sender in senders.into_iter().map(|sender| sender as usize) {
            let (from, to) =
                if members == Members::All { (0, slot.len()) } else { (sender, sender + 1) };
            (from..to.min(slot.len()))
                .for_each(|index| tell(Some(Level { parent: model, name, slot, index })));
        }
    });
}
