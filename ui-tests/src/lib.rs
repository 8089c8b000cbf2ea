//! Correct models, for the tests of what the compiler says about wrong ones.
//!
//! This crate is also a user with strict lints: nothing that the macros write may trip one.

#![no_std]
#![forbid(unsafe_code, rust_2018_idioms)]
#![deny(warnings, missing_docs, unreachable_pub, unused_qualifications, unused_results)]
#![deny(trivial_casts, unused_lifetimes, single_use_lifetimes, unnameable_types)]
#![deny(clippy::pedantic, clippy::nursery)]

pub mod strict;

use devs_runtime::prelude::*;

/// A message.
#[derive(Clone, Debug)]
pub struct Job {
    /// Its number.
    pub id: u32,
}

/// Has an output of jobs.
#[atomic(inputs(stop: ()), outputs(job: Job))]
pub struct Generator;

impl Atomic for Generator {}

/// Has an input and an output of jobs.
#[atomic(inputs(job: Job), outputs(done: Job), phases(Idle, Busy))]
#[derive(Clone)]
pub struct Processor;

impl Atomic for Processor {}

/// Has an input of numbers.
#[atomic(inputs(id: u32))]
pub struct Counter;

impl Atomic for Counter {}
