//! Models that the examples, their tests and the benchmark share.
