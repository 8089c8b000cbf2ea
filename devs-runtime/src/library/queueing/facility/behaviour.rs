use super::crew::{Crew, Task};
use super::{Facility, FacilityInput, FacilityPhase, Interruption, Work};
use crate::Cause;
use crate::kernel::model::quantities::Quantities;
use crate::library::blocks::{or_fail, time_after};
use crate::library::parameter::{Checked, require};
use crate::prelude::*;
use crate::queueing::Loss;
use crate::queueing::agenda::Place;
use crate::queueing::checks::up_to_a_million;
use crate::queueing::line::{Order, Waiting};
use crate::queueing::usage::Usage;

impl<J: Clone> Facility<J> {
    fn check(&self) -> Checked {
        up_to_a_million("servers", self.servers)?;
        let order = self.queue.room.line.order;
        let in_vain = order == Order::Fifo && self.on_urgent_job != Interruption::Finish;
        require(!in_vain, "queue", "by priority or LIFO, to pre-empt", order)?;
        self.service_time.check("service_time")
    }

    fn take_finished(&mut self, now: f64) -> Option<J> {
        let job = self.crew.take_finished(now)?;
        self.completed += u64::from(self.queue.room.measures(now));
        Some(job)
    }

    /// Forgets what `lambda` has just sent.
    fn clear_output(&mut self, now: f64) {
        self.queue.room.clear_output();
        self.interrupting.clear();
        self.finishing.clear();
        while self.take_finished(now).is_some() {}
    }

    fn interrupt(&mut self, now: f64, server: usize, how: Interruption) {
        if how == Interruption::Finish {
            return;
        }
        let Some(task) = self.crew.change(server, |server| server.task.take()) else { return };
        let Task { job, place, service_time, end } = task;
        let room = &mut self.queue.room;
        self.interruptions += u64::from(room.measures(now));
        self.interrupting.push(job.clone());
        if how == Interruption::Drop {
            return room.lose(now, job, Loss::Interrupted);
        }
        let left = if how == Interruption::Resume { end - now } else { service_time };
        self.unfinished.insert(place, Work { service_time, left });
        room.line.jobs.insert(place, Waiting { job, since: now });
    }

    /// The servers that a job at `place` could take from others, in the order in which they yield.
    fn yielding_to(&self, place: Place) -> impl Iterator<Item = usize> {
        let (line, preemptive) =
            (&self.queue.room.line, self.on_urgent_job != Interruption::Finish);
        let yielding = self.crew.yielding();
        yielding
            .take_while(move |&(other, _)| preemptive && line.outranks(place, other))
            .map(|(_, server)| server)
    }

    fn admit(&mut self, cx: &Context<Self>, job: &J) -> Checked {
        let place = self.queue.place_for(job)?;
        let (line, idle) = (&self.queue.room.line.jobs, self.crew.idle());
        // Each job ahead of it takes an idle server or one that yields. Is one of the latter left?
        let mut ahead = line.iter().take_while(|&(other, _)| other < place).skip(idle);
        let preempts = self.yielding_to(place).any(|_| ahead.next().is_none());
        drop(ahead);
        let waiting = line.len().checked_sub(idle).filter(|_| !preempts);
        if let Some(evicted) = self.queue.admit_at(cx, job, place, waiting)? {
            self.unfinished.remove(evicted);
        }
        Ok(())
    }

    fn change_servers(&mut self, now: f64, input: &FacilityInput<J>) -> Result<(), Cause> {
        let servers = self.crew.len();
        if let Some(&on_duty) = input.on_duty.last() {
            if on_duty > servers {
                return Err(format!("`on_duty` asks for {on_duty} servers of {servers}").into());
            }
            for number in 0..servers {
                let stays = number < on_duty;
                let was = self.crew.change(number, |s| std::mem::replace(&mut s.on_duty, stays));
                if was && !stays {
                    self.interrupt(now, number, self.on_shift_end);
                }
            }
        }
        if let Some(number) = input.fail.iter().chain(&input.repair).find(|&&n| n >= servers) {
            return Err(
                format!("it has no server {number}: its {servers} are numbered from 0").into()
            );
        }
        for &number in &input.fail {
            self.crew.change(number, |server| server.faults += 1);
            self.interrupt(now, number, self.on_failure);
        }
        for &number in &input.repair {
            self.crew
                .change(number, |server| server.faults.checked_sub(1).map(|n| server.faults = n))
                .ok_or_else(|| format!("server {number} was repaired, but it is not down"))?;
        }
        Ok(())
    }

    fn receive(&mut self, cx: &Context<Self>, input: &FacilityInput<J>) -> Result<(), Cause> {
        self.change_servers(cx.now(), input)?;
        Ok(input.job.iter().try_for_each(|job| self.admit(cx, job))?)
    }

    fn start_services(&mut self, cx: &Context<Self>) -> Checked {
        let now = cx.now();
        while let Some((first, _)) = self.queue.room.line.jobs.first()
            && let Some(server) = self.crew.first_idle().or_else(|| self.yielding_to(first).next())
            && let Some((place, Waiting { job, since })) = self.queue.room.take()
        {
            self.interrupt(now, server, self.on_urgent_job);
            let Work { service_time, left } = match self.unfinished.remove(place) {
                Some(work) => work,
                None => {
                    self.queue.room.record_wait(now, since);
                    let service_time = self.service_time.draw("service_time", &job, now)?;
                    Work { service_time, left: service_time }
                }
            };
            self.queue.room.sending.push(job.clone());
            let task = Task { job, place, service_time, end: time_after(cx, left) };
            self.crew.change(server, |server| server.task = Some(task));
        }
        Ok(())
    }

    fn schedule(&mut self, cx: &mut Context<Self>) {
        let started = self.start_services(cx);
        or_fail(cx, started);
        let room = &mut self.queue.room;
        let next = room.settle(cx.now()).min(self.crew.next_end());
        self.usage.set(cx.now(), self.crew.busy(), self.crew.idle());
        if room.has_output() || !self.interrupting.is_empty() || !self.finishing.is_empty() {
            cx.hold_in(FacilityPhase::Sending, 0.0);
        } else if self.crew.busy() > 0 {
            cx.hold_until(FacilityPhase::Busy, next);
        } else if self.crew.idle() == 0 {
            cx.hold_until(FacilityPhase::Blocked, next);
        } else {
            cx.passivate();
        }
    }
}

impl<J: Clone> Atomic for Facility<J> {
    fn init(&mut self, cx: &mut Context<Self>) {
        self.queue.restart(cx);
        let Some(()) = or_fail(cx, self.check()) else { return };
        self.crew = Crew::new(self.servers);
        self.unfinished.clear();
        self.clear_output(cx.now());
        self.usage = Usage::starting_at(self.queue.length().start());
        (self.completed, self.interruptions) = (0, 0);
        self.schedule(cx);
    }

    fn lambda(&self, cx: &Context<Self>, output: &mut Self::Output) {
        output.done.extend(self.finishing.iter().chain(self.crew.finished(cx.now())).cloned());
        output.started.extend(self.queue.room.sending.iter().cloned());
        output.interrupted.extend(self.interrupting.iter().cloned());
        self.queue.room.send_losses(&mut output.dropped, &mut output.lost);
    }

    fn delta_int(&mut self, cx: &mut Context<Self>) {
        self.clear_output(cx.now());
        self.schedule(cx);
    }

    fn delta_ext(&mut self, cx: &mut Context<Self>, input: &Self::Input) {
        while let Some(job) = self.take_finished(cx.now()) {
            self.finishing.push(job);
        }
        let received = self.receive(cx, input);
        if or_fail(cx, received).is_some() {
            self.schedule(cx);
        }
    }

    fn delta_con(&mut self, cx: &mut Context<Self>, input: &Self::Input) {
        self.clear_output(cx.now());
        self.delta_ext(cx, input);
    }

    fn show_quantities(&self, _: &Context<Self>, show: &mut Quantities) {
        show.value("length", self.queue().length().level());
        show.value("busy", self.busy().level());
        show.value("available", self.available().level());
        show.value("completed", self.completed());
        show.value("dropped", self.queue().dropped());
    }
}
