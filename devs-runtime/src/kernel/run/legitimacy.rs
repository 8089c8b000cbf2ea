use alloc::vec::Vec;

use crate::kernel::inspect::AnyComponent;
use crate::kernel::parts::slot::Shape;
use crate::kernel::path::Path;
use crate::kernel::step::Step;

/// How many of the last steps before the limit are searched for the models in the loop.
const WATCHED_STEPS: u64 = 1000;
pub(crate) const MOST_NAMES: usize = 16;

/// Notices when time stands still, and finds out who is to blame.
#[derive(Clone, Debug)]
pub(crate) struct LoopWatch {
    pub(crate) limit: u64,
    watch_from: u64,
    suspects: Vec<Path>,
}

impl LoopWatch {
    pub(crate) fn new(limit: u64) -> Self {
        // At most the later half, so that models that fire only at first are not blamed.
        let watch_from = limit - WATCHED_STEPS.min(limit / 2);
        Self { limit, watch_from, suspects: Vec::new() }
    }

    /// Begins a step at `time`, and tells whether [`watch`](Self::watch) needs to see it.
    #[inline]
    pub(crate) fn count(&self, step: &mut Step, time: f64) -> bool {
        step.turn = if time > step.now { 1 } else { step.turn + 1 };
        step.now = time;
        step.turn > self.watch_from
    }

    /// How many more steps are sure not to need watching.
    #[inline]
    pub(crate) fn room(&self, step: &Step) -> u64 {
        self.watch_from.saturating_sub(step.turn)
    }

    /// Notes who is about to fire. Past the limit, it returns all that it has noted.
    #[cold]
    pub(crate) fn watch(&mut self, root: &dyn AnyComponent, step: &Step) -> Option<Vec<Path>> {
        if step.turn == self.watch_from + 1 {
            self.suspects.clear();
        }
        self.note_due(root, step.now);
        (step.turn > self.limit).then(|| core::mem::take(&mut self.suspects))
    }

    fn note_due(&mut self, root: &dyn AnyComponent, now: f64) {
        let mut pending = alloc::vec![(Path::default(), root)];
        while let Some((path, component)) = pending.pop() {
            if self.suspects.len() == MOST_NAMES {
                break;
            }
            if component.is_atomic()
                && let Err(position) = self.suspects.binary_search(&path)
            {
                self.suspects.insert(position, path.clone());
            }
            component.parts(&mut |name, slot| {
                let mut room = MOST_NAMES;
                slot.due(now, &mut |index| {
                    let Some(member) = slot.member(index).filter(|_| room > 0) else { return };
                    room -= 1;
                    let index = (slot.shape() == Shape::Array).then_some(index);
                    pending.push((path.join(&Path::of_member(name, index)), member));
                });
            });
        }
    }
}
