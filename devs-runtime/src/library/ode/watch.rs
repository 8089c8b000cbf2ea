//! Follows the watched values along a leg. diffsol's own search looks only at the ends of a step,
//! and tells neither the direction of a crossing nor of several at once.

use super::crossings::{Reading, Side, Watched};
use super::equations::{Accuracy, Equations};
use super::leg::Leg;
use super::solver::Solution;
use super::{Crossings, System};

/// The solver's error is taken to be within this many tolerances.
const TOLERANCES: f64 = 10.0;
const READINGS_PER_STEP: f64 = 8.0;
/// The first reading comes after this share of the first step, so that it sees a low bounce.
const FIRST_STRIDE: f64 = 1e-12;
/// Between readings, a value should move by no more than this share of its greatest size.
const LARGEST_MOVE: f64 = 0.125;
/// A value that swings much faster than the state ends the leg early.
const MOST_READINGS: usize = 8192;

pub(super) struct Watch<'a, S: System> {
    system: &'a S,
    leg: &'a Leg,
    accuracy: &'a Accuracy,
    /// For each value, how much the tolerance of the algebraic variables can move it. A new start
    /// of the solver shifts those, and must not bring a value back over zero.
    noise: Vec<f64>,
}

/// Where the watch ends, and how the values stand there.
pub(super) struct Sighting<E> {
    pub(super) time: f64,
    pub(super) watched: Vec<Watched<E>>,
}

impl<E> Sighting<E> {
    pub(super) fn has(&self, side: Side) -> bool {
        self.watched.iter().any(|watched| watched.side == side)
    }

    pub(super) fn has_nan(&self) -> bool {
        self.watched.iter().any(|watched| watched.reading.distance.is_nan())
    }

    fn is_eventful(&self) -> bool {
        self.has(Side::Crossing) || self.has(Side::Lost) || self.has_nan()
    }
}

pub(super) fn read<S: System>(system: &S, time: f64, state: &S::State) -> Vec<Reading<S::Event>> {
    let mut crossings = Crossings(Vec::new());
    system.crossings(time, state, &mut crossings);
    crossings.0
}

/// The distance that the crossing at `position` has among other `readings`.
pub(super) fn distance_in<E: PartialEq>(
    readings: &[Reading<E>],
    position: usize,
    reading: &Reading<E>,
) -> f64 {
    reading.find(position, readings, |other| other).unwrap_or(reading).distance
}

impl<'a, S: System> Watch<'a, S> {
    pub(super) fn new(system: &'a S, leg: &'a Leg, equations: &'a Equations) -> Self {
        let watch = Self { system, leg, accuracy: equations.accuracy, noise: Vec::new() };
        Self { noise: watch.blur(|variable| equations.is_algebraic(variable)), ..watch }
    }

    /// For each value, how far errors in some variables can move it at the start of the leg.
    fn blur(&self, counts: impl Fn(usize) -> bool) -> Vec<f64> {
        let (time, mut state) = (self.leg.origin, self.system.initial());
        self.leg.write(time, state.as_mut());
        let readings = read(self.system, time, &state);
        let mut blur = vec![0.0; readings.len()];
        for (variable, &value) in self.leg.start.iter().enumerate().filter(|&(at, _)| counts(at)) {
            state.as_mut()[variable] += TOLERANCES * self.accuracy.tolerance(variable, value);
            let others = read(self.system, time, &state);
            state.as_mut()[variable] = value;
            for (position, (blur, reading)) in blur.iter_mut().zip(&readings).enumerate() {
                *blur += (distance_in(&others, position, reading) - reading.distance).abs();
            }
        }
        blur
    }

    /// How the values stand at `time`, given how they stood `before`. It overwrites `state`.
    pub(super) fn sight(
        &self,
        time: f64,
        before: &[Watched<S::Event>],
        state: &mut S::State,
    ) -> Sighting<S::Event> {
        self.leg.write(time, state.as_mut());
        let follow = |(position, reading): (usize, Reading<_>)| {
            let noise = self.noise.get(position).copied().unwrap_or(0.0);
            let side = match reading.find(position, before, |watched| &watched.reading) {
                Some(watched) => watched.side.next(reading.distance, noise),
                None => Side::of(reading.distance),
            };
            Watched { reading, side }
        };
        let watched = read(self.system, time, state).into_iter().enumerate().map(follow).collect();
        Sighting { time, watched }
    }

    /// Marks the values that have just crossed, as told by `before`, and that a reset has turned
    /// back without moving them further from zero.
    pub(super) fn note_returns(
        &self,
        first: &mut Sighting<S::Event>,
        before: &[Watched<S::Event>],
        solution: &Solution,
        state: &mut S::State,
    ) {
        let Some(step) = self.leg.pieces.first().map(|piece| piece.to) else { return };
        let moving = self.leg.start.iter().zip(&solution.rates);
        state.as_mut().iter_mut().zip(moving).for_each(|(to, (x, rate))| *to = x + step * rate);
        let ahead = read(self.system, first.time + step, state);
        let blur = self.blur(|_| true);
        for (position, Watched { reading, side }) in first.watched.iter_mut().enumerate() {
            if let Some(old) = reading.find(position, before, |watched| &watched.reading)
                && old.side == Side::Crossing
                && (old.reading.distance..=0.0).contains(&reading.distance)
                && distance_in(&ahead, position, reading) > reading.distance
            {
                let clear = blur.get(position).copied().unwrap_or(0.0);
                *side = Side::Returning { from: reading.distance, clear };
            }
        }
    }

    /// Goes on from `last` to the first event, or else towards `end`.
    pub(super) fn follow(
        &self,
        mut last: Sighting<S::Event>,
        end: f64,
        state: &mut S::State,
    ) -> Sighting<S::Event> {
        let step = |time| self.leg.piece_at(time).map_or(0.0, |piece| piece.to - piece.from);
        let mut stride = FIRST_STRIDE * step(last.time);
        let mut sizes = Vec::new();
        for _ in 0..MOST_READINGS {
            if last.time >= end || last.is_eventful() {
                break;
            }
            let time = (last.time + stride).max(last.time.next_up()).min(end);
            let next = self.sight(time, &last.watched, state);
            if next.is_eventful() {
                return self.narrow(last, next, state);
            }
            sizes.resize(next.watched.len(), 0.0_f64);
            let mut growth = 2.0_f64;
            for ((size, old), new) in sizes.iter_mut().zip(&last.watched).zip(&next.watched) {
                let (old, new) = (old.reading.distance, new.reading.distance);
                *size = size.max(old.abs()).max(new.abs());
                // Leaving zero, a value is all movement, and the stride must still grow.
                if new.abs() < *size {
                    growth = growth.min(LARGEST_MOVE * *size / (new - old).abs());
                }
            }
            stride = ((time - last.time) * growth.max(0.5)).min(step(time) / READINGS_PER_STEP);
            last = next;
        }
        last
    }

    /// The first eventful sighting that the clock can tell from a `quiet` one.
    fn narrow(
        &self,
        mut quiet: Sighting<S::Event>,
        mut eventful: Sighting<S::Event>,
        state: &mut S::State,
    ) -> Sighting<S::Event> {
        loop {
            let time = quiet.time.midpoint(eventful.time);
            if time <= quiet.time || time >= eventful.time {
                return eventful;
            }
            let middle = self.sight(time, &quiet.watched, state);
            if middle.is_eventful() { eventful = middle } else { quiet = middle }
        }
    }
}
