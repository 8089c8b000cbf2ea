//! Runs the models of one step on all cores.
