use devs_runtime::prelude::*;

struct Server;

impl Atomic for Server {}

fn main() {}
