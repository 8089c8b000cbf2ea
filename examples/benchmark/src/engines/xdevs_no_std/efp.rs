use crate::engines::sigma::{GeneratorState, JOBS, Job, ProcessorState, TransducerState};
use crate::sample::{Sample, Work};
use crate::workload::{PERIOD, SERVICE_TIME};

xdevs::component!(
    ident = Generator,
    input = { stop<()> },
    output = { job<Job> },
    state = GeneratorState
);

impl xdevs::Atomic for Generator {
    fn lambda(state: &GeneratorState, output: &mut Self::Output) {
        output.job.add_value(state.next.clone()).unwrap();
    }

    fn delta_int(state: &mut GeneratorState) {
        state.advance();
    }

    fn delta_ext(state: &mut GeneratorState, _: f64, _: &Self::Input) {
        state.sigma = f64::INFINITY;
    }

    fn ta(state: &GeneratorState) -> f64 {
        state.sigma
    }
}

xdevs::component!(
    ident = Processor,
    input = { job<Job> },
    output = { done<Job> },
    state = ProcessorState
);

impl xdevs::Atomic for Processor {
    fn lambda(state: &ProcessorState, output: &mut Self::Output) {
        if let Some(job) = &state.current {
            output.done.add_value(job.clone()).unwrap();
        }
    }

    fn delta_int(state: &mut ProcessorState) {
        *state = ProcessorState::IDLE;
    }

    fn delta_ext(state: &mut ProcessorState, elapsed: f64, input: &Self::Input) {
        state.offer(elapsed, input.job.get_values());
    }

    fn ta(state: &ProcessorState) -> f64 {
        state.sigma
    }
}

xdevs::component!(
    ident = Transducer,
    input = { arrived<Job>, solved<Job> },
    output = { stop<()> },
    state = TransducerState
);

impl xdevs::Atomic for Transducer {
    fn lambda(_: &TransducerState, output: &mut Self::Output) {
        output.stop.add_value(()).unwrap();
    }

    fn delta_int(state: &mut TransducerState) {
        state.sigma = f64::INFINITY;
    }

    fn delta_ext(state: &mut TransducerState, elapsed: f64, input: &Self::Input) {
        state.observe(elapsed, input.arrived.get_values(), input.solved.get_values());
    }

    fn delta_conf(state: &mut TransducerState, input: &Self::Input) {
        Self::delta_ext(state, state.sigma, input);
        Self::delta_int(state);
    }

    fn ta(state: &TransducerState) -> f64 {
        state.sigma
    }

    fn stop(state: &mut TransducerState) {
        state.report();
    }
}

xdevs::component!(
    ident = Frame,
    input = { solved<Job> },
    output = { job<Job> },
    components = { generator: Generator, transducer: Transducer },
    couplings = {
        solved -> transducer.solved,
        generator.job -> transducer.arrived,
        generator.job -> job,
        transducer.stop -> generator.stop,
    }
);

xdevs::component!(
    ident = Efp,
    components = { frame: Frame, processor: Processor },
    couplings = { frame.job -> processor.job, processor.done -> frame.solved }
);

pub fn efp(jobs: usize) -> Sample {
    let build = || {
        let generator = Generator::new(GeneratorState::new());
        let frame = Frame::new(generator, Transducer::new(TransducerState::new(jobs)));
        Efp::new(frame, Processor::new(ProcessorState::IDLE))
    };
    let end = jobs as f64 * PERIOD + SERVICE_TIME;
    super::simulate(build, end, || Work::Jobs(*JOBS.lock().unwrap()))
}
