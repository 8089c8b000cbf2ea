//! Loads a network from JSON or TOML.
