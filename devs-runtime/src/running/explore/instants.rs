//! Finds the states from which steps can follow each other with no end, and no time between them.

use std::collections::HashSet;
use std::ops::Range;

use super::store::StateId;

/// Of a row of steps that is too long but no loop, only so many are shown.
const SHOWN: usize = 1000;
const UNSEEN: u32 = 0;
const ENDLESS: u32 = u32::MAX;

/// A step with no input, after which something is due at once.
struct Step {
    from: StateId,
    to: StateId,
}

/// The steps, by rising `from`.
#[derive(Default)]
pub(super) struct Instants(Vec<Step>);

impl Instants {
    pub(super) fn add(&mut self, from: StateId, to: StateId) {
        self.0.push(Step { from, to });
    }

    /// With what [`find_endless`](Self::find_endless) will need.
    pub(super) fn memory(&self, states: usize) -> usize {
        size_of_val(&*self.0) + states * size_of::<u32>()
    }

    /// A row of states at one time, from the first that can take `limit` steps or more. If it
    /// loops, its last state is also an earlier one.
    pub(super) fn find_endless(&self, states: usize, limit: u64) -> Option<Vec<StateId>> {
        let mut lengths = vec![UNSEEN; states];
        let start = self.0.iter().map(|step| step.from).find(|&from| {
            self.measure(from, &mut lengths);
            u64::from(lengths[from as usize]) >= limit
        })?;
        let (mut row, mut seen, mut state) = (vec![start], HashSet::new(), start);
        while seen.insert(state) && row.len() < SHOWN {
            let next = self.0[self.from(state)].iter().map(|step| step.to);
            let Some(next) = next.max_by_key(|&to| lengths[to as usize]) else { break };
            state = next;
            row.push(state);
        }
        Some(row)
    }

    fn from(&self, state: StateId) -> Range<usize> {
        let start = self.0.partition_point(|step| step.from < state);
        start..start + self.0[start..].iter().take_while(|step| step.from == state).count()
    }

    /// Notes the most steps that can follow at one time, for `start` and all states after it. A
    /// state counts as endless while it is on the stack, since to meet it then is to close a loop.
    fn measure(&self, start: StateId, lengths: &mut [u32]) {
        struct Frame {
            state: StateId,
            steps: Range<usize>,
            length: u32,
        }

        let mut stack = Vec::new();
        let mut to_enter = Some(start).filter(|&start| lengths[start as usize] == UNSEEN);
        loop {
            if let Some(state) = to_enter.take() {
                lengths[state as usize] = ENDLESS;
                stack.push(Frame { state, steps: self.from(state), length: 1 });
            }
            let Some(Frame { state, steps, length }) = stack.last_mut() else { return };
            match self.0[steps.clone()].first() {
                Some(step) if lengths[step.to as usize] == UNSEEN => to_enter = Some(step.to),
                Some(step) => {
                    *length = lengths[step.to as usize].saturating_add(1).max(*length);
                    steps.start += 1;
                }
                None => {
                    lengths[*state as usize] = *length;
                    stack.pop();
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn find(steps: &[(StateId, StateId)], limit: u64) -> Option<Vec<StateId>> {
        Instants(steps.iter().map(|&(from, to)| Step { from, to }).collect()).find_endless(9, limit)
    }

    #[test]
    fn ways_that_meet_are_no_loop_but_may_be_too_long() {
        let diamond = [(0, 1), (0, 2), (1, 3), (2, 1), (3, 4)];
        assert_eq!(find(&diamond, 6), None);
        assert_eq!(find(&diamond, 5), Some(vec![0, 2, 1, 3, 4]));
    }

    #[test]
    fn a_loop_is_followed_from_the_first_state_that_leads_to_it() {
        let steps = [(0, 1), (2, 3), (2, 4), (4, 5), (5, 1), (5, 6), (6, 5)];
        assert_eq!(find(&steps, 100), Some(vec![2, 4, 5, 6, 5]));
    }
}
