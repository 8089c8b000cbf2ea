use crate::kernel::inspect::AnySlot;
use crate::kernel::model::Model;
use crate::kernel::step::{Outcome, Step};

/// The bodies of `Coupled::route_outputs` and `Coupled::route_inputs`.
///
/// They stand apart because `Coupled` is implemented under bounds such as `Delay<T>: Simulate`,
/// and under such a bound rustc no longer sees which struct `Delay<T>::Input` is.
pub trait Routes: Model {
    fn outputs(&mut self, output: &mut Self::Output, step: &Step) -> Outcome;

    fn inputs(&mut self, input: &Self::Input, step: &Step) -> Outcome;
}

pub type Inspector<'a, 'm> = dyn FnMut(&'m str, &'m dyn AnySlot) + 'a;
