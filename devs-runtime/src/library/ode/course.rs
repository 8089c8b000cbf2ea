//! The solution, one leg after another. It is solved ahead of the clock, and input voids the rest.

use std::cell::{Cell, RefCell};

use super::System;
use super::crossings::{Side, Watched, stand};
use super::equations::{Accuracy, Equations, Mass};
use super::leg::Leg;
use super::lookout::{Find, Lookout};
use super::solver::{Effort, LONGEST_LEG, solve, standstill};
use super::watch::{Watch, distance_in, read};

/// For the first legs after an event. Long legs waste fewer steps on starting the solver,
/// and short ones fewer on a future that input will void.
const EFFORTS: [Effort; 3] = [
    Effort { steps: 32, probes: 256 },
    Effort { steps: 128, probes: 2048 },
    Effort { steps: 256, probes: 16_384 },
];
/// So many crossings with no movement between them will go on for ever.
const MOST_STALLS: u32 = 1000;
/// A wait of less than this share of the clock's reading may be mere rounding.
const LEAST_WAIT: f64 = 1e-11;

#[derive(Clone, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
enum Ending {
    /// The leg has only its start.
    Unsolved,
    Open,
    Crossing,
    /// The solver would pass over something just ahead.
    Short(Find),
    /// It is an error only if the clock gets there before any input.
    Failure(String),
}

#[derive(Clone)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(super) struct Course<E> {
    leg: Leg,
    end: f64,
    ending: Ending,
    /// The watched values at the start of the leg, and at its end.
    at_start: Vec<Watched<E>>,
    at_end: Vec<Watched<E>>,
    /// The leg starts from a state that a crossing has reset.
    was_reset: bool,
    quiet_legs: usize,
    stalls: u32,
    crossed_at: Option<f64>,
    #[cfg_attr(feature = "serde", serde(default))]
    lookout: Lookout,
    pub(super) steps: u64,
}

impl<E: Clone + PartialEq> Course<E> {
    pub(super) fn new(time: f64, state: &[f64]) -> Self {
        Self {
            leg: Leg::new(time, state),
            end: time,
            ending: Ending::Unsolved,
            at_start: Vec::new(),
            at_end: Vec::new(),
            was_reset: false,
            quiet_legs: 0,
            stalls: 0,
            crossed_at: None,
            lookout: Lookout::new(time),
            steps: 0,
        }
    }

    pub(super) fn is_solved(&self) -> bool {
        self.ending != Ending::Unsolved
    }

    pub(super) fn leg(&self) -> &Leg {
        &self.leg
    }

    /// The time up to which the solution is known.
    pub(super) fn end(&self) -> f64 {
        self.end
    }

    pub(super) fn state<S: System>(&self, system: &S, time: f64) -> S::State {
        let mut state = system.initial();
        self.leg.write(time.min(self.end), state.as_mut());
        state
    }

    /// Hands `inputs` to the system at `now`, which the solution must have reached if it is solved.
    pub(super) fn receive<S: System<Event = E>>(
        &mut self,
        system: &mut S,
        accuracy: &Accuracy,
        now: f64,
        inputs: &[S::Input],
    ) {
        let mut state = self.state(system, now);
        if self.is_solved() {
            self.note_movement(accuracy, state.as_ref());
            if now > self.leg.origin {
                self.at_start = stand(read(system, now, &state), &self.at_start);
            }
        }
        inputs.iter().for_each(|input| system.receive(now, &mut state, input));
        (self.leg, self.end) = (Leg::new(now, state.as_ref()), now);
        (self.ending, self.quiet_legs, self.was_reset) = (Ending::Unsolved, 0, false);
    }

    /// Solves until beyond `now`, and adds the crossings up to then to `events`.
    pub(super) fn reach<S: System<Event = E>>(
        &mut self,
        system: &mut S,
        accuracy: &Accuracy,
        now: f64,
        events: &mut Vec<E>,
    ) -> Result<(), String> {
        while self.end <= now {
            match &self.ending {
                Ending::Unsolved => self.solve(system, accuracy)?,
                Ending::Failure(cause) => return Err(cause.clone()),
                Ending::Open | Ending::Crossing | Ending::Short(_) => {
                    self.turn(system, accuracy, events)?
                }
            }
        }
        Ok(())
    }

    /// Starts the next leg where this one ends.
    fn turn<S: System<Event = E>>(
        &mut self,
        system: &mut S,
        accuracy: &Accuracy,
        events: &mut Vec<E>,
    ) -> Result<(), String> {
        let reached = self.state(system, self.end);
        self.note_movement(accuracy, reached.as_ref());
        let mut state = reached.clone();
        self.quiet_legs += 1;
        if let Ending::Short(find) = self.ending {
            self.lookout.note(find);
            self.quiet_legs = 0;
        } else if self.ending == Ending::Crossing {
            self.count_stall(system)?;
            self.quiet_legs = 0;
            for watched in self.at_end.iter().filter(|watched| watched.side == Side::Crossing) {
                system.cross(self.end, &mut state, &watched.reading.event);
                events.push(watched.reading.event.clone());
            }
        }
        self.was_reset = state.as_ref() != reached.as_ref();
        self.at_start = std::mem::take(&mut self.at_end);
        (self.leg, self.ending) = (Leg::new(self.end, state.as_ref()), Ending::Unsolved);
        Ok(())
    }

    fn note_movement(&mut self, accuracy: &Accuracy, state: &[f64]) {
        let mut moves = state.iter().zip(&self.leg.start).enumerate();
        if moves.any(|(index, (now, then))| (now - then).abs() > accuracy.tolerance(index, *then)) {
            self.stalls = 0;
        }
    }

    /// A crossing is no stall if the clock, or input at a new time, has brought it about.
    fn count_stall<S: System<Event = E>>(&mut self, system: &S) -> Result<(), String> {
        let (origin, start) = (self.leg.origin, self.state(system, self.leg.origin));
        let [then, between, now] =
            [origin, origin.midpoint(self.end), self.end].map(|time| read(system, time, &start));
        let is_timed = self.end - origin > LEAST_WAIT * self.end.abs()
            && self.at_end.iter().enumerate().any(|(position, watched)| {
                let distance = |readings| distance_in(readings, position, &watched.reading);
                watched.side == Side::Crossing
                    && [&then, &between].iter().any(|other| distance(other) != distance(&now))
            });
        let is_new_time = self.crossed_at.replace(self.end) != Some(self.end);
        let is_news = is_timed || (is_new_time && self.end == origin);
        self.stalls = if is_news { 0 } else { self.stalls + 1 };
        if self.stalls < MOST_STALLS {
            return Ok(());
        }
        Err(format!(
            "it has had {MOST_STALLS} crossings in a row with no movement between them; \
             give its switches some hysteresis"
        ))
    }

    fn solve<S: System<Event = E>>(
        &mut self,
        system: &S,
        accuracy: &Accuracy,
    ) -> Result<(), String> {
        let mut state = system.initial();
        let size = state.as_ref().len();
        let wrong_size = Cell::new(Some(self.leg.start.len()).filter(|&len| len != size));
        let check_size = || match wrong_size.get() {
            Some(len) => {
                Err(format!("it has {size} variables, but was given {len} values for them"))
            }
            None => Ok(()),
        };
        check_size()?;
        let argument = RefCell::new(state.clone());
        let derivatives = |time: f64, values: &[f64], to: &mut [f64]| {
            let mut argument = argument.borrow_mut();
            argument.as_mut().copy_from_slice(values);
            match system.derivatives(time, &argument).as_ref() {
                result if result.len() == size => to.copy_from_slice(result),
                result => wrong_size.set(Some(result.len())),
            }
        };
        let mass = Mass::new(size, |row, column| system.mass(row, column))?;
        let equations =
            Equations { derivatives: &derivatives, mass, accuracy, misfit: Cell::new(None) };
        let is_longest = self.quiet_legs >= EFFORTS.len() - 1;
        let effort = EFFORTS[self.quiet_legs.min(EFFORTS.len() - 1)];
        let solution = solve(&equations, &self.leg, &self.lookout, effort);
        check_size()?;
        let solution = solution?;

        let leg = &solution.leg;
        let end = solution.find.map_or(leg.end(), |find| find.time);
        let watch = Watch::new(system, leg, &equations);
        let mut first = watch.sight(leg.origin, &self.at_start, &mut state);
        if self.was_reset {
            watch.note_returns(&mut first, &self.at_start, &solution, &mut state);
        }
        self.at_start.clone_from(&first.watched);
        let last = watch.follow(first, end, &mut state);
        self.end = last.time;
        self.ending = if last.has_nan() {
            Ending::Failure("the value of one of its crossings is NaN".into())
        } else if last.has(Side::Lost) {
            let cause = "a reset turns a crossing back by less than the tolerance can follow; \
                         bring the system to rest before then";
            Ending::Failure(cause.into())
        } else if last.has(Side::Crossing) {
            Ending::Crossing
        } else if let Some(cause) = solution.failure.filter(|_| last.time == end) {
            Ending::Failure(cause)
        } else if let Some(find) = solution.find.filter(|_| last.time == end) {
            Ending::Short(find)
        } else if is_longest && end == leg.origin {
            Ending::Failure(standstill(&equations))
        } else {
            if last.time - leg.origin >= LONGEST_LEG {
                self.end = f64::INFINITY;
            }
            Ending::Open
        };
        self.steps += solution.leg.pieces.len() as u64;
        (self.leg, self.at_end) = (solution.leg, last.watched);
        Ok(())
    }
}
