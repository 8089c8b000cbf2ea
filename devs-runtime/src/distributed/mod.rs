//! Runs a model or a sweep across processes.
