use alloc::vec::Vec;

use crate::kernel::inspect::AnyComponent;
use crate::kernel::parts::slot::Shape;
use crate::kernel::path::Path;

/// How many of the last steps before the limit are searched for the models in the loop.
const WATCHED_STEPS: u64 = 1000;
const MOST_NAMES: usize = 16;

/// Notices when time stands still, and finds out who is to blame.
#[derive(Clone, Debug)]
pub(crate) struct LoopWatch {
    pub(crate) limit: u64,
    watch_from: u64,
    /// The steps taken at the current instant.
    pub(crate) steps: u64,
    suspects: Vec<Path>,
}

impl LoopWatch {
    pub(crate) fn new(limit: u64) -> Self {
        // At most the later half, so that models that fire only at first are not blamed.
        let watch_from = limit - WATCHED_STEPS.min(limit / 2);
        Self { limit, watch_from, steps: 0, suspects: Vec::new() }
    }

    /// Counts a step, and tells whether [`watch`](Self::watch) needs to see it.
    #[inline]
    pub(crate) fn count(&mut self, time_advanced: bool) -> bool {
        self.steps = if time_advanced { 1 } else { self.steps + 1 };
        self.steps > self.watch_from
    }

    /// Notes who is about to fire. Past the limit, it returns all that it has noted.
    #[cold]
    pub(crate) fn watch(&mut self, root: &dyn AnyComponent, now: f64) -> Option<Vec<Path>> {
        if self.steps == self.watch_from + 1 {
            self.suspects.clear();
        }
        self.note_due(root, now);
        (self.steps > self.limit).then(|| core::mem::take(&mut self.suspects))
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
