//! The first part times all, and calls them off when the run had better go on in another way.

use std::time::{Duration, Instant};

use super::Windows;
use super::balance::{Balance, Loads};
use super::judge::Judge;

pub(super) enum Verdict {
    GiveUp,
    CutAnew(Loads),
}

pub(super) struct Foreman {
    pub(super) judge: Option<Judge>,
    pub(super) verdict: Option<Verdict>,
    /// The sum of all parts and windows.
    pub(super) busy: Duration,
    /// Made at the first meeting, which shows how long the parts take to start.
    balance: Option<Balance>,
    began: Instant,
    patience: u32,
}

impl Foreman {
    pub(super) fn new(&Windows { judge, began, patience, .. }: &Windows) -> Self {
        Self { judge, verdict: None, busy: Duration::ZERO, balance: None, began, patience }
    }

    /// Takes the time for which each part was `busy` since the last meeting.
    pub(super) fn calls_off(&mut self, busy: &[Duration]) -> bool {
        let (now, total) = (Instant::now(), busy.iter().sum());
        self.busy += total;
        let start = || (now - self.began).saturating_mul(self.patience);
        let balance = self.balance.get_or_insert_with(|| Balance::new(busy.len(), start(), now));
        if self.judge.as_mut().is_some_and(|judge| judge.gives_up(total, now)) {
            self.verdict = Some(Verdict::GiveUp);
        } else if self.verdict.is_none() {
            self.verdict = balance.weigh(busy, now).map(Verdict::CutAnew);
        }
        self.verdict.is_some()
    }
}
