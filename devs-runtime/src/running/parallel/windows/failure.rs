//! Parts that run apart may each fail. The run ends with what one thread would have met first.

use super::shift::{Ending, Failure};
use crate::kernel::inspect::AnyComponent;
use crate::kernel::step::Step;
use crate::kernel::time::TimeKey;
use crate::running::lookahead::unite_suspects;
use crate::{Error, Path};

pub(super) fn moment(step: &Step) -> (TimeKey, u64) {
    (TimeKey::new(step.now), step.turn)
}

fn suspects(failure: &Failure) -> Option<&[Path]> {
    let Failure::Error(error) = failure else { return None };
    if let Error::Illegitimate { models, .. } = &**error { Some(models) } else { None }
}

pub(super) fn first(endings: Vec<Ending>, root: &dyn AnyComponent) -> Option<(Step, Failure)> {
    let mut names = Vec::new();
    root.parts(&mut |name, _| names.push(name));
    // The root's own couplings follow its components. The parts hold each array in rising order.
    let field = |failure: &Failure| {
        let path = match failure {
            Failure::Error(error) => Some(error.path()),
            Failure::Panic(_, culprits) => culprits.first().map(|culprit| &culprit.path),
        };
        let name = path.and_then(|path| path.as_str().split(['.', '[']).next());
        names.iter().position(|&other| Some(other) == name).unwrap_or(names.len())
    };
    let failed =
        endings.into_iter().filter_map(|it| Some((it.step, it.has_collected, it.failure?)));
    let mut failed: Vec<_> = failed.collect();
    failed.sort_by_key(|(step, has_collected, failure)| {
        let stage = suspects(failure).is_none().then_some(*has_collected);
        (moment(step), stage, field(failure))
    });
    let mut failed = failed.into_iter();
    let (step, _, mut first) = failed.next()?;
    if let Failure::Error(error) = &mut first
        && let Error::Illegitimate { models, .. } = &mut **error
    {
        for (_, _, other) in failed.filter(|(other, ..)| moment(other) == moment(&step)) {
            models.extend_from_slice(suspects(&other).unwrap_or_default());
        }
        *models = unite_suspects(models.drain(..));
    }
    Some((step, first))
}
