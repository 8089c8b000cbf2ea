//! Carries what one part has for another.

use std::any::Any;
use std::mem;
use std::time::Duration;

use super::meeting::{Meeting, Pigeonhole, Report};
use super::plan::Plan;
use super::tally::Instant;
use crate::__private::{Line, LineVisitor};
use crate::kernel::routing::line::Parcel;
use crate::kernel::time::earlier;

#[derive(Default)]
pub(super) struct Mail {
    /// For each coupling, a `Vec<Parcel<P>>` if it has carried anything.
    parcels: Vec<Option<Box<dyn Any + Send>>>,
    pub(super) instants: Vec<Instant>,
}

impl Mail {
    fn parcels<P: Send + 'static>(&mut self, coupling: usize) -> &mut Vec<Parcel<P>> {
        self.parcels.resize_with(self.parcels.len().max(coupling + 1), || None);
        let new = || Box::new(Vec::<Parcel<P>>::new()) as Box<dyn Any + Send>;
        let parcels = self.parcels[coupling].get_or_insert_with(new).downcast_mut();
        parcels.expect("a coupling has one type in all parts")
    }
}

/// Moves messages between a part's lines and the mail.
pub struct Courier {
    part: usize,
    /// For each part: what goes to it, or what has come from it.
    pub(super) mail: Vec<Mail>,
    /// For each coupling, where the parts' shares of its target end.
    ends: Vec<Vec<usize>>,
    is_unloading: bool,
    pub(super) first_arrival: f64,
    pub(super) last_arrival: f64,
    /// What each part has reported of the latest window.
    pub(super) busy: Vec<Duration>,
}

impl Courier {
    pub(super) fn new(plan: &Plan, part: usize) -> Self {
        let ends = plan.targets.iter().map(|&field| plan.cuts.0[field][1..].to_vec()).collect();
        let mail = (0..plan.cuts.parts()).map(|_| Mail::default()).collect();
        let (first_arrival, last_arrival) = (f64::INFINITY, f64::NEG_INFINITY);
        let busy = vec![Duration::ZERO; plan.cuts.parts()];
        Self { part, mail, ends, is_unloading: false, first_arrival, last_arrival, busy }
    }

    /// Has `visit` show this courier the lines, whose strays it takes.
    pub(super) fn load(&mut self, visit: impl FnOnce(&mut Self)) {
        (self.is_unloading, self.first_arrival) = (false, f64::INFINITY);
        visit(self);
    }

    /// Trades mail with all other parts, and returns the sum of the reports.
    pub(super) fn trade(
        &mut self,
        meeting: &Meeting,
        round: usize,
        mut report: Report,
        meanwhile: impl FnOnce(),
    ) -> Report {
        self.busy[self.part] = report.busy;
        let others = (0..self.mail.len()).filter(|&other| other != self.part);
        for to in others.clone() {
            let mail = mem::take(&mut self.mail[to]);
            *meeting.pigeonhole(self.part, to, round) = Pigeonhole { report, mail };
        }
        meeting.wait(round, meanwhile);
        for from in others {
            let mut pigeonhole = meeting.pigeonhole(from, self.part, round);
            report.add(&pigeonhole.report);
            self.busy[from] = pigeonhole.report.busy;
            // Once they are empty, its lists serve for the answer.
            self.mail[from] = mem::take(&mut pigeonhole.mail);
        }
        report
    }

    /// Has `visit` show this courier the lines, which get what has come.
    pub(super) fn unload(&mut self, visit: impl FnOnce(&mut Self)) {
        self.is_unloading = true;
        visit(self);
    }
}

impl<P: Send + 'static> LineVisitor<P> for Courier {
    fn line_mut(&mut self, coupling: usize, line: &mut Line<P>) {
        if self.is_unloading {
            let is_used =
                |mail: &&mut Mail| mail.parcels.get(coupling).is_some_and(Option::is_some);
            for parcels in self.mail.iter_mut().filter(is_used).map(|it| it.parcels(coupling)) {
                let count = parcels.len();
                line.merge(parcels.drain(..), count);
            }
            return;
        }
        self.last_arrival = self.last_arrival.max(line.last_time());
        let Some(strays) = line.strays() else { return };
        let mut strays = strays.drain(..).peekable();
        while let Some(first) = strays.peek() {
            let ends = &self.ends[coupling];
            let part = ends.partition_point(|&end| end <= first.target as usize);
            let share = part.checked_sub(1).map_or(0, |before| ends[before])..ends[part];
            let parcels = self.mail[part].parcels(coupling);
            while let Some(parcel) = strays.next_if(|it| share.contains(&(it.target as usize))) {
                self.first_arrival = earlier(self.first_arrival, parcel.stamp.arrival.time());
                parcels.push(parcel);
            }
        }
    }
}
