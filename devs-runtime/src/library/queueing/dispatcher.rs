use super::Routed;
use super::brief::Brief;
use super::checks::up_to_a_million;
use crate::kernel::model::quantities::Quantities;
use crate::library::blocks::{holds_closures, or_fail};
use crate::prelude::*;

/// Sends each `job` to the shortest queue: the exit with the fewest jobs, waiting or in service.
///
/// It counts the jobs that it has `routed`, so tell it on `left` the exit of each that is done or
/// dropped. Those count before jobs that come with them. Among equal exits, the lowest wins.
///
/// ```
/// use devs_runtime::prelude::*;
/// use devs_runtime::queueing::Dispatcher;
///
/// let mut sim = Simulation::new(Dispatcher::shortest_queue(2))?;
/// sim.inject(0.0, |input| input.job.extend(['a', 'b']))?;
/// sim.inject(1.0, |input| input.left.send(1))?;
/// sim.inject(2.0, |input| input.job.send('c'))?;
/// sim.run()?;
/// assert_eq!(sim.output().routed[0].to, 1);
/// # Ok::<(), devs_runtime::Error>(())
/// ```
#[atomic(inputs(job: J, left: usize), outputs(routed: Routed<J>), phases(Idle, Sending))]
#[derive(Clone)]
#[must_use]
pub struct Dispatcher<J: Clone> {
    exits: usize,
    loads: Brief<u64>,
    sending: Brief<Routed<J>>,
}

holds_closures!(Dispatcher<J> where J { exits, loads, sending });

impl<J: Clone> Dispatcher<J> {
    /// A dispatcher with this many `exits`, at most a million. It looks at them all for each job.
    pub fn shortest_queue(exits: usize) -> Self {
        Self { exits, loads: Brief::default(), sending: Brief::default() }
    }

    /// For each exit, how many jobs it has been sent that have not left.
    #[must_use]
    pub fn loads(&self) -> &[u64] {
        &self.loads
    }
}

impl<J: Clone> Atomic for Dispatcher<J> {
    fn init(&mut self, cx: &mut Context<Self>) {
        let Some(()) = or_fail(cx, up_to_a_million("exits", self.exits)) else { return };
        self.loads = Brief(vec![0; self.exits]);
        self.sending.clear();
    }

    fn lambda(&self, _: &Context<Self>, output: &mut Self::Output) {
        output.routed.extend(self.sending.iter().cloned());
    }

    fn delta_int(&mut self, cx: &mut Context<Self>) {
        self.sending.clear();
        cx.passivate();
    }

    fn delta_ext(&mut self, cx: &mut Context<Self>, input: &Self::Input) {
        for &exit in &input.left {
            match self.loads.get_mut(exit) {
                Some(load @ 1..) => *load -= 1,
                _ => return cx.fail(format!("a job left exit {exit}, but none is there")),
            }
        }
        for job in &input.job {
            let to = (0..self.loads.len()).min_by_key(|&exit| self.loads[exit]).unwrap_or(0);
            self.loads[to] += 1;
            self.sending.push(Routed { to, job: job.clone() });
            cx.hold_in(DispatcherPhase::Sending, 0.0);
        }
    }

    fn show_quantities(&self, _: &Context<Self>, show: &mut Quantities) {
        for (exit, load) in self.loads().iter().enumerate() {
            show.value(format!("load[{exit}]"), load);
        }
    }
}
