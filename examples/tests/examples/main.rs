//! Runs the examples as a user would, and checks what they print.

mod continuous;
mod experiments;
mod explore;
mod files;
mod library;
mod machine;
mod network;
mod queueing;
mod realtime;
mod runner;
mod workloads;

use std::path::Path;
use std::process::Command;

/// A command that starts the example `name`, which `cargo test` has built beside this test.
fn example(name: &str) -> Command {
    let test = std::env::current_exe().expect("a test has a path");
    let profile = test.parent().and_then(Path::parent).expect("tests lie in PROFILE/deps");
    let program =
        profile.join("examples").join(name).with_extension(std::env::consts::EXE_EXTENSION);
    assert!(program.exists(), "build it first: cargo build --example {name}");
    Command::new(program)
}

/// What the example prints, which must end well.
fn run(name: &str, arguments: &[&str]) -> String {
    let output = example(name).args(arguments).output().expect("the example starts");
    assert!(output.status.success(), "{name}: {}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).expect("the output is text")
}
