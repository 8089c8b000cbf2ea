//! Steps, pulses, ramps and a recorder.
