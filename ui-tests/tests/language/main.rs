//! What must compile, and then behave as written.

mod couplings;
mod parts;
