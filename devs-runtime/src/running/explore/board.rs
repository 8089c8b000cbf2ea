//! The typed walk that puts a state into a model, and takes the next one out.

use std::any::Any;
use std::hash::Hash;

use super::readings;
use super::state::Local;
use super::ticks::{MOST_TICKS, Ticks};
use super::values::Values;
use crate::__private::reflect::{Facet, Reflect, Visit};
use crate::kernel::model::atomic::Simulator;
use crate::kernel::parts::slot::Slot;
use crate::kernel::routing::coupling::Coupling;
use crate::kernel::step::coordinator::{Coordinator, Coupled};
use crate::{Atomic, Component, Error, Path, Phase, Single};

const SHARED: &str = "its state changed in a stored copy too, so it shares that state with its \
                      clones; keep the state in the struct itself, and send messages";

/// The facet: `visit_mut` loads, and `visit` captures.
pub struct Exploring;

impl Facet for Exploring {
    type Pass<'m> = Board;
}

/// Why a model cannot be searched.
pub(super) struct Refusal {
    pub(super) path: Path,
    pub(super) cause: String,
}

impl Refusal {
    pub(super) fn at(self, time: f64) -> Error {
        Error::Model { path: self.path, time, cause: self.cause.into() }
    }
}

/// One atomic model, or one delayed coupling.
pub(super) struct Leaf {
    /// For a coupling, that of the model which has it.
    pub(super) path: Path,
    pub(super) coupling: Option<&'static str>,
    pub(super) phases: Vec<&'static str>,
    /// For each phase, whether the model is known to read its elapsed time there.
    pub(super) keeps_age: Vec<bool>,
    /// Its `Values`. Members of an array share none, since `Eq` may leave out their parameters.
    pub(super) values: Box<dyn Any>,
    /// The value that was loaded, until the model makes a transition.
    held: Option<u32>,
}

impl Leaf {
    pub(super) fn new(path: Path, phases: Vec<&'static str>, values: Box<dyn Any>) -> Self {
        let keeps_age = vec![false; phases.len()];
        Self { path, coupling: None, phases, keeps_age, values, held: None }
    }
}

pub struct Board {
    pub(super) ticks: Ticks,
    /// In the order of the walk.
    pub(super) leaves: Vec<Leaf>,
    /// What was last loaded or captured.
    pub(super) locals: Vec<Local>,
    /// How many coupled models have a `select`.
    pub(super) selects: usize,
    /// About how many bytes the values take.
    pub(super) memory: usize,
    /// The leaf that a walk has come to.
    pub(super) position: usize,
    pub(super) clock: u64,
    /// A deadline has been changed behind the kernel's back, so the run must resume.
    pub(super) has_stale_schedules: bool,
    /// Only the models that have made a transition since loading need to be captured.
    is_loaded: bool,
    /// The coupled model that the first walk is in.
    pub(super) scope: Option<Path>,
    /// Its couplings, if any of them is delayed.
    pub(super) couplings: &'static [Coupling<'static>],
    refusal: Option<Refusal>,
}

impl Board {
    pub(super) fn new(ticks: Ticks) -> Self {
        Self {
            ticks,
            leaves: Vec::new(),
            locals: Vec::new(),
            selects: 0,
            memory: 0,
            position: 0,
            clock: 0,
            has_stale_schedules: true,
            is_loaded: false,
            scope: Some(Path::default()),
            couplings: &[],
            refusal: None,
        }
    }

    /// Gives the search's own model the state `locals`, as at `clock`.
    pub(super) fn load<M: Reflect<Exploring>>(
        &mut self,
        root: &mut Single<M>,
        locals: &[Local],
        clock: u64,
    ) {
        self.locals.copy_from_slice(locals);
        (self.position, self.clock, self.is_loaded) = (0, clock, true);
        M::enter_mut(self, "", root);
    }

    /// Brings `locals` up to date, after a step of the model that was loaded.
    pub(super) fn capture<M: Reflect<Exploring>>(
        &mut self,
        root: &Single<M>,
    ) -> Result<(), Refusal> {
        self.position = 0;
        M::enter(self, "", root);
        self.scope = None;
        self.refusal.take().map_or(Ok(()), Err)
    }

    /// Reads all of `locals` from a model that runs by itself, and is at `clock`.
    pub(super) fn capture_whole<M: Reflect<Exploring>>(
        &mut self,
        root: &Single<M>,
        clock: u64,
    ) -> Result<(), Refusal> {
        (self.clock, self.is_loaded) = (clock, false);
        self.capture(root)
    }

    /// After a step that was not captured, any model may differ from what was loaded.
    pub(super) fn forget_what_is_held(&mut self) {
        self.leaves.iter_mut().for_each(|leaf| leaf.held = None);
        self.has_stale_schedules = true;
    }

    #[inline]
    fn load_one<M: Atomic + Clone + Eq + Hash + 'static>(&mut self, member: &mut Component<M>) {
        let (leaf, local) = (&mut self.leaves[self.position], self.locals[self.position]);
        if leaf.held.replace(local.value) != Some(local.value) {
            member.model.clone_from(typed::<Values<M>>(&mut leaf.values).get(local.value));
        }
        let (ticks, clock) = (self.ticks, self.clock);
        member.phase = M::Phase::ALL[local.phase as usize];
        let deadline = local.left.map_or(f64::INFINITY, |left| ticks.time(clock + left));
        self.has_stale_schedules |= std::mem::replace(&mut member.deadline, deadline) != deadline;
        member.last = match local.age {
            None => readings::marker(self.position),
            Some(age) if age <= clock => ticks.time(clock - age),
            Some(age) => -ticks.time(age - clock),
        };
    }

    fn capture_one<M: Atomic + Clone + Eq + Hash + 'static>(&mut self, member: &Component<M>) {
        let (leaf, local) = (&mut self.leaves[self.position], &mut self.locals[self.position]);
        let values = typed::<Values<M>>(&mut leaf.values);
        let is_shared = self.is_loaded && values.is_spoilt(local.value);
        let phase = M::Phase::ALL.iter().position(|&phase| phase == member.phase);
        let phase = phase.expect("`Phase::ALL` lists every phase");
        leaf.held = None;
        if !self.is_loaded || *values.get(local.value) != member.model {
            local.value = values.number(&member.model, &mut self.memory);
        }
        (local.phase, local.age) = (phase as u32, leaf.keeps_age[phase].then_some(0));
        self.locals[self.position].left = self.ticks_to(member.deadline);
        if is_shared {
            self.refuse(SHARED.into());
        }
    }

    /// The ticks from now to a deadline of the present leaf. One that is off the grid is refused.
    #[inline]
    pub(super) fn ticks_to(&mut self, deadline: f64) -> Option<u64> {
        if deadline == f64::INFINITY {
            return None;
        }
        let left = self.ticks.count(deadline).and_then(|due| due.checked_sub(self.clock));
        if left.is_none() {
            self.refuse_deadline(deadline);
        }
        left
    }

    #[cold]
    fn refuse_deadline(&mut self, deadline: f64) {
        let what = match self.leaves[self.position].coupling {
            Some(text) => format!("an arrival through `{text}`"),
            None => "its deadline".into(),
        };
        let (left, grid) = (deadline - self.ticks.time(self.clock), self.ticks.interval);
        self.refuse(if deadline / grid > MOST_TICKS as f64 {
            format!("{what}, {left} from now, is over {MOST_TICKS} intervals of {grid}")
        } else {
            format!("{what}, {left} from now, is off the grid of {grid}")
        });
    }

    #[cold]
    fn refuse(&mut self, cause: String) {
        let path = self.leaves[self.position].path.clone();
        self.refusal.get_or_insert(Refusal { path, cause });
    }

    pub(super) fn add_leaf(&mut self, leaf: Leaf) {
        self.leaves.push(leaf);
        self.locals.push(Local::default());
    }
}

#[inline]
pub(super) fn typed<T: 'static>(values: &mut Box<dyn Any>) -> &mut T {
    values.downcast_mut().expect("every walk meets the same models")
}

impl<M: Atomic + Clone + Eq + Hash + 'static> Visit<M, Simulator> for Exploring {
    fn visit<'m, S: Slot<Model = M>>(board: &mut Board, name: &'m str, slot: &'m S) {
        let now = board.ticks.time(board.clock);
        for (offset, member) in slot.members().iter().enumerate() {
            if let Some(scope) = &board.scope {
                let path = scope.join(&Path::of_member(name, slot.index_of(offset)));
                let path = if name.is_empty() { Path::of_root::<M>() } else { path };
                let phases = M::Phase::ALL.iter().map(|phase| phase.name()).collect();
                board.add_leaf(Leaf::new(path, phases, Box::new(Values::<M>::new())));
            }
            // By bits, since a processor may be set to take a marker for zero.
            if !board.is_loaded || member.last.to_bits() == now.to_bits() {
                board.capture_one(member);
            }
            board.position += 1;
        }
    }

    fn visit_mut<'m, S: Slot<Model = M>>(board: &mut Board, _: &'m str, slot: &'m mut S) {
        for member in slot.members_mut() {
            board.load_one(member);
            board.position += 1;
        }
    }
}

impl<M: Coupled> Visit<M, Coordinator> for Exploring {
    fn visit<'m, S: Slot<Model = M>>(board: &mut Board, name: &'m str, slot: &'m S)
    where
        M: Reflect<Self>,
    {
        let outer = board.scope.take();
        for (offset, member) in slot.members().iter().enumerate() {
            if let Some(outer) = &outer {
                board.scope = Some(outer.join(&Path::of_member(name, slot.index_of(offset))));
                board.selects += usize::from(M::SELECT.is_some());
            }
            member.model.enter_parts(board);
        }
        board.scope = outer;
    }

    fn visit_mut<'m, S: Slot<Model = M>>(board: &mut Board, _: &'m str, slot: &'m mut S)
    where
        M: Reflect<Self>,
    {
        slot.members_mut().iter_mut().for_each(|member| member.model.enter_parts_mut(board));
    }
}
