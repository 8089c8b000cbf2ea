//! Every form of the language, for the lints to look at.

use devs_runtime::prelude::*;

use crate::{Counter, Job, Processor, ProcessorInput, ProcessorOutput};

/// Has every kind of generic parameter, and ports and phases with comments of their own.
#[atomic(
    inputs(
        /// A row to keep.
        row: [T; N],
    ),
    outputs(name: &'a str, r#type: T),
    phases(
        /// Nothing is kept yet.
        Empty,
        Full,
    ),
)]
#[derive(Debug)]
pub struct Table<'a, T: Clone, const N: usize = 2>(pub &'a str, pub Option<T>);

impl<T: Clone, const N: usize> Atomic for Table<'_, T, N> {}

#[atomic(ports_of = Processor)]
pub(crate) struct Spare;

impl Atomic for Spare {}

#[atomic]
struct Idle;

impl Atomic for Idle {}

const fn is_real(job: &Job) -> bool {
    job.id > 0
}

coupled! {
    /// Uses every form of component and coupling.
    #[complete]
    pub struct Farm(n: usize, (least, most): (u32, u32)) {
        inputs {
            /// Work for the farm.
            job: Job,
            #[optional]
            pause: (),
        }
        outputs { done: u32 }
        components {
            /// Lets jobs in.
            gate: Processor = Processor,
            workers: [Processor] = (0..n).map(|_| Processor),
            counters: [Counter] = [Counter, Counter],
            table: Table<'static, u32> = Table("ids", None),
            spare: Spare = Spare,
            idle: Idle = Idle,
            overflow: Option<Self> = (n > 1).then(|| Self::new(n / 2, (least, most))),
        }
        couplings {
            self.job -> gate.job, spare.job;
            gate.done -> workers[|job, at| (job.id as usize + at.sender()) % workers.len()].job, overflow.job;
            gate.done -> counters[|job| job.id as usize % 2].id.map(|job| job.id);
            for i in 1..workers.len() {
                let before = i - 1;
                if i % 2 == 0 {
                    workers[before].done -> workers[i].job;
                }
            }
            workers[..].done.filter(is_real).filter(|job: &Job| job.id < most).map(|job| [job.id; 2]) -> table.row;
            table.r#type -> self.done, counters[..].id;
        }
        unused { table.name, spare.done, overflow.done }
        select { workers, gate }
    }

    /// Is generic over the system that it tests.
    #[derive(Debug)]
    pub struct Frame<S>(system: S) where S: Model<Input = ProcessorInput, Output = ProcessorOutput> {
        ports_of Processor;
        components { system: S = system }
        couplings {
            self.job -> system.job;
            system.done -> self.done;
        }
        select(|imminent| imminent.len() - 1)
    }

    /// Has couplings that take time.
    pub struct Remote<'a, T: Clone>(name: &'a str, lag: f64) {
        inputs { job: Job }
        outputs { name: &'a str }
        components {
            workers: [Processor] = [Processor, Processor],
            table: Option<Table<'a, T>> = Some(Table(name.get(1..)?, None)),
        }
        couplings {
            self.job.delay(lag) -> workers[|job| job.id as usize % workers.len()].job;
            for i in 0..2 { workers[i].done.filter(is_real).delay(2.0 * lag) -> workers[i].job; }
            table.name.delay(1.0) -> self.name;
        }
    }

    /// Has nothing at all.
    pub struct Nothing {}
}

/// Has a declared behaviour.
#[atomic(inputs(start: ()), outputs(ring: ()))]
pub struct Timer;

machine! {
    impl Timer {
        to start passivate in Passive;
        when in Passive and receive start go to Active;
        hold in Active for 1.0;
        after Active output ring;
        from Active go to Passive;
    }
}

/// Has the other forms of sentence.
#[atomic(inputs(size: u32), outputs(part: u32, large: ()))]
pub struct Splitter(u32);

machine! {
    impl Splitter {
        on a tie receive first;
        to start passivate in Passive;
        when in _ and receive size(0) stay { cx.fail("nothing to split"); }
        when in Passive | Active and receive size(&size) go to Active { self.0 = size; }
        hold in Active until cx.now() + 1.0;
        after Active output all part(0..self.0);
        after Active output all part(self.0.checked_sub(1));
        after Active if self.0 > 9 output large;
        from Active go to Passive;
        to end { self.0 = 0; }
    }
}

macro_rules! pair {
    ($name:ident, $part:ident) => {
        /// Is made by a macro of the user's.
        #[atomic(inputs(job: Job), phases(Only))]
        pub struct $part;

        impl Atomic for $part {}

        coupled! {
            /// Is made by a macro of the user's.
            pub struct $name {
                inputs { job: Job }
                components { parts: [$part] = [$part, $part] }
                couplings { self.job -> parts[0].job, parts[|_| 1].job; }
            }
        }
    };
}

pair!(Pair, Half);
