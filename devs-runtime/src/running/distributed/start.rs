//! From a constructor and a plan to a simulation that is ready for its first step.

use std::cell::RefCell;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::Rc;

use super::agreement::{agree, facts_of_model};
use super::construction::construct;
use super::driver::{AnyDriver, Rank, RankDriver};
use super::fault::error_of_panic;
use super::layout::Layout;
use super::meeting::Occasion;
use super::{Coordination, Distributable, Distributed, Fault, Plan, Unobserved, World};
use crate::kernel::run::Run;
use crate::kernel::step::coordinator::{Coordinator, Starting};
use crate::kernel::step::{Outcome, Start};
use crate::{Error, Path, Simulation};

const NO_SELECT: &str = "a root with `select` fires one component at a time, and cannot be \
                         distributed; remove it, or make this model a component of the root";

impl World {
    /// Builds this rank's share of a model under the default [`Plan`], and initialises it.
    ///
    /// `build` must call the root's `new`, which then keeps only the members that this rank owns.
    /// It is called a second time if the first left out too much.
    ///
    /// # Errors
    ///
    /// As for [`Simulation::new`], and if the ranks have built different models or the root has a
    /// `select`. Any of these ends the job.
    pub fn simulate<M: Distributable>(
        &self,
        build: impl Fn() -> M,
    ) -> Result<Distributed<'_, M>, Error> {
        self.simulate_with(&Plan::new(), build)
    }

    /// As [`simulate`](Self::simulate), with a placement, protocol or settings of your own.
    ///
    /// # Errors
    ///
    /// As for `simulate`, and if the plan does not fit the model or differs between ranks.
    pub fn simulate_with<M: Distributable>(
        &self,
        plan: &Plan,
        build: impl Fn() -> M,
    ) -> Result<Distributed<'_, M>, Error> {
        let start = || {
            let (model, layout) = self.build(plan, build)?;
            let run = Simulation::unstarted(model, plan.settings.clone())?.state;
            self.start(run, layout, plan.coordination, true)
        };
        start().inspect_err(|error| {
            self.link.raise(Fault::of_error(self.link.rank, error));
        })
    }

    /// This rank's share of a model on which all ranks agree.
    pub(super) fn build<M: Distributable>(
        &self,
        plan: &Plan,
        build: impl Fn() -> M,
    ) -> Result<(M, Layout), Error> {
        let (link, time) = (&self.link, plan.settings.start_time);
        let refuse = |cause: String| Error::Environment {
            path: Path::of_root::<M>(),
            time,
            cause: cause.into(),
        };
        if M::SELECT.is_some() {
            return Err(refuse(NO_SELECT.into()));
        }
        let built = construct(build, plan, link.rank, link.ranks).map_err(refuse)?;
        agree(link, "models", facts_of_model(&built, plan))
            .map_err(|fault| fault.into_error::<M>(time))?;
        Ok((built.model, built.layout))
    }

    /// Unless it is to `initialise` them, the atomic models must have their deadlines.
    pub(super) fn start<M: Distributable>(
        &self,
        mut run: Run<M>,
        layout: Layout,
        coordination: Coordination,
        initialise: bool,
    ) -> Result<Distributed<'_, M>, Error> {
        let (link, layout) = (&self.link, Rc::new(layout));
        let mut rank = Rank::new(link, &run.root.component, Rc::clone(&layout), coordination);
        run.is_whole = false;
        schedule(&mut run, &mut rank, Start { initialise, ..Start::FRESH })
            .map_err(|error| error.at_root::<M>())?;
        let rank = Rc::new(RefCell::new(rank));
        let sim =
            Simulation { state: run, driver: AnyDriver(Box::new(RankDriver(Rc::clone(&rank)))) };
        Ok(Distributed { sim, link, layout, rank, observer: Unobserved, events: None })
    }
}

/// Leaves the root's deadline at the next event of any rank.
fn schedule<M: Distributable>(run: &mut Run<M>, rank: &mut Rank<'_>, start: Start) -> Outcome {
    let (root, time) = (&mut run.root.component, run.step.now);
    Coordinator::prepare(&mut root.model, &run.step, start)?;
    rank.post.settle(&mut root.model, time)?;
    let start = start.inside(&run.step)?;
    let starting = Starting { start, step: &mut run.step, next_time: f64::INFINITY };
    let mut pass = rank.stand_ins().left_out_of(starting);
    catch_unwind(AssertUnwindSafe(|| root.model.each(&mut pass)))
        .map_err(|payload| error_of_panic(root, time, &*payload))??;
    root.deadline = Coordinator::deadline(&root.model, pass.pass.next_time);
    rank.meet_idly(root, &run.step, Occasion::Step { now: time, injected: 0 })?;
    rank.fall_in(root);
    Ok(())
}
