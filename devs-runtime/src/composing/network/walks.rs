//! Lets any typed walk into a network.
//!
//! A network forgets the types of its components, so each must learn its walks when it is added.
//! A walk passes over a component that has not learnt it.

use std::any::{Any, TypeId};

use super::bags::NetworkPorts;
use super::engine::Executive;
use super::graph::Member;
use super::model::Network;
use super::node::Node;
use crate::__private::reflect::{Descend, Facet, Reflect};
use crate::observe::Observable;
use crate::observe::facet::Watch;
use crate::{Simulate, Single};

/// Finds the [`Entrance`] for a facet.
pub type Walks = fn(TypeId) -> Option<&'static dyn Any>;

struct Entrance<F: Facet> {
    shared: for<'m> fn(&mut F::Pass<'m>, &'m str, &'m dyn Any),
    exclusive: for<'m> fn(&mut F::Pass<'m>, &'m str, &'m mut dyn Any),
}

/// The [`Walks`] of a model that knows the facet `F` alone.
pub(super) fn learn<M: Reflect<F> + 'static, F: Facet + 'static>(
    facet: TypeId,
) -> Option<&'static dyn Any> {
    const OWN: &str = "a component is entered by its own walks";
    let entrance: &'static Entrance<F> = &const {
        Entrance {
            shared: |pass, name, it| {
                M::enter::<Single<M>>(pass, name, it.downcast_ref().expect(OWN))
            },
            exclusive: |pass, name, it| {
                M::enter_mut::<Single<M>>(pass, name, it.downcast_mut().expect(OWN));
            },
        }
    };
    (facet == TypeId::of::<F>()).then_some(entrance)
}

impl dyn Node {
    fn entrance<F: Facet + 'static>(&self) -> Option<&'static Entrance<F>> {
        self.walks()(TypeId::of::<F>())?.downcast_ref()
    }

    pub(super) fn knows<F: Facet + 'static>(&self) -> bool {
        self.entrance::<F>().is_some()
    }
}

impl Member {
    pub(super) fn enter<'m, F: Facet + 'static>(&'m mut self, pass: &mut F::Pass<'m>) {
        if let Some(entrance) = self.node.entrance::<F>() {
            (entrance.exclusive)(pass, &self.name, self.node.single_mut());
        }
    }
}

impl<I, O, F: Facet + 'static> Descend<Network<I, O>, F> for Executive {
    fn descend<'m>(model: &'m Network<I, O>, pass: &mut F::Pass<'m>) {
        let members = &model.graph.members;
        for Member { name, node, .. } in members.in_order().into_iter().map(|slot| &members[slot]) {
            if let Some(entrance) = node.entrance::<F>() {
                (entrance.shared)(pass, name, node.single());
            }
        }
    }

    fn descend_mut<'m>(model: &'m mut Network<I, O>, pass: &mut F::Pass<'m>) {
        model.graph.members.all_mut().into_iter().for_each(|member| member.enter::<F>(pass));
    }
}

/// What a network accepts as a component: a model that is [`Observable`], or any in an [`Opaque`].
///
/// The model and its messages must be `'static`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be added to a network",
    note = "it must be a model, in which every atomic model and every message is `Debug`",
    note = "or add it as `Opaque(model)`, which needs no `Debug` and is left out of traces",
    note = "within `Threaded`, each must also be `Send`, which a `Change` is not"
)]
pub trait IntoComponent {
    #[doc(hidden)]
    type __Model: Simulate<Input: NetworkPorts, Output: NetworkPorts> + 'static;

    #[doc(hidden)]
    const __WALKS: Walks;

    #[doc(hidden)]
    fn __into_model(self) -> Self::__Model;
}

/// A model that a network runs but observers do not see, so that it needs no `Debug`.
///
/// ```
/// use devs_runtime::network::{Network, Opaque};
/// use devs_runtime::prelude::*;
///
/// #[atomic]
/// struct Secret(u32);
/// impl Atomic for Secret {}
///
/// let mut network = Network::new();
/// network.add("secret", Opaque(Secret(7)))?;
/// assert_eq!(network.component::<Secret>("secret")?.0, 7);
/// # Ok::<(), devs_runtime::network::NetworkError>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Opaque<M>(pub M);

impl<M: Observable<Input: NetworkPorts, Output: NetworkPorts> + 'static> IntoComponent for M {
    type __Model = M;
    const __WALKS: Walks = learn::<M, Watch>;

    fn __into_model(self) -> M {
        self
    }
}

impl<M: Simulate<Input: NetworkPorts, Output: NetworkPorts> + 'static> IntoComponent for Opaque<M> {
    type __Model = M;
    const __WALKS: Walks = |_| None;

    fn __into_model(self) -> M {
        self.0
    }
}
