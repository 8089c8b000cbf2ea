//! Brings what a `machine!` tells of unmatched messages to the runs that list them.
//!
//! A machine knows neither its path nor its run, and may be on any thread. So it tells every
//! hearing that is open, with its own address, and a hearing lasts for one step's transitions.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::__private::unmatched::Missed;

pub(super) struct Miss {
    pub(super) input_type: &'static str,
    pub(super) phase: &'static str,
    pub(super) missed: Missed,
}

/// By the address of the machine.
pub(super) type Misses = BTreeMap<usize, Vec<Miss>>;

static IS_HEARD: AtomicBool = AtomicBool::new(false);

/// By the number of the hearing.
fn hearings() -> MutexGuard<'static, BTreeMap<u64, Misses>> {
    static HEARINGS: Mutex<BTreeMap<u64, Misses>> = Mutex::new(BTreeMap::new());
    HEARINGS.lock().unwrap_or_else(PoisonError::into_inner)
}

#[inline(always)]
pub(crate) fn is_heard() -> bool {
    IS_HEARD.load(Ordering::Relaxed)
}

#[cold]
pub(crate) fn note(address: usize, input_type: &'static str, phase: &'static str, missed: Missed) {
    for misses in hearings().values_mut() {
        misses.entry(address).or_default().push(Miss { input_type, phase, missed });
    }
}

pub(super) struct Hearing(u64);

impl Hearing {
    pub(super) fn open() -> Self {
        let mut hearings = hearings();
        let number = hearings.last_key_value().map_or(0, |(last, _)| last + 1);
        hearings.insert(number, Misses::new());
        IS_HEARD.store(true, Ordering::Relaxed);
        Self(number)
    }

    pub(super) fn close(self) -> Misses {
        hearings().get_mut(&self.0).map(std::mem::take).unwrap_or_default()
    }
}

impl Drop for Hearing {
    fn drop(&mut self) {
        let mut hearings = hearings();
        hearings.remove(&self.0);
        IS_HEARD.store(!hearings.is_empty(), Ordering::Relaxed);
    }
}
