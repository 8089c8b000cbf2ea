use devs_runtime::prelude::*;

coupled! {}

fn main() {}
