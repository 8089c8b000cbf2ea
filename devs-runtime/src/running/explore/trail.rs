//! Rows of moves, and their check against an ordinary simulation.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::panic::{self, AssertUnwindSafe};

use super::Explorable;
use super::board::{Leaf, Refusal};
use super::history::{History, Injection};
use super::rig::{Move, Rig};
use super::state::{Local, State};
use crate::composing::copy::copy;
use crate::running::panics;
use crate::{Error, Path};

/// The sample histories have input at one in so many points of the grid.
const SAMPLE_GAPS: [u64; 4] = [1, 2, 4, 16];
const SAMPLE_MOVES: u64 = 250;
const UNREPEATABLE: &str = "it acts differently in states that compare as equal, so it depends on \
                            something that its `Eq` leaves out, or that lies outside its struct";
const SKIPPED_PANIC: &str = "it panics in a simulation but not in the search, which skips the \
                             updates of ignored fields";

/// Moves from the first state. `moves[k]` leads from `states[k]` to `states[k + 1]`, or, if there
/// is no such, to an error or a panic.
pub(super) struct Trail {
    pub(super) states: Vec<State>,
    pub(super) moves: Vec<Move>,
}

impl Trail {
    /// Finds the move from each of `states` to the next.
    pub(super) fn through<M: Explorable>(
        rig: &mut Rig<M>,
        states: Vec<State>,
    ) -> Result<Self, Error> {
        let mut trail = Self { moves: Vec::new(), states };
        let mut next = State::default();
        for pair in trail.states.windows(2) {
            let (from, to, mut tried) = (&pair[0], &pair[1], Move::default());
            while !(matches!(rig.make(from, &mut tried, &mut next), Ok(true))
                && (&next.locals, next.takes_input) == (&to.locals, to.takes_input))
            {
                if !rig.next_move(from, &mut tried) {
                    let path = culprit(&rig.board.leaves, &next.locals, &to.locals);
                    return Err(unrepeatable::<M>(path, rig.board.ticks.time(trail.ticks())));
                }
            }
            trail.moves.push(tried);
        }
        Ok(trail)
    }

    /// The time at its end.
    pub(super) fn ticks(&self) -> u64 {
        self.moves.iter().zip(&self.states).filter(|(made, from)| !made.is_step(from)).count()
            as u64
    }

    /// Runs the trail in an ordinary simulation, which must pass through the same states. Also
    /// gives the error or the panic at its end.
    pub(super) fn confirm<M: Explorable>(
        &self,
        rig: &mut Rig<M>,
    ) -> Result<(History<M>, Option<String>), Error> {
        let mut history = self.plan(rig);
        let (mut sim, mut clock) = (history.replay()?, 0);
        for (number, (made, from)) in self.moves.iter().zip(&self.states).enumerate() {
            if !made.is_step(from) {
                clock += 1;
                continue;
            }
            let (time, to) = (rig.board.ticks.time(clock), self.states.get(number + 1));
            history.lines.push(describe(rig, time, made, from, to));
            match (panic::catch_unwind(AssertUnwindSafe(|| sim.step())), to) {
                (Ok(Ok(Some(now))), Some(to)) if now == time => {
                    let board = &mut rig.board;
                    board.capture_whole(&sim.state.root, clock).map_err(|it| it.at(time))?;
                    if let Some(path) = culprit(&board.leaves, &board.locals, &to.locals) {
                        return Err(unrepeatable::<M>(Some(path), time));
                    }
                }
                (Ok(Err(error)), None) => return Ok((history, Some(error.to_string()))),
                (Err(panic), None) => {
                    let remark = format!("a panic at time {time}: {}", panics::message(&*panic));
                    return Ok((history, Some(remark)));
                }
                (Err(panic), Some(_)) if rig.has_skipped => {
                    let cause = format!("{SKIPPED_PANIC}: {}", panics::message(&*panic));
                    return Err(Refusal { path: Path::of_root::<M>(), cause }.at(time));
                }
                _ => return Err(unrepeatable::<M>(None, time)),
            }
        }
        Ok((history, None))
    }

    /// The history, with no text yet.
    fn plan<M: Explorable>(&self, rig: &Rig<M>) -> History<M> {
        let (ticks, mut clock, mut injections) = (rig.board.ticks, 0, Vec::new());
        for (made, from) in self.moves.iter().zip(&self.states) {
            clock += u64::from(!made.is_step(from));
            injections.extend(made.sending.map(|sending| Injection {
                time: ticks.time(clock),
                messages: copy(&rig.sendings[sending].messages),
            }));
        }
        History {
            model: rig.model.clone(),
            settings: ticks.settings(),
            injections,
            rulings: self
                .moves
                .iter()
                .flat_map(|made| &made.ties)
                .map(|tie| tie.position)
                .collect(),
            lines: Vec::new(),
            end: ticks.time(clock),
        }
    }
}

/// Confirms a few random histories of a complete search. A proof rests on the models' `Eq`, and this
/// is a chance to notice one that leaves out too much.
pub(super) fn sample<M: Explorable>(rig: &mut Rig<M>, first: &State) -> Result<(), Error> {
    let random = |seed: [u64; 3]| BuildHasherDefault::<DefaultHasher>::new().hash_one(seed);
    for gap in SAMPLE_GAPS {
        let mut trail = Trail { states: vec![first.clone()], moves: Vec::new() };
        for number in 0..SAMPLE_MOVES {
            let from = &trail.states[trail.moves.len()];
            let sending = (from.takes_input && random([gap, number, 0]).is_multiple_of(gap))
                .then(|| random([gap, number, 1]) as usize % rig.sendings.len());
            let (mut made, mut next) = (Move { sending, ties: Vec::new() }, State::default());
            match rig.make(from, &mut made, &mut next) {
                Ok(true) => {}
                Ok(false) => break,
                Err(_) => return Err(unrepeatable::<M>(None, rig.board.ticks.time(trail.ticks()))),
            }
            trail.states.push(next);
            trail.moves.push(made);
        }
        trail.confirm(rig)?;
    }
    Ok(())
}

/// The first model in which two states differ.
fn culprit(leaves: &[Leaf], one: &[Local], other: &[Local]) -> Option<Path> {
    let position = one.iter().zip(other).position(|(one, other)| !one.is_like(other))?;
    Some(leaves[position].path.clone())
}

fn unrepeatable<M>(path: Option<Path>, time: f64) -> Error {
    Refusal { path: path.unwrap_or_else(Path::of_root::<M>), cause: UNREPEATABLE.into() }.at(time)
}

/// A step in words.
fn describe<M: Explorable>(
    rig: &Rig<M>,
    time: f64,
    made: &Move,
    from: &State,
    to: Option<&State>,
) -> String {
    let input = made.sending.map(|sending| format!("input {}", rig.sendings[sending].name));
    let mut parts: Vec<_> = input.into_iter().collect();
    for tie in &made.ties {
        parts.push(format!("select {}", Path::of_member(tie.first.name(), tie.first.index())));
    }
    let after = to.map_or(&[][..], |to| &to.locals);
    for ((Leaf { path, coupling, phases, .. }, old), new) in
        rig.board.leaves.iter().zip(&from.locals).zip(after)
    {
        let (before, after) = (phases[old.phase as usize], phases[new.phase as usize]);
        if old.phase != new.phase {
            parts.push(format!("{path} {before} -> {after}"));
        } else if !old.is_like(new) {
            parts.push(match coupling {
                Some(text) => format!("traffic on `{text}`"),
                None => format!("{path} changes"),
            });
        }
    }
    if to.is_none() {
        parts.push("the step fails".into());
    } else if parts.is_empty() {
        parts.push("a step that changes nothing".into());
    }
    format!("time {time}: {}", parts.join("; "))
}
