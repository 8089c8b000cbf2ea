//! The state graph that `machine!` keeps as data. Expressions are kept as their source text.

#[derive(Debug)]
pub struct MachineGraph {
    pub start: &'static str,
    pub phases: &'static [GraphPhase],
    /// In the order written.
    pub rules: &'static [GraphRule],
}

#[derive(Debug)]
pub struct GraphPhase {
    pub name: &'static str,
    /// `None` for a passive phase.
    pub lifetime: Option<&'static str>,
    /// The ports that it sends on when it expires.
    pub outputs: &'static [&'static str],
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
