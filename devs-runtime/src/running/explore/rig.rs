//! Makes one move from any state, with the real kernel.

use std::mem;
use std::panic::{self, AssertUnwindSafe};

use super::Explorable;
use super::board::{Board, Refusal};
use super::inputs::Sending;
use super::limits::Stop;
use super::readings::{self, Notes};
use super::state::State;
use super::ticks::Ticks;
use crate::composing::copy::ClonePorts;
use crate::kernel::run::Run;
use crate::kernel::step::Outcome;
use crate::kernel::time::Grid;
use crate::{Error, Imminent, Model, Sequential, Settings, Simulation};

/// A step, or else, if nothing is due and nothing is sent, one interval of time.
#[derive(Clone, Debug, Default)]
pub(super) struct Move {
    /// A position among the rig's sendings.
    pub(super) sending: Option<usize>,
    /// How the step's ties are settled. Making the move adds those that are missing.
    pub(super) ties: Vec<Tie>,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Tie {
    pub(super) position: usize,
    len: usize,
    pub(super) first: Imminent,
}

impl Move {
    pub(super) fn is_step(&self, from: &State) -> bool {
        self.sending.is_some() || from.is_due()
    }
}

/// Why a move leads to no state.
pub(super) enum Halt {
    /// The step ended in an error or a panic.
    Fault,
    /// A model read an elapsed time that its state must hold from now on.
    Ageless {
        leaf: usize,
        phase: usize,
    },
    Stop(Stop),
    Refusal(Refusal),
}

pub(super) struct Rig<M: Model> {
    /// As the user gave it.
    pub(super) model: M,
    pub(super) board: Board,
    pub(super) sendings: Vec<Sending<M::Input>>,
    /// With an end time, the clock is part of the state.
    pub(super) end: Option<u64>,
    /// Whether the latest step read the clock or an elapsed time.
    pub(super) has_read_time: bool,
    /// Whether any step has skipped an update of an `Ignored`.
    pub(super) has_skipped: bool,
    run: Run<M>,
}

impl<M: Explorable> Rig<M> {
    pub(super) fn new(
        model: M,
        ticks: Ticks,
        sendings: Vec<Sending<M::Input>>,
        end: Option<u64>,
        tries_every_order: bool,
    ) -> Self {
        let mut run = Run::new(model.clone(), Settings::new());
        run.step.rulings = tries_every_order.then(Box::default);
        let board = Board::new(ticks);
        Self { model, board, sendings, end, has_read_time: false, has_skipped: false, run }
    }

    /// The state after `init`, with no waits.
    pub(super) fn first_state(&mut self) -> Result<State, Error> {
        // A resolution would hide a deadline that is off the grid, so the first try has none.
        for settings in [Settings::new(), self.board.ticks.settings()] {
            let sim = Simulation::with_settings(self.model.clone(), settings)?;
            self.board.capture_whole(&sim.state.root, 0).map_err(|refusal| refusal.at(0.0))?;
        }
        let (locals, takes_input) = (self.board.locals.clone(), !self.sendings.is_empty());
        Ok(State { locals, clock: 0, takes_input, waits: Vec::new() })
    }

    /// The model in `state`, with its deadlines counted from now.
    pub(super) fn show(&mut self, state: &State) -> &M {
        self.load(state, 0).expect("this model has been started before");
        &self.run.root.component.model
    }

    /// Turns `made`, which has just been made from `state`, into the next move. The first is
    /// `Move::default()`. Tells whether there is one.
    pub(super) fn next_move(&self, state: &State, made: &mut Move) -> bool {
        while let Some(mut tie) = made.ties.pop() {
            tie.position += 1;
            if tie.position < tie.len {
                made.ties.push(tie);
                return true;
            }
        }
        let sending = made.sending.map_or(0, |sending| sending + 1);
        made.sending = Some(sending);
        state.takes_input && sending < self.sendings.len()
    }

    /// Writes where the move leads into `next`. Tells whether that is within the end time.
    pub(super) fn make(
        &mut self,
        state: &State,
        to_make: &mut Move,
        next: &mut State,
    ) -> Result<bool, Halt> {
        next.waits.clone_from(&state.waits);
        if !to_make.is_step(state) {
            return Ok(self.pass_time(state, next));
        }
        let ticks = self.board.ticks;
        if self.end.is_some() && !ticks.is_exact {
            // The model may read any time, so each must be rounded as in a simulation. That hides
            // a deadline off the grid, which a step with no resolution shows.
            if let Err(Halt::Refusal(refusal)) = self.step(state, &mut to_make.clone(), None) {
                return Err(Halt::Refusal(refusal));
            }
            self.step(state, to_make, Some(ticks.interval))?;
        } else {
            self.step(state, to_make, None)?;
        }
        next.locals.clone_from(&self.board.locals);
        (next.clock, next.takes_input) = (state.clock, false);
        Ok(true)
    }

    fn pass_time(&self, state: &State, next: &mut State) -> bool {
        next.locals.clone_from(&state.locals);
        for local in &mut next.locals {
            local.left = local.left.map(|left| left - 1);
            local.age = local.age.map(|age| age + 1);
        }
        next.waits.iter_mut().flatten().for_each(|wait| *wait += 1);
        next.clock = state.clock + u64::from(self.end.is_some());
        next.takes_input = !self.sendings.is_empty();
        self.end.is_none_or(|end| next.clock <= end)
    }

    fn load(&mut self, state: &State, clock: u64) -> Outcome {
        self.board.load(&mut self.run.root, &state.locals, clock);
        let now = self.board.ticks.time(clock);
        let is_stale = mem::take(&mut self.board.has_stale_schedules) || now != self.run.step.now;
        self.run.pass_time(now);
        if is_stale { self.run.resume() } else { Ok(()) }
    }

    fn step(
        &mut self,
        state: &State,
        to_make: &mut Move,
        resolution: Option<f64>,
    ) -> Result<(), Halt> {
        self.load(state, state.clock).map_err(|_| Halt::Fault)?;
        let Self { run, board, sendings, .. } = self;
        run.step.grid = Grid::new(resolution);
        run.step.grid.probe.listener = Some(readings::listen);
        if let Some(rulings) = &mut run.step.rulings {
            rulings.used.clear();
            rulings.ahead.clear();
            rulings.ahead.extend(to_make.ties.iter().map(|tie| tie.position));
            rulings.ahead.resize(board.selects, 0);
        }
        let input = to_make.sending.map(|sending| &sendings[sending].messages);
        let (outcome, notes) = readings::during(board.ticks, || {
            panic::catch_unwind(AssertUnwindSafe(|| run_step(run, input)))
        });
        if let Some(rulings) = &run.step.rulings {
            for (number, &(first, len)) in rulings.used.iter().enumerate() {
                match to_make.ties.get_mut(number) {
                    Some(tie) => tie.first = first,
                    None => to_make.ties.push(Tie { position: 0, len, first }),
                }
            }
        }
        let has_ended_well = matches!(outcome, Ok(Ok(())));
        let verdict = self.vet(state, notes).and(has_ended_well.then_some(()).ok_or(Halt::Fault));
        if verdict.is_err() {
            self.board.forget_what_is_held();
        }
        verdict?;
        self.board.capture(&self.run.root).map_err(Halt::Refusal)
    }

    /// A step stands for its like at every other time only if it saw no more than the state holds.
    fn vet(&mut self, state: &State, notes: Notes) -> Result<(), Halt> {
        self.has_read_time = notes.clock.is_some() || notes.has_read_elapsed;
        self.has_skipped |= notes.has_skipped;
        if let Some(leaf) = notes.ageless {
            return Err(Halt::Ageless { leaf, phase: state.locals[leaf].phase as usize });
        }
        let stop = match notes {
            Notes { ignored: Some(field), .. } => Stop::IgnoredField { of_type: field },
            Notes { has_strayed: true, .. } => Stop::OtherThread,
            _ if self.end.is_some() => return Ok(()),
            Notes { clock: Some(model), .. } => Stop::Clock { model },
            Notes { span: Some(Some(model)), .. } => Stop::Rounding { model },
            _ => return Ok(()),
        };
        Err(Halt::Stop(stop))
    }
}

/// The input comes after the outputs, as an injection does.
fn run_step<M: Explorable>(run: &mut Run<M>, input: Option<&M::Input>) -> Outcome {
    run.begin_step(&mut Sequential, run.step.now)?;
    if let Some(input) = input {
        input.append_to(&mut run.root.component.input);
        run.root.component.activity.note_input();
    }
    run.end_step(&mut Sequential)
}
