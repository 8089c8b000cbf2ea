//! Differential equations by quantized state.
