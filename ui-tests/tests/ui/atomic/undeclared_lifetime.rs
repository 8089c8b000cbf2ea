use devs_runtime::prelude::*;

#[atomic(inputs(name: &'a str))]
struct Register;

fn main() {}
