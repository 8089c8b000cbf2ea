use std::fmt::Display;
use std::fs::File;
use std::io::{Read, Write};
use std::path::{Path, PathBuf};

use devs_runtime::federation::Federate;
use devs_runtime::fmi::{Fmu, FmuBuilder};
use devs_runtime::prelude::*;
use tempfile::NamedTempFile;
use zip::write::SimpleFileOptions;
use zip::{ZipArchive, ZipWriter};

pub const ROOMS: [&str; 2] = ["room2.fmu", "room3.fmu"];
/// The same, but they cannot vary their step.
pub const RIGID_ROOMS: [&str; 2] = ["rigid2.fmu", "rigid3.fmu"];

pub fn made(name: impl AsRef<Path>) -> PathBuf {
    let file = Path::new(env!("CARGO_TARGET_TMPDIR")).join("fmi").join(name);
    assert!(file.exists(), "run .ci/fmi, which makes {}", file.display());
    file
}

/// The energy is the integral of the power, so it tells when an input took effect.
#[atomic(inputs(power: f64), outputs(energy: f64))]
pub struct Meter;

pub fn meter(name: &str, step: f64) -> FmuBuilder<Meter> {
    Fmu::builder(made(name), step)
}

pub type Metered = Simulation<Federate<Fmu<Meter>>>;

pub fn start(builder: FmuBuilder<Meter>, settings: Settings) -> Metered {
    Simulation::with_settings(Federate::new(builder.build().unwrap()), settings).unwrap()
}

/// The time and value of each output up to `end`, with the changes of `power` given by time.
pub fn readings(sim: &mut Metered, power: &[(f64, f64)], end: f64) -> Vec<(f64, f64)> {
    for &(time, power) in power {
        sim.inject(time, |input| input.power.send(power)).unwrap();
    }
    let mut readings = Vec::new();
    while sim.next_time() <= end {
        sim.step().unwrap();
        readings.extend(sim.output().energy.iter().map(|&energy| (sim.now(), energy)));
    }
    readings
}

#[track_caller]
pub fn assert_near(actual: &[(f64, f64)], expected: &[(f64, f64)]) {
    let near = |a: f64, b: f64| (a - b).abs() < 1e-12;
    let agree = actual.iter().zip(expected).all(|(a, b)| near(a.0, b.0) && near(a.1, b.1));
    assert!(agree && actual.len() == expected.len(), "{actual:?}\nis not\n{expected:?}");
}

#[track_caller]
pub fn assert_says<T>(result: Result<T, impl Display>, words: &str) {
    let message = result.err().expect("it must fail").to_string();
    assert!(message.contains(words), "{message:?}\nlacks\n{words:?}");
}

pub struct Entry {
    pub name: String,
    pub bytes: Vec<u8>,
}

/// A copy of an FMU, after `change` to its entries.
pub fn repacked(name: &str, change: impl FnOnce(&mut Vec<Entry>)) -> NamedTempFile {
    let mut archive = ZipArchive::new(File::open(made(name)).unwrap()).unwrap();
    let mut entries = Vec::new();
    for index in 0..archive.len() {
        let (mut file, mut bytes) = (archive.by_index(index).unwrap(), Vec::new());
        file.read_to_end(&mut bytes).unwrap();
        entries.push(Entry { name: file.name().into(), bytes });
    }
    change(&mut entries);
    let mut copy = ZipWriter::new(NamedTempFile::new().unwrap());
    let stored = SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored);
    for Entry { name, bytes } in entries {
        copy.start_file(name, stored).unwrap();
        copy.write_all(&bytes).unwrap();
    }
    copy.finish().unwrap()
}

pub fn entry<'a>(entries: &'a mut [Entry], prefix: &str) -> &'a mut Entry {
    entries.iter_mut().find(|entry| entry.name.starts_with(prefix)).unwrap()
}

/// A copy of an FMU, with `old` replaced in its description.
pub fn redescribed(name: &str, old: &str, new: &str) -> NamedTempFile {
    repacked(name, |entries| {
        let bytes = &mut entry(entries, "modelDescription").bytes;
        let xml = std::str::from_utf8(bytes).unwrap();
        assert!(xml.contains(old), "{old}");
        *bytes = xml.replace(old, new).into();
    })
}
