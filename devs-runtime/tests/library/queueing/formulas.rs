//! Impatience, interruptions, varying rates and quantiles against their closed forms. Each
//! tolerance is several standard errors.

use devs_runtime::prelude::*;
use devs_runtime::queueing::{
    Breakdowns, Facility, Generator, Interruption, Job, Loss, Queue, ServerPool, Station, Stream,
    Timing, Transducer,
};

use crate::theory::{END, exponential, run};
use crate::{assert_near, assert_within_percent, sent};

coupled! {
    struct Shop(queue: Queue<Job>, servers: usize, service: f64) {
        components {
            source: Generator<Job> = Generator::jobs(exponential(1.0, "arrivals")),
            station: Station<Job> =
                Station::new(queue, ServerPool::new(servers, exponential(service, "service"))),
            meter: Transducer<Job> = Transducer::jobs().keep_histogram(),
        }
        couplings {
            source.job -> station.job, meter.arrived;
            station.done -> meter.done;
            station.dropped -> meter.dropped;
        }
    }
}

/// The stationary mean of `measure` in a birth and death process.
fn stationary(birth: fn(f64) -> f64, death: fn(f64) -> f64, measure: fn(f64) -> f64) -> f64 {
    let (mut weight, mut total, mut sum) = (1.0, 0.0, 0.0);
    for n in (0..200).map(f64::from) {
        (total, sum) = (total + weight, sum + weight * measure(n));
        weight *= birth(n) / death(n + 1.0);
    }
    sum / total
}

#[test]
fn callers_hang_up_as_erlang_a_says() {
    let shop = run(Shop::new(Queue::fifo().patience(exponential(2.0, "patience")), 3, 3.3));
    let leaving = |n: f64| n.min(3.0) / 3.3 + (n - 3.0).max(0.0) / 2.0;
    let waiting = stationary(|_| 1.0, leaving, |n| (n - 3.0).max(0.0));
    let queue = &shop.station.queue;
    assert_within_percent(queue.length().mean(END), waiting, 4.0);
    assert_within_percent(queue.lost(Loss::Reneged) as f64 / END, waiting / 2.0, 4.0);
}

#[test]
fn discouraged_arrivals_leave_a_poisson_population() {
    // With n in the system, an arrival joins with the chance 1 / (n + 1).
    let chance = |_: &Job, waiting: usize| 1.0 - 1.0 / (waiting as f64 + 2.0);
    let shop = run(Shop::new(Queue::fifo().balk_randomly(chance, Stream::new(1, "balk")), 1, 2.0));
    assert_within_percent(shop.meter.summary(END).mean_population, 2.0, 4.0);
}

#[test]
fn mm1_has_exponential_quantiles() {
    // ANCHOR: histogram
    let shop = run(Shop::new(Queue::fifo().keep_histogram(), 1, 0.5));
    let waits = shop.station.queue.histogram().unwrap();
    let (served_at_once, nine_in_ten) = (waits.share_up_to(0.0), waits.quantile(0.9));
    // ANCHOR_END: histogram
    assert_within_percent(served_at_once, 0.5, 3.0);
    assert_within_percent(nine_in_ten, (0.5_f64 / 0.1).ln(), 7.0);
    assert_within_percent(shop.meter.histogram().unwrap().quantile(0.5), 2_f64.ln(), 5.0);
}

#[derive(Clone)]
struct Patient {
    id: u64,
    class: usize,
}

// ANCHOR: preemption
coupled! {
    /// Patients of class 0 interrupt those of class 1.
    struct Clinic {
        components {
            doors: [Generator<Patient>] = [(0, 4.0), (1, 2.5)].map(|(class, mean)| {
                let stream = Stream::new(1, "door").numbered(class as u64);
                Generator::new(Timing::exponential(mean, stream), move |id, _| Patient { id, class })
            }),
            doctor: Facility<Patient> = Facility::new(
                Queue::priority(|patient: &Patient| patient.class as f64),
                1,
                Timing::exponential(1.0, Stream::new(1, "doctor")),
            )
            .preemptive(Interruption::Resume),
            meters: [Transducer<Patient>] = (0..2).map(|_| Transducer::new(|p: &Patient| p.id)),
        }
        couplings {
            doors[..].job -> doctor.job, meters[|patient| patient.class].arrived;
            doctor.done -> meters[|patient| patient.class].done;
        }
    }
}
// ANCHOR_END: preemption

#[test]
fn preemptive_priorities_in_mm1_give_the_known_turnarounds() {
    let clinic = run(Clinic::new());
    let turnaround = |class: usize| clinic.meters[class].summary(END).turnaround.mean();
    let (urgent, all) = (0.25, 0.25 + 0.4);
    assert_within_percent(turnaround(0), 1.0 / (1.0 - urgent), 5.0);
    assert_within_percent(turnaround(1), 1.0 / ((1.0 - urgent) * (1.0 - all)), 9.0);
    assert_within_percent(clinic.doctor.utilisation(END), all, 3.0);
}

// ANCHOR: breakdowns
coupled! {
    struct Workshop {
        components {
            source: Generator<Job> = Generator::jobs(exponential(1.0, "arrivals")),
            lathe: Facility<Job> = Facility::new(Queue::fifo(), 1, exponential(0.4, "service")),
            wear: Breakdowns =
                Breakdowns::new(1, exponential(4.0, "wear")).repair_time(exponential(1.0, "repair")),
            meter: Transducer<Job> = Transducer::jobs(),
        }
        couplings {
            source.job -> lathe.job, meter.arrived;
            wear.fail -> lathe.fail;
            wear.repair -> lathe.repair;
            lathe.done -> meter.done;
        }
    }
}
// ANCHOR_END: breakdowns

#[test]
fn an_unreliable_server_holds_the_known_population() {
    let workshop = run(Workshop::new());
    let (up, load, repair_time) = (0.8, 0.4, 1.0);
    let population = (load + up * (1.0 - up) * repair_time) / (up - load);
    assert_within_percent(workshop.meter.summary(END).mean_population, population, 7.0);
    assert_within_percent(workshop.lathe.available().mean(END), up, 2.0);
}

#[test]
fn arrivals_in_each_hour_are_the_area_under_the_rate() {
    let check = |timing: Timing<u64>, per_day: [f64; 4]| {
        const DAYS: f64 = 2_000.0;
        let mut sim = Simulation::new(Generator::jobs(timing)).unwrap();
        let mut counts = [0.0; 4];
        for (time, _) in sent(&mut sim, 4.0 * DAYS, |output| &output.job) {
            counts[time as usize % 4] += 1.0;
        }
        for (count, mean) in counts.into_iter().zip(per_day) {
            assert_near(count, mean * DAYS, 4.0 * (mean * DAYS).sqrt());
        }
    };
    let stream = || Stream::new(1, "door");
    check(Timing::rates([(1.0, 0.0), (1.5, 4.0), (1.5, 0.5)], stream()), [0.0, 4.0, 2.25, 0.5]);
    check(Timing::rates([(3.0, 0.0), (1.0, 0.2)], stream()), [0.0, 0.0, 0.0, 0.2]);
    check(Timing::rate_curve(4.0, |time| time % 4.0, stream()), [0.5, 1.5, 2.5, 3.5]);
}
