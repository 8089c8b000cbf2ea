//! The breadth-first search.

use super::Explorable;
use super::instants::Instants;
use super::limits::{Meter, Progress, Stop};
use super::property::{Claim, Evidence, Property};
use super::readings;
use super::rig::{Halt, Move, Rig};
use super::state::State;
use super::store::{StateId, Store};
use crate::Model;

pub(super) struct Search<'s, M: Model> {
    pub(super) rig: &'s mut Rig<M>,
    pub(super) properties: &'s [Property<'s, M>],
    pub(super) store: Store,
    pub(super) first: State,
    /// The state in hand, and the latest move from it.
    pub(super) id: StateId,
    pub(super) made: Move,
    /// One for each property.
    pub(super) evidence: Vec<Evidence>,
    pub(super) instants: Instants,
    /// For each atomic model, the phases that it has been seen in.
    pub(super) phases: Vec<Vec<bool>>,
    /// The first state in which nothing can ever happen again.
    pub(super) dead: Option<StateId>,
    /// Some state ignores all input, but looks at the time, and so might not ignore it later.
    pub(super) may_be_dead: bool,
}

impl<'s, M: Explorable> Search<'s, M> {
    pub(super) fn new(
        rig: &'s mut Rig<M>,
        properties: &'s [Property<'s, M>],
        mut first: State,
    ) -> Self {
        first.waits = vec![None; properties.len()];
        let mut store = Store::default();
        store.insert(&first, 0);
        Self {
            phases: rig.board.leaves.iter().map(|leaf| vec![false; leaf.phases.len()]).collect(),
            rig,
            properties,
            store,
            first,
            id: 0,
            made: Move::default(),
            evidence: vec![Evidence::default(); properties.len()],
            instants: Instants::default(),
            dead: None,
            may_be_dead: false,
        }
    }

    pub(super) fn progress(&self) -> Progress {
        let states = self.store.len();
        let memory = self.store.memory() + self.rig.board.memory + self.instants.memory(states);
        Progress { states, waiting: states - self.id as usize, memory, ..Progress::default() }
    }

    /// Ends well only if it has looked at every state that the model can reach.
    pub(super) fn run(&mut self, meter: &mut Meter<'_>) -> Result<(), Halt> {
        let (mut state, mut next) = (self.first.clone(), self.first.clone());
        while (self.id as usize) < self.store.len() {
            meter.check(self.progress()).map_err(Halt::Stop)?;
            self.store.read(self.id, &mut state);
            if self.properties.is_empty() {
                self.survey(&state, &mut next);
            } else {
                self.judge(&mut state).map_err(Halt::Stop)?;
            }
            self.expand(&state, &mut next)?;
            self.id += 1;
        }
        Ok(())
    }

    fn judge(&mut self, state: &mut State) -> Result<(), Stop> {
        let ticks = self.rig.board.ticks;
        let (id, is_stable, model) = (self.id, !state.is_due(), self.rig.show(state));
        let (mut is_open, mut has_failed) = (false, false);
        let judged = self.properties.iter().zip(&mut self.evidence).zip(&mut state.waits);
        for ((Property { claim, .. }, evidence), wait) in judged {
            let mut new = *evidence;
            let ((), notes) =
                readings::during(ticks, || claim.judge(model, id, is_stable, wait, &mut new));
            if let Some(of_type) = notes.ignored {
                return Err(Stop::IgnoredField { of_type });
            }
            *evidence = new;
            is_open |= new.witness.is_none();
            has_failed |= new.witness.is_some() && !matches!(claim, Claim::Reachable(_));
        }
        if has_failed && !is_open { Err(Stop::Failure) } else { Ok(()) }
    }

    /// The checks that are made when there is no property.
    fn survey(&mut self, state: &State, next: &mut State) {
        for (seen, local) in self.phases.iter_mut().zip(&state.locals) {
            seen[local.phase as usize] = true;
        }
        if self.dead.is_some() || !state.is_passive() {
            return;
        }
        let mut has_read_time = false;
        for sending in 0..self.rig.sendings.len() {
            let mut input = Move { sending: Some(sending), ties: Vec::new() };
            match self.rig.make(state, &mut input, next) {
                Ok(_) if next.locals.iter().zip(&state.locals).all(|(a, b)| a.is_like(b)) => {
                    has_read_time |= self.rig.has_read_time;
                }
                Ok(_) | Err(Halt::Fault) => return,
                Err(_) => has_read_time = true,
            }
        }
        self.may_be_dead |= has_read_time;
        self.dead = (!has_read_time).then_some(self.id);
    }

    fn expand(&mut self, state: &State, next: &mut State) -> Result<(), Halt> {
        let is_due = state.is_due();
        self.made.sending = None;
        self.made.ties.clear();
        loop {
            let is_in_time = self.rig.make(state, &mut self.made, next)?;
            let has_input = self.made.sending.is_some();
            // After input that changes nothing, there are only moves that there were before it.
            if is_in_time && !(has_input && !is_due && next.locals == state.locals) {
                let id = self.store.insert(next, self.id);
                if is_due && !has_input && next.is_due() {
                    self.instants.add(self.id, id);
                }
            }
            if !self.rig.next_move(state, &mut self.made) {
                return Ok(());
            }
        }
    }
}
