//! Models that the examples, their tests and the benchmark share.

pub mod devstone;
pub mod efp;
pub mod phold;
pub mod ring;
pub mod twins;

#[cfg(doctest)]
#[doc = include_str!("../../README.md")]
struct Readme;
