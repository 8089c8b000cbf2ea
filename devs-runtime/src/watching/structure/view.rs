use std::sync::Arc;
use std::{fmt, iter};

use super::coupling::Coupling;
use super::kind::{Kind, Port};
use super::part::{Part, Subject, Wire};
use crate::kernel::inspect::{AnyComponent, ModelKind};
use crate::kernel::parts::slot::Shape;
use crate::{Path, Simulate, Simulation};

/// A view of one model, the root or any component, and of all that lies inside it.
///
/// It borrows the model and copies none of it. It displays as an indented list of components,
/// ports and couplings.
///
/// ```
/// use devs_runtime::prelude::*;
///
/// #[atomic(phases(Off, Ticking))]
/// struct Timer(f64);
///
/// impl Atomic for Timer {
///     fn init(&mut self, cx: &mut Context<Self>) {
///         cx.hold_in(TimerPhase::Ticking, self.0);
///     }
/// }
///
/// coupled! {
///     struct Shelf {
///         components { timers: [Timer] = [2.0, 5.0].map(Timer) }
///     }
/// }
///
/// let mut sim = Simulation::new(Shelf::new())?;
/// sim.run_until(3.0)?;
/// let timer = sim.structure().find("timers[1]").unwrap();
/// assert_eq!((timer.phase(), timer.deadline()), (Some("Ticking"), Some(5.0)));
/// assert_eq!(sim.structure().walk().filter(|model| model.phase() == Some("Off")).count(), 1);
/// # Ok::<(), devs_runtime::Error>(())
/// ```
#[derive(Clone)]
pub struct Structure<'m> {
    pub(super) subject: Subject<'m>,
    pub(super) kind: Arc<Kind>,
    path: Path,
    /// Where the last segment of `path` starts.
    name_at: usize,
    depth: usize,
    running: bool,
}

impl<M: Simulate, D> Simulation<M, D> {
    /// A view of the model's components and couplings, with their current phases and deadlines.
    #[must_use]
    pub fn structure(&self) -> Structure<'_> {
        let subject = Subject::Component(&self.state.root.component);
        Structure { subject, running: true, ..Structure::of(self.model()) }
    }
}

impl<'m> Structure<'m> {
    /// A view of a model that is not running. For one that is, see [`Simulation::structure`].
    #[must_use]
    pub fn of<M: Simulate>(model: &'m M) -> Self {
        Self {
            subject: Subject::Bare(model),
            kind: Arc::new(ModelKind::of_model(model).into()),
            path: Path::of_root::<M>(),
            name_at: 0,
            depth: 0,
            running: false,
        }
    }

    /// The path from the root, as in errors and traces: `frame.workers[3]`.
    #[must_use]
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// The last segment of the path: `workers[3]`.
    #[must_use]
    pub fn name(&self) -> &str {
        &self.path.as_str()[self.name_at..]
    }

    /// How many coupled models lie around this one.
    #[must_use]
    pub fn depth(&self) -> usize {
        self.depth
    }

    /// The model's type, without module paths. It is for people to read: the compiler chooses the
    /// spelling.
    #[must_use]
    pub fn type_name(&self) -> &str {
        &self.kind.type_name
    }

    /// Whether the model is atomic, and not coupled.
    #[must_use]
    pub fn is_atomic(&self) -> bool {
        self.kind.is_atomic
    }

    /// The input ports, in the order of declaration.
    #[must_use]
    pub fn inputs(&self) -> &[Port] {
        &self.kind.inputs
    }

    /// The output ports, in the order of declaration.
    #[must_use]
    pub fn outputs(&self) -> &[Port] {
        &self.kind.outputs
    }

    /// The names of an atomic model's phases, the resting one first.
    #[must_use]
    pub fn phases(&self) -> &[&'static str] {
        &self.kind.phases
    }

    /// The current phase. It is `None` for a coupled model, and outside a simulation.
    #[must_use]
    pub fn phase(&self) -> Option<&'static str> {
        self.in_run().filter(|_| self.is_atomic()).map(AnyComponent::phase_name)
    }

    /// The time of the next internal event in this model, infinite if there is none. It is `None`
    /// outside a simulation.
    #[must_use]
    pub fn deadline(&self) -> Option<f64> {
        self.in_run().map(AnyComponent::next_time)
    }

    /// The components directly inside, in the order of declaration, with each member of an array.
    pub fn components(&self) -> impl Iterator<Item = Structure<'m>> + use<'m> {
        let parent = self.clone();
        self.subject.parts().into_iter().flat_map(move |part| {
            let parent = parent.clone();
            part.slot.held().filter_map(move |index| parent.member(&part, index))
        })
    }

    /// This model and all inside it, each before its components.
    pub fn walk(&self) -> impl Iterator<Item = Structure<'m>> + use<'m> {
        let mut first = Some(self.clone());
        let mut levels = Vec::new();
        iter::from_fn(move || {
            loop {
                let Some(model) = first.take() else {
                    first = Iterator::next(levels.last_mut()?);
                    if first.is_none() {
                        levels.pop();
                    }
                    continue;
                };
                if !model.is_atomic() {
                    levels.push(model.components());
                }
                return Some(model);
            }
        })
    }

    /// The couplings directly inside, in the order written, with one for each turn of a loop.
    /// Those of an absent component or an empty array are left out.
    ///
    /// ```
    /// # use devs_runtime::{prelude::*, structure::Structure};
    /// # #[atomic(inputs(job: u32), outputs(done: u32))]
    /// # struct Stage;
    /// # impl Atomic for Stage {}
    /// coupled! {
    ///     struct Line(n: usize) {
    ///         components { xs: [Stage] = (0..n).map(|_| Stage) }
    ///         couplings { for i in 1..n { xs[i - 1].done -> xs[i].job; } }
    ///     }
    /// }
    ///
    /// let line = Line::new(3);
    /// let couplings: Vec<_> = Structure::of(&line).couplings().map(|c| c.to_string()).collect();
    /// assert_eq!(couplings, ["xs[0].done -> xs[1].job", "xs[1].done -> xs[2].job"]);
    /// ```
    pub fn couplings(&self) -> impl Iterator<Item = Coupling<'m>> + use<'m> {
        self.subject.inside().wires.into_iter().flat_map(Wire::couplings)
    }

    /// The component at `path`, which starts at a component of this model: `frame.workers[3]`.
    ///
    /// The root also answers to its own path. The cost does not depend on the length of an array.
    #[must_use]
    pub fn find(&self, path: &str) -> Option<Structure<'m>> {
        let mut found = self.step_towards(path);
        while let Some((model, Some(rest))) = found {
            found = model.step_towards(rest);
        }
        let own = || (self.depth == 0 && self.path == path).then(|| self.clone());
        found.map(|(model, _)| model).or_else(own)
    }

    /// The component that `path` starts with, and the path within it.
    fn step_towards<'p>(&self, path: &'p str) -> Option<(Self, Option<&'p str>)> {
        let mut found = None;
        // Matching whole names, and not splitting at dots, finds those given at run time too.
        self.subject.each_slot(&mut |name, slot| {
            let Some(rest) = path.strip_prefix(name) else { return };
            let indexed = match slot.shape() {
                Shape::Array => leading_index(rest),
                Shape::Single | Shape::Optional => Some((0, rest)),
            };
            if let Some((index, rest)) = indexed
                && (rest.is_empty() || found.is_none() && rest.starts_with('.'))
                && let Some(member) = self.member(&Part::new(name, slot), index)
            {
                found = Some((member, rest.strip_prefix('.')));
            }
        });
        found
    }

    /// The [`couplings`](Self::couplings) by the statement that makes them, each with the number of
    /// members at its source.
    #[cfg(feature = "report")]
    pub(crate) fn statements(
        &self,
    ) -> impl Iterator<Item = (usize, impl Iterator<Item = Coupling<'m>> + use<'m>)> + use<'m> {
        let super::part::Inside { parts, wires } = self.subject.inside();
        wires.into_iter().map(move |wire| match wire.source {
            super::part::Owner::Own => (1, wire.couplings()),
            super::part::Owner::Part(position) => (parts[position].slot.len(), wire.couplings()),
        })
    }

    pub(super) fn member(&self, part: &Part<'m>, index: usize) -> Option<Self> {
        let subject = Subject::Component(part.slot.member(index)?);
        let name = Path::of_member(part.name, part.shown(index));
        let name_len = name.as_str().len();
        let path = self.path_of(name);
        Some(Self {
            subject,
            kind: Arc::clone(&part.kind),
            name_at: path.as_str().len() - name_len,
            path,
            depth: self.depth + 1,
            running: self.running,
        })
    }

    /// The path of a component of this model.
    pub(super) fn path_of(&self, name: Path) -> Path {
        if self.depth == 0 { name } else { self.path.join(&name) }
    }

    fn in_run(&self) -> Option<&'m dyn AnyComponent> {
        match self.subject {
            Subject::Component(component) if self.running => Some(component),
            _ => None,
        }
    }
}

/// Splits `[3].rest` into 3 and `.rest`.
fn leading_index(text: &str) -> Option<(usize, &str)> {
    let (digits, rest) = text.strip_prefix('[')?.split_once(']')?;
    Some((digits.parse().ok()?, rest))
}

impl fmt::Debug for Structure<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Structure")
            .field("path", &self.path.as_str())
            .field("type_name", &self.type_name())
            .finish_non_exhaustive()
    }
}
