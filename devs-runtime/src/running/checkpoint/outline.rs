//! The structure that a checkpoint remembers of each model, and how two such differ.

use super::digest::Digest;
use super::record::{Field, Kind};
use crate::kernel::model::Engine;
use crate::kernel::model::ports::{self, Ports};
use crate::kernel::routing::coupling::{End, Members};
use crate::kernel::routing::wiring::Links;
use crate::{Model, Path, Simulate};

impl Kind {
    pub(super) fn atomic<M: Model>(serde_name: &str) -> Self {
        Self { atomic: Some(serde_name.into()), ..Self::with_ports::<M>() }
    }

    pub(super) fn coupled<M: Simulate>(model: &M) -> Self {
        let mut components = Vec::new();
        M::Engine::parts(model, &mut |name, slot| {
            components.push(Field { name: name.into(), members: slot.len() as u64 });
        });
        let mut digest = Digest::default();
        M::Engine::couplings(model, &mut |coupling, table| {
            add_end(&mut digest, coupling.source);
            add_end(&mut digest, coupling.target);
            digest.number(coupling.mapped.into()).number(coupling.filtered.into());
            digest.list(&sorted(table), |digest, &link| digest.number(link));
            if table.is_some_and(|table| table.delays().next().is_some()) {
                digest.text("delayed");
            }
        });
        Self { components, couplings: digest.hex(), ..Self::with_ports::<M>() }
    }

    fn with_ports<M: Model>() -> Self {
        fn names<P: Ports>() -> Vec<String> {
            ports::list(&P::default()).into_iter().map(|port| port.name).collect()
        }
        let (inputs, outputs) = (names::<M::Input>(), names::<M::Output>());
        Self { atomic: None, inputs, outputs, components: Vec::new(), couplings: String::new() }
    }

    /// Completes a sentence about a model of this kind that was `saved` as another.
    pub(super) fn difference(&self, saved: &Self) -> Option<String> {
        if self == saved {
            return None;
        }
        let describe = |kind: &Self| match kind.atomic.as_deref() {
            None => "a coupled model".into(),
            Some("") => "an atomic model".into(),
            Some(name) => format!("an atomic `{name}`"),
        };
        if self.atomic != saved.atomic {
            return Some(format!("is {}, but was {}", describe(self), describe(saved)));
        }
        let names = |kind: &Self| -> Vec<_> {
            kind.components.iter().map(|field| field.name.clone()).collect()
        };
        let lists = [
            ("inputs", &self.inputs, &saved.inputs),
            ("outputs", &self.outputs, &saved.outputs),
            ("components", &names(self), &names(saved)),
        ];
        if let Some((what, now, then)) = lists.iter().find(|(_, now, then)| now != then) {
            let (now, then) = (now.join(", "), then.join(", "));
            return Some(format!("has the {what} ({now}), but had ({then})"));
        }
        Some(match self.components.iter().zip(&saved.components).find(|(now, then)| now != then) {
            Some((Field { name, members }, then)) => {
                format!("has {members} of `{name}`, but had {}", then.members)
            }
            None => "has other couplings than it had".into(),
        })
    }
}

fn add_end(digest: &mut Digest, end: End<'_>) {
    let members = match end.members {
        Members::Whole => 0,
        Members::Indexed => 1,
        Members::All => 2,
        Members::Addressed => 3,
    };
    digest.text(end.component.unwrap_or("self")).number(members).text(end.port);
}

/// The links of a coupling, in an order that owes nothing to how the kernel stores them.
fn sorted(table: Option<&Links>) -> Vec<u64> {
    let Some(table) = table else { return vec![0] };
    let mut links: Vec<_> =
        table.iter().map(|link| u64::from(link.source) << 32 | u64::from(link.target)).collect();
    links.sort_unstable();
    links
}

/// One level of a path.
#[derive(Clone, Copy)]
pub(super) struct Segment<'m> {
    pub(super) name: &'m str,
    pub(super) index: Option<usize>,
}

/// The way from the root to the model at hand. It becomes text only for an error.
pub(super) struct Trail<'m> {
    pub(super) root: Path,
    /// The first is the root's, which has no name.
    pub(super) segments: Vec<Segment<'m>>,
}

impl Trail<'_> {
    pub(super) fn new<M>() -> Self {
        Self { root: Path::of_root::<M>(), segments: Vec::new() }
    }

    pub(super) fn is_in_root(&self) -> bool {
        self.segments.len() == 1
    }

    /// Of the coupled model at hand.
    pub(super) fn path(&self) -> Path {
        let path = self.path_to(Segment { name: "", index: None });
        if path.as_str().is_empty() { self.root.clone() } else { path }
    }

    pub(super) fn path_to(&self, last: Segment<'_>) -> Path {
        if self.segments.is_empty() {
            return self.root.clone();
        }
        let segments = self.segments.iter().chain([&last]);
        segments.fold(Path::default(), |path, segment| path.join(&segment.path()))
    }
}

impl Segment<'_> {
    pub(super) fn path(self) -> Path {
        Path::of_member(self.name, self.index)
    }
}
