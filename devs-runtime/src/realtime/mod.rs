//! Runs a model against the wall clock.
