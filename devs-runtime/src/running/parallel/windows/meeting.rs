//! Where the parts meet at the end of each window.
//!
//! All that they exchange is kept twice, for even and for odd rounds. So a part may write for the
//! next round while another still reads, and one barrier a round is enough.

use std::any::Any;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::{AcqRel, Acquire};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;
use std::{hint, mem, thread};

use super::plan::Plan;
use super::tally::Instant;
use crate::__private::{Line, LineVisitor};
use crate::kernel::routing::line::Parcel;
use crate::kernel::time::earlier;

/// About as long as a window of some hundred events, which is too short to sleep for.
const SPINS: u32 = 2000;
const YIELDS: u32 = 5000;
const NAP: Duration = Duration::from_micros(100);

/// What a part tells the others.
#[derive(Clone, Copy, Default)]
pub(super) struct Report {
    /// Of its own next event, or of the first message that it has sent away.
    pub(super) next_time: f64,
    pub(super) last_arrival: f64,
    /// When it failed, or infinity.
    pub(super) failed_at: f64,
    pub(super) busy: Duration,
    pub(super) wants_to_leave: bool,
}

/// For each coupling, a `Vec<Parcel<P>>` if it has carried anything.
type Mail = Vec<Option<Box<dyn Any + Send>>>;

/// Aligned, so that two parts never write to one cache line.
#[derive(Default)]
#[repr(align(128))]
pub(super) struct Desk {
    pub(super) report: Report,
    pub(super) instants: Vec<Instant>,
    /// For each part.
    mail: Vec<Mail>,
}

pub(super) struct Meeting {
    desks: Vec<[Mutex<Desk>; 2]>,
    arrivals: AtomicUsize,
}

impl Meeting {
    pub(super) fn new(parts: usize) -> Self {
        Self { desks: (0..parts).map(|_| Default::default()).collect(), arrivals: 0.into() }
    }

    pub(super) fn parts(&self) -> usize {
        self.desks.len()
    }

    /// No model runs under this lock, so poison says nothing about the data.
    pub(super) fn desk(&self, part: usize, round: usize) -> MutexGuard<'_, Desk> {
        self.desks[part][round % 2].lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Waits until all have come to the end of `round`, which counts from zero.
    pub(super) fn wait(&self, round: usize) {
        self.arrivals.fetch_add(1, AcqRel);
        for tries in 0_u32.. {
            match tries {
                _ if self.arrivals.load(Acquire) >= (round + 1) * self.parts() => return,
                ..SPINS => hint::spin_loop(),
                SPINS..YIELDS => thread::yield_now(),
                _ => thread::sleep(NAP),
            }
        }
    }
}

/// Moves messages between a part's lines and the mail of one desk.
pub struct Courier {
    /// For each part when sending; when fetching, only this part's.
    mail: Vec<Mail>,
    /// For each coupling, where the parts' shares of its target end. Empty when fetching.
    ends: Vec<Vec<usize>>,
    is_fetching: bool,
    pub(super) first_arrival: f64,
    pub(super) last_arrival: f64,
}

impl Courier {
    pub(super) fn new(plan: &Plan) -> Self {
        let ends = plan.targets.iter().map(|&field| plan.cuts.0[field][1..].to_vec()).collect();
        let (first_arrival, last_arrival) = (f64::INFINITY, f64::NEG_INFINITY);
        Self { mail: Vec::new(), ends, is_fetching: false, first_arrival, last_arrival }
    }

    /// Has `visit` show this courier the lines, whose strays go to `desk`.
    pub(super) fn send(&mut self, desk: &mut Desk, visit: impl FnOnce(&mut Self)) {
        (self.is_fetching, self.first_arrival) = (false, f64::INFINITY);
        mem::swap(&mut self.mail, &mut desk.mail);
        visit(self);
        mem::swap(&mut self.mail, &mut desk.mail);
    }

    /// Has `visit` show this courier the lines, which get what `desk` has for `part`.
    pub(super) fn fetch(&mut self, desk: &mut Desk, part: usize, visit: impl FnOnce(&mut Self)) {
        let Some(mail) = desk.mail.get_mut(part) else { return };
        self.is_fetching = true;
        self.mail.push(mem::take(mail));
        visit(self);
        *mail = self.mail.pop().unwrap_or_default();
    }

    fn parcels<P: Send + 'static>(&mut self, part: usize, coupling: usize) -> &mut Vec<Parcel<P>> {
        self.mail.resize_with(self.mail.len().max(part + 1), Vec::new);
        self.mail[part].resize_with(self.ends.len(), || None);
        let new = || Box::new(Vec::<Parcel<P>>::new()) as Box<dyn Any + Send>;
        let parcels = self.mail[part][coupling].get_or_insert_with(new).downcast_mut();
        parcels.expect("a coupling has one type in all parts")
    }
}

impl<P: Send + 'static> LineVisitor<P> for Courier {
    fn line_mut(&mut self, coupling: usize, line: &mut Line<P>) {
        if self.is_fetching {
            return self.parcels(0, coupling).drain(..).for_each(|parcel| line.push(parcel));
        }
        self.last_arrival = self.last_arrival.max(line.last_time());
        for parcel in line.strays().into_iter().flat_map(|strays| strays.drain(..)) {
            self.first_arrival = earlier(self.first_arrival, parcel.stamp.arrival.time());
            let part = self.ends[coupling].partition_point(|&end| end <= parcel.target as usize);
            self.parcels(part, coupling).push(parcel);
        }
    }
}
