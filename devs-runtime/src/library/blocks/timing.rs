use crate::{Context, Model};

/// The time at which `duration` will have passed, where a time resolution puts it.
pub(crate) fn time_after<M: Model>(cx: &Context<M>, duration: f64) -> f64 {
    cx.grid.snap(cx.now() + duration, cx.now())
}

/// The first deadline that is neither past nor before `time`. Left alone, a time resolution would
/// round it down as readily as up.
pub(crate) fn first_time_from<M: Model>(cx: &Context<M>, time: f64) -> f64 {
    let time = time.max(cx.now());
    let (mut deadline, mut margin) = (cx.grid.snap(time, cx.now()), time.next_up() - time);
    while deadline < time {
        deadline = cx.grid.snap(time + margin, cx.now());
        margin *= 2.0;
    }
    deadline
}

/// Holds the model in `phase` until all else that happens at this instant has happened. The model
/// must name its round in `Atomic::__round`, and see to `Atomic::__awaits_calm`.
pub(crate) fn wait_for_calm<M: Model>(cx: &mut Context<M>, phase: M::Phase) {
    cx.passivate_in(phase);
    cx.deadline = cx.now().next_up();
}
