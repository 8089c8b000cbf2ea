use devs_runtime::prelude::*;

/// Neither `Debug` nor anything else, which no part of the feature may ask for.
#[derive(Clone)]
pub struct Job(pub usize);

#[atomic(inputs(job: Job), outputs(done: Job), phases(Idle, Busy))]
pub struct Stage;

impl Atomic for Stage {
    fn delta_ext(&mut self, cx: &mut Context<Self>, _: &Self::Input) {
        cx.hold_in(StagePhase::Busy, 2.0);
    }
}

coupled! {
    pub struct Farm(workers: usize, levels: usize) {
        inputs { job: Job }
        outputs { done: Vec<usize> }
        components {
            gate: Stage = Stage,
            team: [Stage] = (0..workers).map(|_| Stage),
            overflow: Option<Farm> = (levels > 1).then(|| Farm::new(workers, levels - 1)),
        }
        couplings {
            self.job -> gate.job;
            gate.done -> team[|job| job.0].job;
            gate.done.filter(|job| job.0 > 9) -> overflow.job;
            team[..].done.map(|job| vec![job.0]) -> self.done;
            overflow.done -> self.done;
        }
    }
}

coupled! {
    /// Its first input and last output are left open.
    pub struct Chain(len: usize) {
        components { xs: [Stage] = (0..len).map(|_| Stage) }
        couplings { for i in 1..len { xs[i - 1].done -> xs[i].job; } }
    }
}

coupled! {
    pub struct Chains(count: usize, len: usize) {
        components { chains: [Chain] = (0..count).map(|_| Chain::new(len)) }
    }
}
