//! Saves a simulation, and restores it.
