//! The state graph that `machine!` keeps as data. Expressions are kept as their source text.

#[derive(Debug)]
pub struct MachineGraph {
    pub start: &'static str,
    /// Whether input comes first when it meets the deadline.
    pub receives_first: bool,
    pub phases: &'static [GraphPhase],
    /// In the order written, with one for each phase that a rule names.
    pub rules: &'static [GraphRule],
}

#[derive(Debug)]
pub struct GraphPhase {
    pub name: &'static str,
    /// `None` for a passive phase.
    pub lifetime: Option<&'static str>,
    /// The word before that: `for` or `until`.
    pub keyword: &'static str,
    /// The ports that it sends on when it expires.
    pub outputs: &'static [&'static str],
    /// How it sends on each of them.
    pub sendings: &'static [GraphOutput],
}

#[derive(Debug)]
pub struct GraphOutput {
    /// Whether it sends each item of an iterator.
    pub sends_all: bool,
    pub guard: Option<&'static str>,
}

#[derive(Debug)]
pub struct GraphRule {
    pub from: &'static str,
    /// `None` for `stay`.
    pub to: Option<&'static str>,
    /// `None` for an internal transition.
    pub port: Option<&'static str>,
    pub pattern: Option<&'static str>,
    pub guard: Option<&'static str>,
}
