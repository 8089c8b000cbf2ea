//! Builds one rank's share of a model, through the constructors that the user wrote.
//!
//! Every rank runs every constructor, so side effects such as draws from a shared generator are
//! those of a single process. But a member that belongs to another rank is dropped as soon as it
//! is made, and so are the members of every array inside it.

use std::any::type_name;
use std::cell::RefCell;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::ops::Range;

use super::Plan;
use super::layout::Layout;
use crate::kernel::inspect::AnyComponent;
use crate::kernel::parts::slot::Shape;
use crate::kernel::step::coordinator::Coupled;
use crate::{Array, Component, Model};

const READS_MEMBERS: &str = "the root's constructor reads the members of an array, but a rank \
                             holds only its own; use the array's `len()` and the parameters";

thread_local! {
    static CONSTRUCTION: RefCell<Option<Construction>> = const { RefCell::new(None) };
}

struct Construction {
    plan: Plan,
    rank: usize,
    ranks: usize,
    root_type: &'static str,
    /// Which of the outermost models of that type is the root. `None` takes each for it.
    root_number: Option<usize>,
    roots_seen: usize,
    depth: usize,
    /// Whether what is being built belongs to another rank.
    is_foreign: bool,
    /// Whether the root's constructor has read an array of which this rank holds only a part.
    is_misled: bool,
    digest: DefaultHasher,
}

fn with<T>(work: impl FnOnce(&mut Construction) -> T) -> Option<T> {
    // A model may also be built while the thread's storage is being destroyed.
    CONSTRUCTION.try_with(|cell| cell.borrow_mut().as_mut().map(work)).ok().flatten()
}

fn note_partial_reading() {
    with(|construction| construction.is_misled |= construction.depth == 1);
}

/// One call of a coupled model's constructor.
pub(crate) struct Follower {
    is_root: bool,
    component: &'static str,
    components_begun: usize,
}

impl Follower {
    #[inline]
    pub(crate) fn enter(model_type: &'static str) -> Option<Self> {
        with(|construction| construction.enter(model_type))
    }

    pub(crate) fn begin(&mut self, component: &'static str) {
        let position = self.components_begun;
        (self.component, self.components_begun) = (component, position + 1);
        if self.is_root {
            with(|it| it.is_foreign = it.plan.owner(component, position, it.ranks) != it.rank);
        }
    }

    /// What the expression builds before it yields an iterator belongs to no rank in particular.
    pub(crate) fn begin_array(&mut self, component: &'static str) {
        self.begin(component);
        with(|construction| construction.is_foreign &= !self.is_root);
    }

    /// The iterator is `dyn`, so that the usual way to build an array is not compiled twice.
    #[cold]
    pub(crate) fn array<M: Model>(&self, models: &mut dyn Iterator<Item = M>) -> Array<M> {
        let (least, most) = models.size_hint();
        if self.is_root && most != Some(least) {
            // The cuts depend on the length, which only the end of the iterator tells.
            return self.array(&mut models.collect::<Vec<_>>().into_iter());
        }
        let window = with(|construction| construction.window(self, least)).unwrap_or(0..usize::MAX);
        let mut members = Vec::with_capacity(window.len().min(least));
        let mut len = 0;
        loop {
            let is_held = window.contains(&len);
            if self.is_root {
                with(|construction| construction.is_foreign = !is_held);
            }
            let Some(model) = models.next() else { break };
            if is_held {
                members.push(Component::new(model));
            }
            len += 1;
        }
        with(|construction| (self.component, len).hash(&mut construction.digest));
        Array::share(members.into(), window.start, len, Some(note_partial_reading))
    }
}

impl Drop for Follower {
    fn drop(&mut self) {
        with(|construction| {
            construction.depth -= 1;
            construction.is_foreign &= !self.is_root;
        });
    }
}

impl Construction {
    #[cold]
    fn enter(&mut self, model_type: &str) -> Follower {
        let may_be_root = self.depth == 0 && model_type == self.root_type;
        self.roots_seen += usize::from(may_be_root);
        self.depth += 1;
        let is_root = may_be_root && self.root_number.is_none_or(|n| n == self.roots_seen);
        Follower { is_root, component: "", components_begun: 0 }
    }

    fn window(&self, follower: &Follower, len: usize) -> Range<usize> {
        if follower.is_root {
            self.plan.window(follower.component, len, self.rank, self.ranks)
        } else if self.is_foreign && !self.plan.builds_in_full {
            0..0
        } else {
            0..usize::MAX
        }
    }

    fn run<M>(self, build: impl Fn() -> M) -> (M, Self) {
        /// Ends the construction even if a constructor panics.
        struct Guard;

        impl Drop for Guard {
            fn drop(&mut self) {
                CONSTRUCTION.set(None);
            }
        }

        CONSTRUCTION.set(Some(self));
        let _guard = Guard;
        (build(), CONSTRUCTION.take().expect("constructions do not nest"))
    }
}

/// This rank's share of a model.
pub(super) struct Built<M> {
    pub(super) model: M,
    pub(super) layout: Layout,
    /// Of the name and length of every array that was built, held here or not.
    pub(super) digest: u64,
}

pub(super) fn construct<M: Coupled>(
    build: impl Fn() -> M,
    plan: &Plan,
    rank: usize,
    ranks: usize,
) -> Result<Built<M>, String> {
    let construction = |plan, root_number| Construction {
        plan,
        rank,
        ranks,
        root_type: type_name::<M>(),
        root_number,
        roots_seen: 0,
        depth: 0,
        is_foreign: false,
        is_misled: false,
        digest: DefaultHasher::new(),
    };
    let (mut model, first) = construction(plan.clone(), None).run(&build);
    let layout = Layout::new(&model, plan, ranks)?;
    if first.is_misled || !is_exact_share(&model, &layout, rank) {
        // Something that seemed to be another rank's has ended up here: a member that was made
        // ahead of its turn or copied, or a model of the root's type that became a component.
        drop(model);
        let second;
        (model, second) =
            construction(plan.clone().build_in_full(), Some(first.roots_seen)).run(&build);
        if second.is_misled {
            return Err(READS_MEMBERS.into());
        }
        if !is_exact_share(&model, &layout, rank) {
            return Err("the closure must build the root itself, by a call of its `new`".into());
        }
    }
    Ok(Built { model, layout, digest: first.digest.finish() })
}

/// Whether `root` holds the members that the layout gives `rank`, with nothing missing inside them.
fn is_exact_share(root: &impl Coupled, layout: &Layout, rank: usize) -> bool {
    let (mut parts, mut is_exact) = (layout.parts.iter(), true);
    root.inspect(&mut |_, slot| {
        let window = parts.next().map_or(0..0, |part| part.window(rank));
        is_exact &= slot.shape() != Shape::Array || slot.held().eq(window.clone());
        is_exact &= window.filter_map(|index| slot.member(index)).all(is_complete);
    });
    is_exact
}

fn is_complete(component: &dyn AnyComponent) -> bool {
    let (mut pending, mut next, mut is_complete) = (Vec::new(), Some(component), true);
    while let Some(component) = next {
        component.parts(&mut |_, slot| {
            is_complete &= slot.held().len() == slot.len();
            let members = slot.held().filter_map(|index| slot.member(index));
            pending.extend(members.take_while(|member| !member.is_atomic()));
        });
        next = pending.pop();
    }
    is_complete
}

#[cfg(test)]
#[path = "construction_tests.rs"]
mod tests;
