//! Lists, checks and draws a model's structure.
