//! What the user asks of a model.

use super::store::StateId;

pub(super) type Condition<'a, M> = Box<dyn Fn(&M) -> bool + 'a>;

pub(super) struct Property<'a, M> {
    pub(super) name: String,
    pub(super) claim: Claim<'a, M>,
}

pub(super) enum Claim<'a, M> {
    Always(Condition<'a, M>),
    Reachable(Condition<'a, M>),
    Within { time: f64, ticks: u64, trigger: Condition<'a, M>, answer: Condition<'a, M> },
}

/// What a search has learnt of a property.
#[derive(Clone, Copy, Default)]
pub(super) struct Evidence {
    /// The first state that settles it: one that proves a `Reachable`, or refutes another.
    pub(super) witness: Option<StateId>,
    pub(super) was_triggered: bool,
}

impl<M> Claim<'_, M> {
    /// Judges the state `id`, in which time may pass if `is_stable`, and brings the claim's `wait`
    /// up to date.
    pub(super) fn judge(
        &self,
        model: &M,
        id: StateId,
        is_stable: bool,
        wait: &mut Option<u64>,
        evidence: &mut Evidence,
    ) {
        if evidence.witness.is_none() {
            let is_settled = match self {
                Self::Always(condition) => !condition(model),
                Self::Reachable(condition) => condition(model),
                Self::Within { ticks, trigger, answer, .. } => {
                    let is_triggered = trigger(model);
                    evidence.was_triggered |= is_triggered;
                    // An answer to the oldest trigger is in time for all later ones too.
                    *wait = wait.or(is_triggered.then_some(0)).filter(|_| !answer(model));
                    is_stable && *wait == Some(*ticks)
                }
            };
            evidence.witness = is_settled.then_some(id);
        }
        if evidence.witness.is_some() {
            *wait = None;
        }
    }
}
