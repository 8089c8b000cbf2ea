//! Times `cargo check` of a generated crate: a chain of components, each of a type of its own.

use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Result, ensure};

use crate::sample::{Sample, Work, timed};

pub fn check(components: usize) -> Result<Sample> {
    let package = Path::new(env!("CARGO_MANIFEST_DIR"));
    let folder = Path::new(env!("OUT_DIR")).join("chain");
    fs::create_dir_all(folder.join("src"))?;
    fs::write(folder.join("Cargo.toml"), manifest(&package.join("../../devs-runtime"))?)?;
    // Cargo keeps the versions that it needs, which the benchmark's build has downloaded.
    fs::copy(package.join("Cargo.lock"), folder.join("Cargo.lock"))?;

    // An empty crate first, so that the dependencies are built and the model is not.
    let main = folder.join("src/main.rs");
    fs::write(&main, "fn main() {}")?;
    cargo_check(&folder)?;
    fs::write(&main, source(components))?;
    let (result, run) = timed(|| cargo_check(&folder));
    result?;
    let work = Work::Checked { components };
    Ok(Sample { construction: None, run, peak_bytes: None, allocations: None, work })
}

fn cargo_check(folder: &Path) -> Result<()> {
    let output = Command::new(env!("CARGO"))
        .args(["check", "--offline", "--target-dir", "target"])
        .env("CARGO_INCREMENTAL", "0")
        .current_dir(folder)
        .output()?;
    let log = String::from_utf8_lossy(&output.stderr);
    ensure!(output.status.success(), "cargo check failed:\n{log}");
    ensure!(log.contains("chain v0.0.0"), "cargo check found nothing to do:\n{log}");
    Ok(())
}

fn manifest(runtime: &Path) -> Result<String> {
    // A JSON string is a TOML string too.
    let runtime = serde_json::to_string(runtime)?;
    Ok(format!(
        r#"[package]
name = "chain"
edition = "2024"

[workspace]

[dependencies]
devs-runtime = {{ path = {runtime} }}
"#
    ))
}

fn source(components: usize) -> String {
    let mut atomics = String::new();
    let mut fields = String::new();
    let mut couplings = String::new();
    let mut previous = "self.job".to_owned();
    for i in 0..components {
        atomics += &format!(
            "
#[atomic(inputs(job: u32), outputs(done: u32))]
struct Stage{i} {{ current: u32 }}

impl Atomic for Stage{i} {{
    fn delta_ext(&mut self, cx: &mut Context<Self>, input: &Self::Input) {{
        self.current = input.job[0];
        cx.hold_in(Self::Phase::Active, 1.0);
    }}

    fn lambda(&self, _: &Context<Self>, output: &mut Self::Output) {{
        output.done.send(self.current);
    }}
}}
"
        );
        fields += &format!("stage{i}: Stage{i} = Stage{i} {{ current: 0 }},\n");
        couplings += &format!("{previous} -> stage{i}.job;\n");
        previous = format!("stage{i}.done");
    }
    format!(
        "use devs_runtime::prelude::*;
{atomics}
coupled! {{
    struct Chain {{
        inputs {{ job: u32 }}
        outputs {{ done: u32 }}
        components {{ {fields} }}
        couplings {{ {couplings} {previous} -> self.done; }}
    }}
}}

fn main() -> Result<(), Box<dyn std::error::Error>> {{
    Simulation::new(Chain::new())?.run()?;
    Ok(())
}}
"
    )
}
