//! Where the parts meet at the end of each window.
//!
//! All that they exchange is kept twice, for even and for odd rounds. So a part may write for the
//! next round while another still reads, and one barrier a round is enough. No lock is ever
//! contended: a thread that slept on one would take longer to wake than a window takes to run.

use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::{AcqRel, Acquire};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};
use std::{hint, thread};

use super::courier::Mail;
use crate::__private::delays::Apart;
use crate::kernel::time::earlier;

/// Some microseconds. After them it yields, in case the part that it waits for needs its core.
const SPINS: u32 = 200;
/// Longer than a system's time slice. A part that naps is late for the next meeting, above all on a
/// virtual core, and if that made the others nap they would never fall into step again.
const AWAKE: Duration = Duration::from_millis(20);
const NAP: Duration = Duration::from_micros(100);

/// What a part tells the others.
#[derive(Clone, Copy, Default)]
pub(super) struct Report {
    /// Of its own next event, or of the first message that it has sent away.
    pub(super) next_time: f64,
    pub(super) last_arrival: f64,
    /// When it failed, or infinity.
    pub(super) failed_at: f64,
    /// In the latest window. It is not summed.
    pub(super) busy: Duration,
    pub(super) wants_to_leave: bool,
}

impl Report {
    pub(super) fn add(&mut self, other: &Self) {
        self.next_time = earlier(self.next_time, other.next_time);
        self.last_arrival = self.last_arrival.max(other.last_arrival);
        self.failed_at = earlier(self.failed_at, other.failed_at);
        self.wants_to_leave |= other.wants_to_leave;
    }
}

/// What one part leaves for another.
#[derive(Default)]
pub(super) struct Pigeonhole {
    pub(super) report: Report,
    pub(super) mail: Mail,
}

pub(super) struct Meeting {
    /// By sender and addressee.
    pigeonholes: Vec<Vec<[Apart<Mutex<Pigeonhole>>; 2]>>,
    arrivals: Apart<AtomicUsize>,
}

impl Meeting {
    pub(super) fn new(parts: usize) -> Self {
        let row = |_| (0..parts).map(|_| Default::default()).collect();
        Self { pigeonholes: (0..parts).map(row).collect(), arrivals: Apart::default() }
    }

    /// No model runs under this lock, so poison says nothing about the data.
    pub(super) fn pigeonhole(
        &self,
        from: usize,
        to: usize,
        round: usize,
    ) -> MutexGuard<'_, Pigeonhole> {
        self.pigeonholes[from][to][round % 2].0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Waits until all have come to the end of `round`, which counts from zero. The others need
    /// not wait for what it does `meanwhile`.
    pub(super) fn wait(&self, round: usize, meanwhile: impl FnOnce()) {
        let (Apart(arrivals), mut since) = (&self.arrivals, None);
        arrivals.fetch_add(1, AcqRel);
        meanwhile();
        let mut spins = 0..SPINS;
        while arrivals.load(Acquire) < (round + 1) * self.pigeonholes.len() {
            if spins.next().is_some() {
                hint::spin_loop();
            } else if since.get_or_insert_with(Instant::now).elapsed() < AWAKE {
                thread::yield_now();
            } else {
                thread::sleep(NAP);
            }
        }
    }
}
