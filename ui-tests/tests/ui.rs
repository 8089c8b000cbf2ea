//! Each file in `ui/TOPIC/` holds a mistake, and the `.stderr` beside it is what a user sees.
//!
//! To accept new wording: `TRYBUILD=overwrite cargo +1.95.0 test -p devs-ui-tests --test ui`.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

/// The compiler that the snapshots were taken with.
const SNAPSHOT_RUSTC: &str = "rustc 1.95.0 ";

/// Names the folder of cases, when this test runs itself on copies.
const COPIES: &str = "DEVS_UI_COPIES";

#[test]
fn mistakes_fail_to_compile() -> io::Result<()> {
    if let Some(copies) = env::var_os(COPIES) {
        trybuild::TestCases::new().compile_fail(Path::new(&copies).join("*/*.rs"));
        return Ok(());
    }
    let rustc = Command::new(env::var_os("RUSTC").unwrap_or("rustc".into())).arg("-V").output()?;
    let version = String::from_utf8_lossy(&rustc.stdout);
    if version.starts_with(SNAPSHOT_RUSTC) {
        trybuild::TestCases::new().compile_fail("tests/ui/*/*.rs");
        return Ok(());
    }
    // Unlike `eprintln!`, this shows when the test passes.
    writeln!(
        io::stderr(),
        "note: the snapshots are of {SNAPSHOT_RUSTC}and this is {}, so this checks that each case \
         fails, and not its wording",
        version.trim()
    )?;
    each_case_fails()
}

/// trybuild accepts any wording when it may overwrite snapshots, so give it copies to overwrite.
fn each_case_fails() -> io::Result<()> {
    let copies = Path::new(env!("CARGO_TARGET_TMPDIR")).join("ui");
    if copies.exists() {
        fs::remove_dir_all(&copies)?;
    }
    for topic in fs::read_dir("tests/ui")? {
        let topic = topic?;
        let folder = copies.join(topic.file_name());
        fs::create_dir_all(&folder)?;
        for file in fs::read_dir(topic.path())? {
            let file = file?;
            fs::copy(file.path(), folder.join(file.file_name()))?;
        }
    }
    let mut again = Command::new(env::current_exe()?);
    let run = again.env(COPIES, &copies).env("TRYBUILD", "overwrite").output()?;
    assert!(run.status.success(), "{}", String::from_utf8_lossy(&run.stderr));
    Ok(())
}

fn snapshots() -> io::Result<Vec<PathBuf>> {
    let mut paths = Vec::new();
    for topic in fs::read_dir("tests/ui")? {
        for file in fs::read_dir(topic?.path())? {
            paths.push(file?.path());
        }
    }
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "stderr"));
    Ok(paths)
}

/// Guards against a snapshot that was overwritten and not read.
#[test]
fn one_mistake_gives_one_error() -> io::Result<()> {
    for path in snapshots()? {
        let (name, text) = (path.to_string_lossy(), fs::read_to_string(&path)?);
        assert!(!text.contains("macro panicked"), "{name} shows a panic");
        assert!(!text.contains("internal compiler error"), "{name} shows a crash of rustc");
        assert!(!text.contains("$RUST"), "{name} would change with rust-src installed");
        // The cases of `machine!` often hold several mistakes of one kind.
        if !path.iter().any(|part| part == "machine") && !name.contains("independent") {
            let is_report = |line: &&str| line.starts_with("error") || line.starts_with("warning");
            assert_eq!(text.lines().filter(is_report).count(), 1, "in {name}");
        }
    }
    Ok(())
}

/// Only rustc decides what its notes on the chain of bounds say.
#[test]
fn errors_show_no_generated_names() -> io::Result<()> {
    let mut in_notes = Vec::new();
    for path in snapshots()? {
        let text = fs::read_to_string(&path)?;
        let is_generated = |line: &&str| {
            ["__", "PortsOf", "_fits_"].iter().any(|it| {
                // rustc draws long spans with underscores.
                line.split_whitespace()
                    .any(|word| word.contains(it) && word.contains(char::is_alphabetic))
            })
        };
        let lines: Vec<_> = text.lines().filter(is_generated).collect();
        assert!(lines.iter().all(|line| line.contains("note: required")), "{path:?}: {lines:#?}");
        in_notes.extend(path.file_stem().filter(|_| !lines.is_empty()).map(ToOwned::to_owned));
    }
    in_notes.sort();
    assert_eq!(in_notes, ["array_of_another_type", "observed_without_debug"]);
    Ok(())
}
