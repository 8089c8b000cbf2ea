use devs_runtime::prelude::*;

#[atomic(inputs(#[optional(true)] pause: ()))]
struct Server;

fn main() {}
