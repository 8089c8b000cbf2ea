//! Files that are not what they should be, and valid ones that are unusual.

use std::fs;
use std::path::Path;

use devs_runtime::fmi::{Fmu, FmuError};
use devs_runtime::prelude::*;
use tempfile::NamedTempFile;

use crate::support::*;

fn open(file: impl AsRef<Path>) -> Result<Fmu<Meter>, FmuError> {
    Fmu::builder(&file, 1.0).build()
}

fn file_of(bytes: &[u8]) -> NamedTempFile {
    let file = NamedTempFile::new().unwrap();
    fs::write(&file, bytes).unwrap();
    file
}

#[test]
fn a_missing_or_damaged_archive_is_refused() {
    assert_says(open("nowhere.fmu"), "nowhere.fmu: cannot open it");
    assert_says(open(made("")), "it is a folder");
    let mut bytes = fs::read(made("room3.fmu")).unwrap();
    for length in [0, 10, bytes.len() / 2] {
        assert_says(open(file_of(&bytes[..length])), "it is damaged, or not a zip archive");
    }
    bytes[500] ^= 0xff;
    assert_says(open(file_of(&bytes)), "the archive is damaged");
}

#[test]
fn a_missing_or_damaged_description_is_refused() {
    for name in ROOMS {
        let nested = repacked(name, |all| entry(all, "model").name.insert_str(0, "room/"));
        assert_says(open(nested), "has no modelDescription.xml at its top");
        let cut = repacked(name, |all| entry(all, "model").bytes.truncate(600));
        assert_says(open(cut), "its modelDescription.xml is damaged");
        let wide = repacked(name, |all| entry(all, "model").bytes = b"\xff\xfe<\0".into());
        assert_says(open(wide), "is in UTF-16, but FMI asks for UTF-8");
        let odd = redescribed(name, r#"valueReference="0""#, r#"valueReference="-1""#);
        assert_says(open(odd), r#"on line 11 cannot have valueReference="-1""#);
    }
}

#[test]
fn another_kind_of_fmu_is_refused() {
    let old = redescribed("room2.fmu", r#"fmiVersion="2.0""#, r#"fmiVersion="1.0""#);
    assert_says(open(old), "it is for FMI 1.0; export it for FMI 2 or 3");
    for name in ROOMS {
        let equations = redescribed(name, "<CoSimulation", "<ModelExchange");
        assert_says(open(equations), "export it for co-simulation");
    }
}

#[test]
fn a_missing_binary_is_named_with_those_that_there_are() {
    for name in ROOMS {
        let foreign = repacked(name, |all| entry(all, "bin").name = "binaries/vax/room.exe".into());
        assert_says(open(&foreign), "it has no binary for this platform: binaries");
        assert_says(open(&foreign), "is missing, and its binaries are for vax");
        let source = repacked(name, |all| all.retain(|entry| !entry.name.starts_with("bin")));
        assert_says(open(source), "it has no binaries at all");
    }
}

#[test]
fn a_binary_that_does_not_fit_is_refused() {
    let text = repacked("room2.fmu", |all| entry(all, "bin").bytes = b"a placeholder".into());
    assert_says(open(text), "its binary does not load: ");

    let mut version_2 = Vec::new();
    repacked("room2.fmu", |all| version_2 = entry(all, "bin").bytes.clone());
    let mixed = repacked("room3.fmu", |all| entry(all, "bin").bytes = version_2);
    assert_says(open(mixed), "its binary lacks the function fmi3InstantiateCoSimulation");
}

#[test]
fn what_other_tools_write_is_read() {
    for name in ROOMS {
        let with_mark = repacked(name, |all| {
            entry(all, "model").bytes.splice(..0, "\u{feff}".bytes());
        });
        let latin_1 = repacked(name, |all| entry(all, "model").bytes.extend(b"<!-- \xb0C -->"));
        let backslashes = repacked(name, |all| {
            all.iter_mut().for_each(|entry| entry.name = entry.name.replace('/', "\\"));
        });
        let numeric_flag = redescribed(name, r#"StepSize="true""#, r#"StepSize="1""#);
        for file in [with_mark, latin_1, backslashes, numeric_flag] {
            let mut sim = start(Fmu::builder(&file, 1.0), Settings::new());
            assert_eq!(readings(&mut sim, &[(0.5, 2.0)], 1.0), [(0.0, 0.0), (1.0, 1.0)]);
        }
    }
}
