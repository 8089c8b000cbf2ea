//! What a modeller writes against: ports, phases and the functions of an atomic model.

pub(crate) mod atomic;
pub(crate) mod bag;
pub(crate) mod context;
#[doc(hidden)]
pub(crate) mod graph;
pub(crate) mod ports;
#[allow(dead_code, reason = "the features that watch a run read it")]
pub(crate) mod quantities;

use core::fmt::Debug;

use crate::kernel::inspect::{AnySlot, ModelKind};
use crate::kernel::model::graph::MachineGraph;
use crate::kernel::model::ports::Ports;
use crate::kernel::model::quantities::Quantities;
use crate::kernel::parts::component::Component;
use crate::kernel::routing::coupling::Coupling;
use crate::kernel::routing::wiring::Links;
use crate::kernel::run::calm::{Peer, Round};
use crate::kernel::run::sprint::passes::Sprinter;
use crate::kernel::run::want::Want;
use crate::kernel::step::{Outcome, Start, Step};

/// Names the types of a model's ports and phases. `#[atomic]` and `coupled!` implement it.
///
/// An atomic model can also be written against the traits alone:
///
/// ```
/// use devs_runtime::{Atomic, Bag, Context, Model, PortVisitor, Simulation, VisitPorts};
///
/// struct Alarm;
///
/// #[derive(Default)]
/// struct AlarmOutput {
///     ring: Bag<u8>,
/// }
///
/// impl<V: PortVisitor<u8>> VisitPorts<V> for AlarmOutput {
///     fn visit(&self, visitor: &mut V) {
///         visitor.port("ring", &self.ring);
///     }
///
///     fn visit_mut(&mut self, visitor: &mut V) {
///         visitor.port_mut("ring", &mut self.ring);
///     }
/// }
///
/// impl Model for Alarm {
///     type Input = ();
///     type Output = AlarmOutput;
///     type Phase = ();
/// }
///
/// impl Atomic for Alarm {
///     fn init(&mut self, cx: &mut Context<Self>) {
///         cx.hold_in((), 7.0);
///     }
///
///     fn lambda(&self, _: &Context<Self>, output: &mut AlarmOutput) {
///         output.ring.send(3);
///     }
/// }
///
/// let mut sim = Simulation::new(Alarm)?;
/// assert_eq!(sim.step()?, Some(7.0));
/// assert_eq!(sim.output().ring, [3]);
/// # Ok::<(), devs_runtime::Error>(())
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a model",
    label = "not a model",
    note = "put `#[atomic]` on the struct, or declare it with `coupled!`"
)]
pub trait Model: Sized {
    /// One bag for each input port.
    type Input: Ports;
    /// One bag for each output port.
    type Output: Ports;
    /// The phases of an atomic model; `()` for a coupled one.
    type Phase: Phase;
}

/// The phases of an atomic model. `#[atomic]` makes an enum that implements this.
pub trait Phase: Copy + Eq + Debug + Send + Sync + 'static {
    /// Every phase, and at least one. The first is the resting one, where a model starts.
    const ALL: &'static [Self];

    /// The names of `ALL`, for checks at compile time.
    #[doc(hidden)]
    const NAMES: &'static [&'static str] = &[];

    /// The name in traces and checkpoints.
    fn name(self) -> &'static str;
}

/// The one phase of a model that tells none apart.
impl Phase for () {
    const ALL: &'static [Self] = &[()];

    fn name(self) -> &'static str {
        ""
    }
}

#[inline]
pub(crate) fn resting<P: Phase>() -> P {
    const { P::ALL[0] }
}

/// A model that can run: one with an `impl Atomic`, or a coupled one.
///
/// Use it as a bound in code that is generic over models. It is never implemented by hand.
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no behaviour",
    label = "this model cannot run",
    note = "write `impl Atomic for {Self} {{ ... }}`, or declare its behaviour with `machine!`",
    note = "a type parameter needs the bound `Simulate`"
)]
pub trait Simulate: Model {
    #[doc(hidden)]
    type Engine: Engine<Self>;
}

/// The seam for a kind of model: how it takes part in a step.
///
/// An engine leaves its component's deadline at now or later, and its input empty after a
/// transition. It calls the models inside it only through their [`Slot`]s, and puts the name of
/// each before the path of an error from it.
///
/// [`Slot`]: crate::kernel::parts::slot::Slot
pub trait Engine<M: Model>: Sprinter<M> {
    const IS_ATOMIC: bool = false;
    /// What every model of this type has among its own couplings.
    const HAS_SELECT: bool = false;
    const HAS_DELAYS: bool = false;
    const GRAPH: Option<&'static MachineGraph> = None;
    /// Asks an atomic model what it lacks.
    const WANT: Option<fn(&M) -> Option<Want>> = None;

    /// Forgets any step under way, and sets the deadline.
    fn start(component: &mut Component<M>, step: &mut Step, start: Start) -> Outcome;

    /// Fills `output`. Called only at the component's deadline.
    fn collect(component: &mut Component<M>, output: &mut M::Output, step: &mut Step) -> Outcome;

    /// Consumes the input and sets the next deadline. Called only when fired or addressed.
    fn transition(component: &mut Component<M>, step: &mut Step) -> Outcome;

    fn exit(component: &mut Component<M>, step: &mut Step);

    /// Between steps, moves to `now` the deadline of each model that waits for this `round` of the
    /// end of the instant. Called only when the component's deadline is the very next time.
    fn recall(component: &mut Component<M>, now: f64, round: Round);

    /// What an atomic model names as worth watching.
    fn quantities(_component: &Component<M>, _step: &Step) -> Option<Quantities> {
        None
    }

    /// The round for which an atomic model waits now.
    fn round(_model: &M) -> Option<Round> {
        None
    }

    /// Whether an atomic model may ever wait for a round, other than to fail.
    fn awaits_calm(_model: &M) -> bool {
        false
    }

    fn peer(_model: &M) -> Option<&dyn Peer> {
        None
    }

    fn parts<'m>(_model: &'m M, _each: &mut dyn FnMut(&'m str, &'m dyn AnySlot)) {}

    /// A coupling with no table holds exactly once.
    fn couplings<'m>(_model: &'m M, _each: &mut dyn FnMut(Coupling<'m>, Option<&'m Links>)) {}

    /// As `parts`, but may leave out those in which nothing is due at `now`.
    fn due_parts<'m>(model: &'m M, _now: f64, each: &mut dyn FnMut(&'m str, &'m dyn AnySlot)) {
        Self::parts(model, each);
    }

    fn part<'m>(model: &'m M, name: &str) -> Option<&'m dyn AnySlot> {
        let mut found = None;
        Self::parts(model, &mut |other, slot| found = found.or((other == name).then_some(slot)));
        found
    }

    /// As `couplings`, but may leave out those that end elsewhere than at this part, or the outputs.
    fn couplings_into<'m>(
        model: &'m M,
        _part: Option<&str>,
        each: &mut dyn FnMut(Coupling<'m>, Option<&'m Links>),
    ) {
        Self::couplings(model, each);
    }

    /// Corrects `kind` for a model whose ports its type does not tell.
    fn describe(_model: &M, _kind: &mut ModelKind) {}
}
