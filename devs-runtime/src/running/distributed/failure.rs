//! Ranks may each fail, in one step or at different times of a window. They agree on the failure
//! that one process would have met first, and tell only that.

use std::panic::{AssertUnwindSafe, catch_unwind};

use serde::{Deserialize, Serialize};

use super::driver::Rank;
use super::fault::error_of_panic;
use super::layout::{Address, Layout};
use super::link::{Link, Topic};
use super::meeting::Occasion;
use super::{Distributable, Fault};
use crate::kernel::step::{Outcome, Step};
use crate::kernel::time::TimeKey;
use crate::running::lookahead::unite_suspects;
use crate::{Component, Error, Path};

/// The parts of a step, in their order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(super) enum Stage {
    /// The check of the limit on steps.
    Admission,
    Outputs,
    Transitions,
}

/// What has stopped this rank, and is yet to be told.
pub(super) struct Failure {
    pub(super) error: Error,
    pub(super) stage: Stage,
}

/// What the other ranks learn of a [`Failure`].
#[derive(Serialize, Deserialize)]
struct Claim {
    time: f64,
    turn: u64,
    stage: Stage,
    /// `None` for the root's own couplings, which follow the outputs of its components.
    address: Option<Address>,
    suspects: Vec<String>,
    rank: usize,
}

impl Claim {
    fn new(failure: &Failure, step: &Step, layout: &Layout, rank: usize) -> Self {
        let Failure { error, stage } = failure;
        let (stage, suspects) = match error {
            Error::Illegitimate { models, .. } => {
                (Stage::Admission, models.iter().map(Path::to_string).collect())
            }
            _ => (*stage, Vec::new()),
        };
        let address = layout.address(error.path().as_str());
        Self { time: step.now, turn: step.turn, stage, address, suspects, rank }
    }

    fn moment(&self) -> (TimeKey, u64, Stage) {
        (TimeKey::new(self.time), self.turn, self.stage)
    }
}

impl Rank<'_> {
    /// Does a `stage` of a joint step, and tells whether it could. A failure is kept for the next
    /// meeting, except in real time, which has none.
    #[inline]
    pub(super) fn attempt<M: Distributable>(
        &mut self,
        root: &mut Component<M>,
        now: f64,
        stage: Stage,
        work: impl FnOnce(&mut Self, &mut Component<M>) -> Outcome,
    ) -> Result<bool, Box<Error>> {
        let error = match catch_unwind(AssertUnwindSafe(|| work(self, root))) {
            Ok(Ok(())) => return Ok(true),
            Ok(Err(error)) => *error,
            Err(payload) => error_of_panic(root, now, &*payload),
        };
        if self.real_time.is_some() {
            return Err(error.into());
        }
        self.failure = Some(Failure { error, stage });
        Ok(false)
    }

    /// Goes straight to the meeting of a joint step that this rank or another cannot finish.
    #[cold]
    pub(super) fn break_off<M: Distributable>(
        &mut self,
        root: &mut Component<M>,
        step: &mut Step,
    ) -> Outcome {
        self.meet(root, step, Occasion::Breakdown, &self.all.due.clone())?;
        self.tell_failure::<M>(step)
    }

    /// Fails if any rank had at the latest meeting.
    #[inline]
    pub(super) fn tell_failure<M>(&mut self, step: &mut Step) -> Outcome {
        if self.all.failed_at == f64::INFINITY {
            return Ok(());
        }
        let error = first_failure::<M>(self.link, &self.layout, self.failure.take(), step);
        Err(error.unwrap_or_else(|fault| fault.into_error::<M>(step.now)).into())
    }
}

/// A joint call, once some rank has failed and none has an earlier step left. It sets the clock to
/// the first failure, and has that printed.
#[cold]
fn first_failure<M>(
    link: &Link,
    layout: &Layout,
    own: Option<Failure>,
    step: &mut Step,
) -> Result<Error, Fault> {
    let own = own.map(|it| Failure { error: it.error.at_root::<M>(), ..it });
    let claim = own.as_ref().map(|failure| Claim::new(failure, step, layout, link.rank));
    let mut claims: Vec<Claim> =
        link.share(Topic::Failures, &claim)?.into_iter().flatten().collect();
    claims.sort_by_key(|claim| (claim.moment(), claim.address.is_none(), claim.address));
    let first = claims.first().expect("some rank has failed");
    step.now = first.time;

    let mut error = own.map(|it| it.error).filter(|_| first.rank == link.rank);
    if let Some(Error::Illegitimate { models, .. }) = &mut error {
        let tied = claims.iter().filter(|claim| claim.moment() == first.moment());
        *models = unite_suspects(tied.flat_map(|claim| claim.suspects.iter().cloned().map(Path)));
    }
    // Only the rank that holds the error can word it with the suspects of all.
    let fault = error.as_ref().map(|error| Fault::of_error(link.rank, error));
    let fault = link.share(Topic::Failures, &fault)?.into_iter().flatten().next();
    let fault = link.raise_on_all(fault.expect("one rank has the first failure"));
    Ok(error.unwrap_or_else(|| fault.into_error::<M>(step.now)))
}
