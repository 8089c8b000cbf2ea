//! A simulation within another shares the ends of its instants, and its wants, with the host.

use crate::Simulate;
use crate::kernel::inspect::AnyComponent;
use crate::kernel::run::Run;
use crate::kernel::run::calm::{self, Round};
use crate::kernel::run::want::{self, Want};

/// A run of this crate's own, as a [`Federate`](super::Federate) sees it.
pub trait Nested {
    /// A run that is hosted leaves it to the host to end an instant.
    fn set_hosted(&mut self, is_hosted: bool);

    /// The round that comes next, if nothing else is left of this instant.
    fn round(&self) -> Option<Round>;

    /// Makes the models of that round due.
    fn end_instant(&mut self);

    fn awaits_calm(&self) -> bool;

    fn want(&self) -> Option<Want>;
}

impl<M: Simulate> Nested for Run<M> {
    fn set_hosted(&mut self, is_hosted: bool) {
        self.is_whole = !is_hosted;
    }

    fn round(&self) -> Option<Round> {
        let (root, now) = (&self.root.component, self.step.now);
        let is_calm = root.deadline == now.next_up() && self.next_injection > now;
        is_calm.then(|| first_round(root, root.deadline)).flatten()
    }

    fn end_instant(&mut self) {
        if let Some(round) = self.round() {
            calm::recall(&mut self.root.component, self.step.now, round);
        }
    }

    fn awaits_calm(&self) -> bool {
        any_awaits_calm(&self.root.component)
    }

    fn want(&self) -> Option<Want> {
        let (path, want) = want::find(&self.root.component)?;
        if path.as_str().is_empty() {
            return Some(want);
        }
        Some(Want { cause: format!("in its `{path}`: {}", want.cause), ..want })
    }
}

/// The first round that a model waits for, among those whose deadline is `next`.
fn first_round(component: &dyn AnyComponent, next: f64) -> Option<Round> {
    let mut first = component.round();
    component.parts(&mut |_, slot| {
        slot.due(next, &mut |index| {
            let round = slot.member(index).and_then(|member| first_round(member, next));
            first = first.into_iter().chain(round).min();
        });
    });
    first
}

fn any_awaits_calm(component: &dyn AnyComponent) -> bool {
    let mut awaits = component.awaits_calm();
    component.parts(&mut |_, slot| {
        awaits = awaits || slot.held().filter_map(|index| slot.member(index)).any(any_awaits_calm);
    });
    awaits
}
