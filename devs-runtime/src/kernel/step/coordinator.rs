use crate::kernel::inspect::{AnySlot, ModelKind};
use crate::kernel::model::ports;
use crate::kernel::model::{Engine, Model, Simulate};
use crate::kernel::parts::component::Component;
use crate::kernel::parts::slot::{Slot, SlotVisitor, Turn};
use crate::kernel::routing::coupling::{Coupling, End};
use crate::kernel::routing::wiring::{Links, Wiring};
use crate::kernel::run::blame::blamed_if_free;
use crate::kernel::run::calm::{Recalling, Round};
use crate::kernel::run::sprint::tray::Trays;
use crate::kernel::step::select::Select;
use crate::kernel::step::{Outcome, Start, Step};
use crate::kernel::time::earlier;

/// What `coupled!` writes: the names of the fields, and the couplings between them.
pub trait Coupled: Routes {
    type Trays: Trays<Self>;
    const COUPLINGS: &'static [Coupling<'static>];
    /// The `unused` section.
    const UNUSED: &'static [End<'static>] = &[];
    const SELECT: Option<Select> = None;
    const HAS_DELAYS: bool = false;
    /// Whether it has only a few single components, and a few plain couplings.
    const IS_SIMPLE: bool = false;

    fn wiring(&self) -> &Wiring;

    /// When the next delayed message arrives.
    #[inline(always)]
    fn next_arrival(&self) -> f64 {
        f64::INFINITY
    }

    /// Drops the messages that are under way.
    fn clear_lines(&mut self) {}

    /// Gives each field to `visitor`, in the order of declaration.
    fn each<V: SlotVisitor>(&mut self, visitor: &mut V) -> Outcome;

    fn inspect<'m>(&'m self, each: &mut dyn FnMut(&'m str, &'m dyn AnySlot));
}

/// The couplings as code.
///
/// It stands apart because `Coupled` is implemented under bounds such as `Delay<T>: Simulate`.
/// Under such a bound rustc no longer sees which struct `Delay<T>::Input` is, and crashes if it
/// inlines code that relies on that.
pub trait Routes: Model {
    /// Runs the couplings whose source is a component, in the order written.
    fn route_outputs(&mut self, output: &mut Self::Output, step: &Step) -> Outcome;

    /// Runs the couplings whose source is `self`, in the order written.
    fn route_inputs(&mut self, input: &mut Self::Input, step: &Step) -> Outcome;
}

/// Runs a coupled model.
#[derive(Debug)]
pub struct Coordinator;

/// The most bytes of a model whose passes are inlined into those of its parent.
const SMALL: usize = 1024;

impl Coordinator {
    /// An unoptimised build inlines nothing, and is spared a frame at each level.
    const fn is_inline<M: Coupled>() -> bool {
        cfg!(debug_assertions) || M::IS_SIMPLE && size_of::<M>() <= SMALL
    }

    /// Delayed messages from `self` take their place among the input, so they count as such.
    #[inline(always)]
    fn has_input<M: Coupled>(component: &Component<M>) -> bool {
        component.activity.has_input() || M::HAS_DELAYS && component.activity.has_fired()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn collect_inline<M: Coupled>(
        component: &mut Component<M>,
        output: &mut M::Output,
        step: &mut Step,
    ) -> Outcome {
        match M::SELECT {
            None => component.model.each(&mut Collecting { step })?,
            Some(select) => {
                blamed_if_free!(component, Closure, select.collect_one(&mut component.model, step))?
            }
        }
        blamed_if_free!(component, Closure, component.model.route_outputs(output, step))
    }

    #[inline]
    fn collect_apart<M: Coupled>(
        component: &mut Component<M>,
        output: &mut M::Output,
        step: &mut Step,
    ) -> Outcome {
        Self::collect_inline(component, output, step)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn transition_inline<M: Coupled>(component: &mut Component<M>, step: &mut Step) -> Outcome {
        Self::deliver(component, step)?;
        let mut pass = Transitioning { step, next_time: f64::INFINITY };
        component.model.each(&mut pass)?;
        component.deadline = Self::deadline(&component.model, pass.next_time);
        Ok(())
    }

    #[inline]
    fn transition_apart<M: Coupled>(component: &mut Component<M>, step: &mut Step) -> Outcome {
        Self::transition_inline(component, step)
    }

    /// The deadline of `model`, if its components are next due at `next_time`.
    #[inline(always)]
    pub(crate) fn deadline<M: Coupled>(model: &M, next_time: f64) -> f64 {
        if M::HAS_DELAYS { earlier(next_time, model.next_arrival()) } else { next_time }
    }

    /// Refuses bad indices and delays, and empties the lines for a new run.
    pub(crate) fn prepare<M: Coupled>(model: &mut M, step: &Step, start: Start) -> Outcome {
        model.wiring().check(M::COUPLINGS, step.now)?;
        if M::HAS_DELAYS && start.initialise {
            model.wiring().check_delays(M::COUPLINGS, step.now)?;
            model.clear_lines();
        }
        Ok(())
    }

    /// Hands the model's input on to its components. Doing it twice is harmless.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn deliver<M: Coupled>(component: &mut Component<M>, step: &Step) -> Outcome {
        if Self::has_input(component) {
            if !component.activity.is_delivered() {
                blamed_if_free!(
                    component,
                    Closure,
                    component.model.route_inputs(&mut component.input, step)
                )?;
            }
            ports::clear(&mut component.input);
        }
        Ok(())
    }

    /// As [`deliver`](Self::deliver), but leaves the input in place for the next reader.
    pub fn deliver_early<M: Coupled>(component: &mut Component<M>, step: &Step) -> Outcome {
        if Self::has_input(component) && !component.activity.is_delivered() {
            debug_assert!(!step.moves, "the input is still to be read");
            blamed_if_free!(
                component,
                Closure,
                component.model.route_inputs(&mut component.input, step)
            )?;
            component.activity.note_delivered();
        }
        Ok(())
    }
}

impl<M: Coupled> Engine<M> for Coordinator {
    const HAS_SELECT: bool = M::SELECT.is_some();
    const HAS_DELAYS: bool = M::HAS_DELAYS;

    fn start(component: &mut Component<M>, step: &mut Step, start: Start) -> Outcome {
        Self::prepare(&mut component.model, step, start)?;
        let mut pass = Starting { start: start.inside(step)?, step, next_time: f64::INFINITY };
        component.model.each(&mut pass)?;
        component.deadline = Self::deadline(&component.model, pass.next_time);
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn collect(component: &mut Component<M>, output: &mut M::Output, step: &mut Step) -> Outcome {
        if const { Self::is_inline::<M>() } {
            Self::collect_inline(component, output, step)
        } else {
            Self::collect_apart(component, output, step)
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn transition(component: &mut Component<M>, step: &mut Step) -> Outcome {
        if const { Self::is_inline::<M>() } {
            Self::transition_inline(component, step)
        } else {
            Self::transition_apart(component, step)
        }
    }

    fn exit(component: &mut Component<M>, step: &mut Step) {
        let exited = component.model.each(&mut Exiting { step });
        debug_assert!(exited.is_ok(), "`exit` has no way to fail");
    }

    fn recall(component: &mut Component<M>, now: f64, round: Round) {
        let mut pass = Recalling { now, round, next_time: f64::INFINITY };
        let recalled = component.model.each(&mut pass);
        debug_assert!(recalled.is_ok(), "`recall` has no way to fail");
        component.deadline = Self::deadline(&component.model, pass.next_time);
    }

    fn parts<'m>(model: &'m M, each: &mut dyn FnMut(&'m str, &'m dyn AnySlot)) {
        model.inspect(each);
    }

    fn describe(_: &M, kind: &mut ModelKind) {
        kind.unused = M::UNUSED;
    }

    fn couplings<'m>(model: &'m M, each: &mut dyn FnMut(Coupling<'m>, Option<&'m Links>)) {
        for coupling in M::COUPLINGS {
            each(*coupling, coupling.table.map(|table| model.wiring().table(table)));
        }
    }
}

pub(crate) struct Starting<'a> {
    pub(crate) step: &'a mut Step,
    pub(crate) start: Start,
    pub(crate) next_time: f64,
}

impl SlotVisitor for Starting<'_> {
    fn visit<S: Slot<Model: Simulate>>(&mut self, name: &'static str, slot: &mut S) -> Outcome {
        slot.start(name, self.step, self.start)?;
        self.next_time = earlier(self.next_time, slot.next_time());
        Ok(())
    }
}

pub(crate) struct Collecting<'a> {
    pub(crate) step: &'a mut Step,
}

impl SlotVisitor for Collecting<'_> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn visit<S: Slot<Model: Simulate>>(&mut self, name: &'static str, slot: &mut S) -> Outcome {
        slot.collect(name, self.step, Turn::All)
    }
}

struct Transitioning<'a> {
    step: &'a mut Step,
    next_time: f64,
}

impl SlotVisitor for Transitioning<'_> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn visit<S: Slot<Model: Simulate>>(&mut self, name: &'static str, slot: &mut S) -> Outcome {
        slot.transition(name, self.step)?;
        self.next_time = earlier(self.next_time, slot.next_time());
        Ok(())
    }
}

pub(crate) struct Exiting<'a> {
    pub(crate) step: &'a mut Step,
}

impl SlotVisitor for Exiting<'_> {
    fn visit<S: Slot<Model: Simulate>>(&mut self, _: &'static str, slot: &mut S) -> Outcome {
        for member in slot.members_mut() {
            <S::Model as Simulate>::Engine::exit(member, self.step);
        }
        Ok(())
    }
}
