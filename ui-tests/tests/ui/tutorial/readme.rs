use devs_runtime::prelude::*;

#[atomic(inputs(job: u32), outputs(done: u32), phases(Idle, Busy))]
struct Processor { current: u32 }

impl Atomic for Processor {
    fn delta_ext(&mut self, cx: &mut Context<Self>, input: &Self::Input) {
        if cx.phase_is(ProcessorPhase::Idle) {
            self.current = input.job[0];
            cx.hold_in(ProcessorPhase::Busy, 2.0);
        }
    }
    fn lambda(&self, _: &Context<Self>, output: &mut Self::Output) { output.done.send(self.current) }
    fn delta_int(&mut self, cx: &mut Context<Self>) { cx.passivate() }
}

coupled! {
    struct Farm(n: usize) {
        inputs { job: u32 }
        outputs { done: String }
        components { workers: [Processor] = (0..n).map(|_| Processor { current: 0 }) }
        couplings {
            self.job -> workers[|id| *id as usize % n].job;
            workers[..].done -> self.done;
        }
    }
}

fn main() -> Result<(), devs_runtime::Error> {
    let mut sim = Simulation::new(Farm::new(2))?;
    sim.inject(1.0, |input| input.job.extend([7, 8]))?;
    sim.run()?;
    assert_eq!((sim.now(), sim.output().done.len()), (3.0, 2));
    Ok(())
}
