//! What must compile, and then behave as written.

mod bounds;
mod by_hand;
mod cfg;
mod couplings;
mod generics;
mod hygiene;
mod parts;
mod recursion;
