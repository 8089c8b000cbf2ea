//! How long the parts of a model can run apart: the conservative protocol of threads and ranks.
//!
//! If the next event anywhere is at `t`, and every coupling between two parts takes at least the
//! lookahead, nothing that a part sends can reach another before `t` plus that.

use std::fmt;
use std::ops::Range;

use crate::Path;
use crate::kernel::inspect::AnyComponent;
use crate::kernel::routing::coupling::{End, Members};
use crate::kernel::routing::wiring::{Link, Links};
use crate::kernel::run::legitimacy::MOST_NAMES;
use crate::kernel::step::Step;

/// Why the parts of a model cannot run apart, and so meet at every step.
#[derive(Clone, PartialEq, Eq)]
pub struct NoLookahead {
    coupling: Option<String>,
    reason: &'static str,
}

impl NoLookahead {
    #[cfg(feature = "parallel")]
    pub(crate) fn because(reason: &'static str) -> Self {
        Self { coupling: None, reason }
    }

    pub(crate) fn through(coupling: &str) -> Self {
        let reason = "joins the parts with no delay; give it a `.delay(..)`";
        Self { coupling: Some(coupling.into()), reason }
    }

    /// The coupling that prevents it, as it was written, if a coupling does.
    #[must_use]
    pub fn coupling(&self) -> Option<&str> {
        self.coupling.as_deref()
    }
}

impl fmt::Display for NoLookahead {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the model cannot run in windows: ")?;
        self.coupling.iter().try_for_each(|coupling| write!(f, "`{coupling}` "))?;
        f.write_str(self.reason)
    }
}

/// The same sentence as `Display`, since `unwrap` and a `main` that returns an error print this.
impl fmt::Debug for NoLookahead {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for NoLookahead {}

/// The members that one end of a link may stand for.
#[derive(Clone, Debug)]
pub(crate) struct Reach {
    /// The position of the component; for `self`, one past the last.
    pub(crate) field: usize,
    /// Never empty.
    pub(crate) members: Range<usize>,
}

/// One link of a coupling of the root.
pub(crate) struct Tie<'m> {
    pub(crate) text: &'m str,
    pub(crate) source: Reach,
    pub(crate) target: Reach,
    pub(crate) delay: Option<f64>,
}

/// Calls `each` with every link of `root` that can carry a message.
pub(crate) fn each_tie<'m>(root: &'m dyn AnyComponent, mut each: impl FnMut(Tie<'m>)) {
    let mut fields = Vec::new();
    root.parts(&mut |name, slot| fields.push((name, slot.len())));
    root.couplings(&mut |coupling, table| {
        let [source, target] =
            [coupling.source, coupling.target].map(|End { component, members, .. }| {
                let field = fields.iter().position(|&(name, _)| Some(name) == component);
                let len = field.map_or(1, |field| fields[field].1);
                let field = field.unwrap_or(fields.len());
                move |index: u32| match members {
                    Members::Indexed => {
                        Reach { field, members: index as usize..index as usize + 1 }
                    }
                    _ => Reach { field, members: 0..len },
                }
            });
        let only = table.is_none().then_some(Link { source: 0, target: 0 });
        let mut delays = table.into_iter().flat_map(Links::delays);
        for link in table.into_iter().flat_map(Links::iter).chain(only) {
            let (source, target, delay) = (source(link.source), target(link.target), delays.next());
            if !source.members.is_empty() && !target.members.is_empty() {
                each(Tie { text: coupling.text, source, target, delay });
            }
        }
    });
}

/// The time before which no message that is sent at `start` or later can arrive. It is not past
/// `start` if the clock is too coarse for the lookahead.
pub(crate) fn horizon(step: &Step, start: f64, lookahead: f64) -> f64 {
    step.grid.snap(start + lookahead, start)
}

/// A hash of 24 bits, by which the steps of parts are sorted out to find those that they share.
#[inline]
pub(crate) fn scatter(time: f64) -> usize {
    let bits = (time + 0.0).to_bits();
    ((bits ^ bits >> 32).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 40) as usize
}

/// The models of endless loops in several parts, as a run in one piece lists them.
pub(crate) fn unite_suspects(paths: impl Iterator<Item = Path>) -> Vec<Path> {
    let mut models: Vec<_> = paths.collect();
    models.sort();
    models.truncate(MOST_NAMES);
    models
}
