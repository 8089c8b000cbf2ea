use std::fmt;
use std::ops::Range;

use super::part::Wire;
use crate::kernel::routing::coupling as declared;
use crate::kernel::routing::wiring::{Link, Links};

/// One source and one target, with any index computed. It displays as `xs[0].done -> xs[1].job`.
///
/// See [`Structure::couplings`](super::Structure::couplings) for an example.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Coupling<'m> {
    /// Where the messages come from.
    pub source: End<'m>,
    /// Where they go.
    pub target: End<'m>,
    /// Whether they pass a `map`.
    pub mapped: bool,
    /// Whether they pass a `filter`.
    pub filtered: bool,
    /// As the bits of an `f64`, which is not `Eq`.
    delay: Option<u64>,
}

impl Coupling<'_> {
    /// How long the messages are under way, if they take any time.
    #[must_use]
    pub fn delay(&self) -> Option<f64> {
        self.delay.map(f64::from_bits)
    }
}

/// The source or the target of a [`Coupling`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct End<'m> {
    /// The name of a component or an array; `None` for the coupled model itself.
    pub component: Option<&'m str>,
    /// Which members, if the component is an array.
    pub members: Option<Members>,
    /// The name of the port.
    pub port: &'m str,
}

/// Which members of an array an [`End`] stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Members {
    /// The one with this index.
    One(usize),
    /// All of them.
    All,
    /// The one that each message addresses.
    Addressed,
}

impl<'m> End<'m> {
    fn new(end: declared::End<'m>, index: u32) -> Self {
        let members = match end.members {
            declared::Members::Whole => None,
            declared::Members::Indexed => Some(Members::One(index as usize)),
            declared::Members::All => Some(Members::All),
            declared::Members::Addressed => Some(Members::Addressed),
        };
        Self { component: end.component, members, port: end.port }
    }

    /// The indices that it may reach among `len` members.
    pub(super) fn reach(&self, len: usize) -> Range<usize> {
        match self.members {
            Some(Members::One(index)) => index..index + 1,
            _ => 0..len,
        }
    }
}

impl<'m> Wire<'m> {
    pub(super) fn couplings(self) -> impl Iterator<Item = Coupling<'m>> {
        let declared::Coupling { source, target, mapped, filtered, .. } = self.coupling;
        let mut delays = self.links.into_iter().flat_map(Links::delays);
        let only = self.links.is_none().then_some(Link { source: 0, target: 0 });
        self.links.into_iter().flat_map(Links::iter).chain(only).map(move |link| Coupling {
            source: End::new(source, link.source),
            target: End::new(target, link.target),
            mapped,
            filtered,
            delay: delays.next().map(f64::to_bits),
        })
    }
}

impl fmt::Display for End<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.component.unwrap_or("self"))?;
        match self.members {
            None => {}
            Some(Members::One(index)) => write!(f, "[{index}]")?,
            Some(Members::All) => f.write_str("[..]")?,
            Some(Members::Addressed) => f.write_str("[|..|]")?,
        }
        write!(f, ".{}", self.port)
    }
}

impl fmt::Display for Coupling<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let filter = if self.filtered { ".filter(..)" } else { "" };
        let map = if self.mapped { ".map(..)" } else { "" };
        let delay = self.delay().map(|delay| format!(".delay({delay})")).unwrap_or_default();
        write!(f, "{}{filter}{map}{delay} -> {}", self.source, self.target)
    }
}
