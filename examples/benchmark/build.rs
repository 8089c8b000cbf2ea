//! Writes out the models of xdevs-no-std, which names every component in the source.

use std::error::Error;
use std::path::PathBuf;
use std::process::Command;
use std::{env, fs};

/// The width and depth of HI, and the length of the ring.
const SIZE: usize = 100;

fn list(indices: std::ops::Range<usize>, item: impl Fn(usize) -> String) -> String {
    indices.map(|i| item(i) + ", ").collect()
}

/// The cells of a level form a coupled model that all levels share. Spelt out in each level, they
/// would be ten thousand fields, each with code of its own.
fn hi() -> String {
    let cells = SIZE - 1;
    let mut source = format!(
        "xdevs::component!(ident = Row, input = {{ input<usize> }},
            components = {{ {} }}, couplings = {{ {} {} }});
        const ROW: Row = Row::new({});
        xdevs::component!(ident = Level1, input = {{ input<usize> }}, output = {{ output<usize> }},
            components = {{ cell: Cell }},
            couplings = {{ input -> cell.input, cell.output -> output }});\n",
        list(0..cells, |i| format!("c{i}: Cell")),
        list(0..cells, |i| format!("input -> c{i}.input")),
        list(1..cells, |i| format!("c{}.output -> c{i}.input", i - 1)),
        list(0..cells, |_| "CELL".to_owned()),
    );
    let mut top = "Level1::new(CELL)".to_owned();
    for depth in 2..=SIZE {
        source += &format!(
            "xdevs::component!(ident = Level{depth},
                input = {{ input<usize> }}, output = {{ output<usize> }},
                components = {{ inner: Level{}, row: Row }},
                couplings = {{ input -> inner.input, input -> row.input, inner.output -> output }});\n",
            depth - 1
        );
        top = format!("Level{depth}::new({top}, ROW)");
    }
    source + &format!("type Top = Level{SIZE};\nconst TOP: Top = {top};\n")
}

fn ring() -> String {
    format!(
        "xdevs::component!(ident = Ring, components = {{ {} }}, couplings = {{ {} }});
        fn build() -> Ring {{ Ring::new({}) }}\n",
        list(0..SIZE, |i| format!("n{i}: Node")),
        list(0..SIZE, |i| format!("n{i}.output -> n{}.input", (i + 1) % SIZE)),
        list(0..SIZE, |i| format!("Node::new(NodeState::new({i}))")),
    )
}

fn main() -> Result<(), Box<dyn Error>> {
    let folder = PathBuf::from(env::var("OUT_DIR")?);
    fs::write(folder.join("size.rs"), format!("pub const STATIC_SIZE: usize = {SIZE};\n"))?;
    fs::write(folder.join("hi.rs"), hi())?;
    fs::write(folder.join("ring.rs"), ring())?;

    let version = Command::new(env::var("RUSTC")?).arg("--version").output()?.stdout;
    println!("cargo::rustc-env=RUSTC_VERSION={}", String::from_utf8(version)?.trim());
    println!("cargo::rerun-if-changed=build.rs");
    Ok(())
}
