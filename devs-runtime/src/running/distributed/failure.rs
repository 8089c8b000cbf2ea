//! Ranks that run apart may each fail, at different times. They agree on the failure that one
//! process would have met first, and tell only that.

use serde::{Deserialize, Serialize};

use super::Fault;
use super::layout::{Address, Layout};
use super::link::{Link, Topic};
use crate::kernel::step::Step;
use crate::kernel::time::TimeKey;
use crate::running::lookahead::unite_suspects;
use crate::{Error, Path};

/// The parts of a step, in their order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(super) enum Stage {
    /// The check of the limit on steps.
    Admission,
    Outputs,
    Transitions,
}

/// What has stopped this rank within a window, and is yet to be told.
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

/// A joint call, once some rank has failed and none has an earlier step left. It sets the clock to
/// the first failure, and has that printed.
#[cold]
pub(super) fn first_failure<M>(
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
