//! Watches the outputs, inputs and transitions of a run.
