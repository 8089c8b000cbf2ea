//! Finds the quantities in a whole simulation, and asks nothing of the types of its models.

use std::fmt::Write;

use crate::Simulate;
use crate::kernel::inspect::AnyComponent;
use crate::kernel::model::quantities::Guest;
use crate::kernel::parts::slot::Shape;
use crate::kernel::run::Run;
use crate::kernel::step::Step;

/// Calls `each` with the path of every atomic model that may name quantities, and what it shows.
/// That is `None` if its last transition lies before `since`. The path of the root is empty.
pub(crate) fn each_model<M: Simulate>(
    run: &Run<M>,
    since: f64,
    each: &mut dyn FnMut(&str, Option<Guest>),
) {
    Search { step: &run.step, since, path: String::new(), each }.visit(&run.root.component, true);
}

struct Search<'a> {
    step: &'a Step,
    since: f64,
    path: String,
    each: &'a mut dyn FnMut(&str, Option<Guest>),
}

impl Search<'_> {
    /// Tells whether models of this type may name anything. The first of each array is asked that.
    fn visit(&mut self, model: &dyn AnyComponent, is_first: bool) -> bool {
        if model.is_atomic() {
            let is_news = model.last_time() >= self.since;
            let shown = (is_news || is_first).then(|| model.quantities(self.step)).flatten();
            if shown.as_ref().is_some_and(|shown| shown.is_silent) {
                return false;
            }
            let guest = |shown| Guest { path: self.path.clone(), shown, cells: Vec::new() };
            let guest = shown.filter(|_| is_news).map(guest);
            (self.each)(&self.path, guest);
            return true;
        }
        let outer_len = self.path.len();
        model.parts(&mut |name, slot| {
            for index in slot.held() {
                let Some(member) = slot.member(index) else { continue };
                self.path.extend([if outer_len == 0 { "" } else { "." }, name]);
                if matches!(slot.shape(), Shape::Array) {
                    write!(self.path, "[{index}]").expect("a string takes any text");
                }
                let goes_on = self.visit(member, index == slot.held().start);
                self.path.truncate(outer_len);
                if !goes_on {
                    break;
                }
            }
        });
        true
    }
}
