use crate::kernel::run::calm::Round;
use crate::library::blocks::wait_for_calm;
use crate::{Cause, Context, Model};

/// A signal that is not finite. It ends the run only if it still stands when the instant is over,
/// since it may come from operands of which some are yet to be updated.
#[derive(Clone, Debug, Default)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(transparent))]
pub(super) struct Fault(Option<String>);

impl Fault {
    /// The value of `result`. Its error, or its lack of one, replaces the fault.
    pub(super) fn check<T>(&mut self, result: Result<T, Cause>) -> Option<T> {
        self.0 = result.as_ref().err().map(Cause::to_string);
        result.ok()
    }

    pub(super) fn stands(&self) -> bool {
        self.0.is_some()
    }

    pub(super) fn round(&self) -> Option<Round> {
        self.stands().then_some(Round::Judge)
    }

    /// If there is a fault, waits in `phase` for it to be put right, in place of any deadline.
    pub(super) fn wait<M: Model>(&self, cx: &mut Context<M>, phase: M::Phase) {
        if self.stands() {
            wait_for_calm(cx, phase);
        }
    }

    /// The wait is over: ends the run if there is a fault.
    pub(super) fn raise<M: Model>(&self, cx: &mut Context<M>) {
        if let Some(cause) = &self.0 {
            cx.fail(cause.as_str());
        }
    }
}
