//! Discrete-time systems, and differential equations by a fixed step.
