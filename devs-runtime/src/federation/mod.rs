//! Joins simulators through the DEVS protocol.
