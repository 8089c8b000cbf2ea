//! Writes a run as CSV, JSON Lines or VCD.
