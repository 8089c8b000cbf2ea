use std::fmt;
use std::rc::Rc;

use super::links::Stages;
use super::node::{Node, node};
use super::port::{MessageType, Side};
use super::walks::IntoComponent;

/// A request to change the structure of a running [`Network`](super::Network).
///
/// A model sends it on an output that is coupled to `"executive"`. The changes of a step take
/// effect together, after that step's transitions, so their order does not matter: whatever goes
/// is named as it was before the step, and whatever comes as it will be afterwards. Several
/// requests to remove the same thing count as one.
///
/// A dotted path such as `"left.car"` reaches into nested networks. A change that cannot be made
/// ends the run with an error that names its sender.
///
/// ```
/// use devs_runtime::network::{Change, Network};
/// use devs_runtime::prelude::*;
///
/// /// After one unit of time, it gives way to two younger cells.
/// #[atomic(outputs(change: Change))]
/// #[derive(Debug)]
/// struct Cell(u32);
///
/// impl Atomic for Cell {
///     fn init(&mut self, cx: &mut Context<Self>) {
///         cx.hold_in(CellPhase::Active, 1.0);
///     }
///
///     fn lambda(&self, _: &Context<Self>, output: &mut Self::Output) {
///         output.change.send(Change::remove(format!("cell{}", self.0)));
///         for id in [2 * self.0, 2 * self.0 + 1] {
///             output.change.send(Change::add(format!("cell{id}"), move || Cell(id)));
///             output.change.send(Change::couple(format!("cell{id}.change"), "executive"));
///         }
///     }
/// }
///
/// let mut dish = Network::new();
/// dish.add("cell1", Cell(1))?;
/// dish.couple("cell1.change", "executive")?;
///
/// let mut sim = Simulation::new(dish)?;
/// sim.run_until(3.0)?;
/// assert_eq!(sim.model().len(), 8);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
#[must_use = "a change does nothing until it is sent to a network's executive"]
#[doc(alias = "dynamicStructureInterface")]
pub struct Change {
    /// The path of the network that it is for; empty for the one that gets it.
    pub(super) scope: String,
    pub(super) edit: Rc<Edit>,
}

pub(super) enum Edit {
    Add { path: String, build: Box<dyn Fn() -> Box<dyn Node>> },
    Remove { path: String },
    Move { from: String, to: String },
    Couple { source: String, target: String, stages: Stages },
    Uncouple { source: String, target: String },
    AddPort { side: Side, path: String, message: MessageType },
    RemovePort { side: Side, path: String },
}

impl Change {
    fn of(edit: Edit) -> Self {
        Self { scope: String::new(), edit: Rc::new(edit) }
    }

    /// Adds the model that `build` makes. Its `init` runs at the time of the change.
    #[doc(alias = "addModel")]
    pub fn add<C: IntoComponent>(path: impl Into<String>, build: impl Fn() -> C + 'static) -> Self {
        Self::of(Edit::Add { path: path.into(), build: Box::new(move || node(build())) })
    }

    /// Removes a model and its couplings, and runs its `exit`. It never fires again.
    #[doc(alias = "removeModel")]
    pub fn remove(path: impl Into<String>) -> Self {
        Self::of(Edit::Remove { path: path.into() })
    }

    /// Gives a model another path. It keeps its state, phase and deadline, and loses its couplings.
    #[doc(alias("move", "rename"))]
    pub fn relocate(from: impl Into<String>, to: impl Into<String>) -> Self {
        Self::of(Edit::Move { from: from.into(), to: to.into() })
    }

    /// As [`Network::couple`](super::Network::couple).
    #[doc(alias = "addCoupling")]
    pub fn couple(source: impl Into<String>, target: impl Into<String>) -> Self {
        Self::link(source.into(), target.into(), Stages::default())
    }

    /// As [`Network::couple_with`](super::Network::couple_with).
    pub fn couple_with<A: 'static, B: 'static>(
        source: impl Into<String>,
        target: impl Into<String>,
        translate: impl Fn(&A) -> Option<B> + 'static,
    ) -> Self {
        Self::link(source.into(), target.into(), Stages::translated(translate))
    }

    /// As [`Network::couple_delayed`](super::Network::couple_delayed).
    pub fn couple_delayed(
        source: impl Into<String>,
        target: impl Into<String>,
        delay: f64,
    ) -> Self {
        Self::link(source.into(), target.into(), Stages::default().delayed(delay))
    }

    /// As [`Network::couple_delayed_with`](super::Network::couple_delayed_with).
    pub fn couple_delayed_with<A: 'static, B: 'static>(
        source: impl Into<String>,
        target: impl Into<String>,
        delay: f64,
        translate: impl Fn(&A) -> Option<B> + 'static,
    ) -> Self {
        Self::link(source.into(), target.into(), Stages::translated(translate).delayed(delay))
    }

    fn link(source: String, target: String, stages: Stages) -> Self {
        Self::of(Edit::Couple { source, target, stages })
    }

    /// Removes a coupling.
    #[doc(alias = "removeCoupling")]
    pub fn uncouple(source: impl Into<String>, target: impl Into<String>) -> Self {
        Self::of(Edit::Uncouple { source: source.into(), target: target.into() })
    }

    /// Adds an input for messages of type `T` to a network whose inputs are named.
    #[doc(alias = "addInport")]
    pub fn add_input<T: Clone + fmt::Debug + 'static>(path: impl Into<String>) -> Self {
        let message = MessageType::of_named::<T>();
        Self::of(Edit::AddPort { side: Side::Input, path: path.into(), message })
    }

    /// Adds an output for messages of type `T` to a network whose outputs are named.
    #[doc(alias = "addOutport")]
    pub fn add_output<T: Clone + fmt::Debug + 'static>(path: impl Into<String>) -> Self {
        let message = MessageType::of_named::<T>();
        Self::of(Edit::AddPort { side: Side::Output, path: path.into(), message })
    }

    /// Removes a named input, with its couplings inside and outside the network.
    #[doc(alias = "removeInport")]
    pub fn remove_input(path: impl Into<String>) -> Self {
        Self::of(Edit::RemovePort { side: Side::Input, path: path.into() })
    }

    /// Removes a named output, with its couplings inside and outside the network.
    #[doc(alias = "removeOutport")]
    pub fn remove_output(path: impl Into<String>) -> Self {
        Self::of(Edit::RemovePort { side: Side::Output, path: path.into() })
    }

    /// Makes the change in the nested network at `path`. Its names, and `self`, then mean what they
    /// mean in there.
    pub fn within(self, path: &str) -> Self {
        Self { scope: join(path, &self.scope), ..self }
    }
}

pub(super) fn join(outer: &str, inner: &str) -> String {
    [outer, if outer.is_empty() || inner.is_empty() { "" } else { "." }, inner].concat()
}

/// The request in words, such as ``add `cell2` ``.
impl fmt::Debug for Change {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &*self.edit {
            Edit::Add { path, .. } => write!(f, "add `{path}`"),
            Edit::Remove { path } => write!(f, "remove `{path}`"),
            Edit::Move { from, to } => write!(f, "move `{from}` to `{to}`"),
            Edit::Couple { source, target, .. } => write!(f, "couple `{source}` to `{target}`"),
            Edit::Uncouple { source, target } => write!(f, "uncouple `{source}` from `{target}`"),
            Edit::AddPort { side, path, .. } => write!(f, "add the {side} `{path}`"),
            Edit::RemovePort { side, path } => write!(f, "remove the {side} `{path}`"),
        }?;
        if self.scope.is_empty() { Ok(()) } else { write!(f, " within `{}`", self.scope) }
    }
}
