use alloc::boxed::Box;

use crate::kernel::error::Error;
use crate::kernel::path::Path;

/// One source and one target, as they were written.
#[derive(Clone, Copy, Debug)]
pub struct Coupling<'a> {
    pub source: End<'a>,
    pub target: End<'a>,
    /// The coupling as the user would recognise it, such as `xs[i - 1].out -> xs[i].job`.
    pub text: &'a str,
    pub mapped: bool,
    pub filtered: bool,
    /// Which table of the model's wiring lists its links, if they are computed at construction.
    pub table: Option<usize>,
}

#[derive(Clone, Copy, Debug)]
pub struct End<'a> {
    /// `None` for `self`.
    pub component: Option<&'a str>,
    pub members: Members,
    pub port: &'a str,
}

/// What stands in the brackets of one end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Members {
    /// No brackets.
    Whole,
    /// `[expr]`
    Indexed,
    /// `[..]`
    All,
    /// `[|message| index]`
    Addressed,
}

impl Coupling<'static> {
    #[cold]
    pub(crate) fn bad_index(&self, index: usize, len: usize, time: f64) -> Box<Error> {
        Box::new(Error::BadIndex { path: Path::default(), time, coupling: self.text, index, len })
    }
}
