//! What must compile, and then behave as written.

mod bounds;
mod by_hand;
mod cfg;
mod complete;
mod context;
mod couplings;
mod delays;
mod generics;
mod hygiene;
mod parts;
mod recursion;
mod sprints;
