//! Replications and parameter sweeps.
