use std::sync::mpsc;
use std::time::Duration;

use devs_runtime::prelude::*;
use devs_runtime::realtime::{Activity, Cancellation, WithActivities};

/// What a worker is asked to do.
#[derive(Clone, Debug)]
pub enum Order {
    /// Squares the number, which takes 3 in virtual time, and gives up after `timeout`.
    Square {
        number: u64,
        timeout: f64,
    },
    /// Works until cancelled, says so, and answers all the same.
    Linger {
        timeout: f64,
        cancelled: mpsc::Sender<bool>,
    },
    Panic,
    Rest,
    Nothing,
}

pub fn square(number: u64) -> Order {
    Order::Square { number, timeout: f64::INFINITY }
}

#[atomic(inputs(order: Order, answer: u64), outputs(gave_up: ()), phases(Idle, Working))]
#[derive(Debug, Default)]
pub struct Worker {
    pub first: Option<Order>,
    /// The time, the elapsed time and the value of each answer.
    pub answers: Vec<(f64, f64, u64)>,
    pub timeouts: Vec<f64>,
}

pub fn worker(first: Option<Order>) -> WithActivities<Worker> {
    WithActivities::new(Worker { first, ..Worker::default() })
}

fn answer(work: impl FnOnce(&Cancellation) -> u64 + Send + 'static) -> Activity<WorkerInput> {
    Activity::new(work, |input: &mut WorkerInput, answer| input.answer.send(answer))
}

fn obey(cx: &mut Context<Worker>, order: Order) {
    match order {
        // ANCHOR: activity
        Order::Square { number, timeout } => {
            let squaring = Activity::new(
                move |_cancellation| number * number,
                |input: &mut WorkerInput, square| input.answer.send(square),
            );
            cx.hold_in_with(WorkerPhase::Working, timeout, squaring.virtual_duration(3.0));
        }
        // ANCHOR_END: activity
        Order::Linger { timeout, cancelled } => {
            let lingering = answer(move |cancellation| {
                cancellation.sleep(Duration::MAX);
                cancelled.send(cancellation.is_cancelled()).unwrap();
                999
            });
            cx.hold_in_with(
                WorkerPhase::Working,
                timeout,
                lingering.virtual_duration(f64::INFINITY),
            );
        }
        Order::Panic => {
            cx.hold_in_with(WorkerPhase::Working, f64::INFINITY, answer(|_| panic!("no {}", 42)));
        }
        Order::Rest => cx.passivate(),
        Order::Nothing => {}
    }
}

impl Atomic for Worker {
    fn init(&mut self, cx: &mut Context<Self>) {
        obey(cx, self.first.take().unwrap_or(Order::Nothing));
    }

    fn lambda(&self, _: &Context<Self>, output: &mut Self::Output) {
        output.gave_up.send(());
    }

    fn delta_int(&mut self, cx: &mut Context<Self>) {
        self.timeouts.push(cx.now());
        cx.passivate();
    }

    fn delta_ext(&mut self, cx: &mut Context<Self>, input: &Self::Input) {
        self.answers.extend(input.answer.iter().map(|&answer| (cx.now(), cx.elapsed(), answer)));
        input.order.iter().for_each(|order| obey(cx, order.clone()));
    }
}

coupled! {
    /// Only the third worker gets orders.
    pub struct Crew {
        inputs { order: Order }
        components { workers: [WithActivities<Worker>] = (0..4).map(|_| worker(None)) }
        couplings { self.order -> workers[2].order; }
    }
}

coupled! {
    pub struct Site {
        inputs { order: Order }
        components { crew: Option<Crew> = Some(Crew::new()) }
        couplings { self.order -> crew.order; }
    }
}

impl Site {
    pub fn third_worker(&self) -> &Worker {
        &self.crew.as_ref().unwrap().workers[2]
    }
}
