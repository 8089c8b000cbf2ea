use devs_runtime::prelude::*;

#[atomic]
fn server() {}

fn main() {
    server();
}
