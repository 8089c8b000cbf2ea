use devs_runtime::prelude::*;

#[atomic]
struct Server;

#[atomic]
impl Atomic for Server {}

fn main() {}
