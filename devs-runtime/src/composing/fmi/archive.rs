//! An FMU's files, unpacked into a folder that lasts as long as they are needed.

use std::env::consts::{ARCH, OS};
use std::fs::{self, File};
use std::io;
use std::path::Path;

use fmi::fmi2::import::Fmi2Import;
use fmi::fmi3::import::Fmi3Import;
use fmi::traits::FmiImport;
use tempfile::TempDir;
use zip::ZipArchive;
use zip::result::ZipError;

use super::description::{Description, Version};

pub(super) enum Import {
    Two(Box<Fmi2Import>),
    Three(Box<Fmi3Import>),
}

/// Each call makes a copy of the binary, so that two components share no global variables.
pub(super) fn unpack(file: &Path) -> Result<(Description, Import), String> {
    if file.is_dir() {
        return Err("it is a folder, but an FMU is a zip archive".into());
    }
    let file = File::open(file).map_err(|error| format!("cannot open it: {error}"))?;
    let mut archive = ZipArchive::new(file)
        .map_err(|error| format!("it is damaged, or not a zip archive: {error}"))?;
    let folder = tempfile::Builder::new().prefix("fmu").tempdir().map_err(cannot_unpack)?;
    if folder.path().to_str().is_none() {
        return Err(format!("FMI needs a temporary folder with a UTF-8 name, not {folder:?}"));
    }
    archive.extract(&folder).map_err(|error| match error {
        ZipError::Io(error) if !is_damage(&error) => cannot_unpack(error),
        error => format!("the archive is damaged: {error}"),
    })?;
    let xml = fs::read(folder.path().join("modelDescription.xml"))
        .map_err(|_| "the archive has no modelDescription.xml at its top")?;
    if matches!(xml[..], [0xff, 0xfe, ..] | [0xfe, 0xff, ..]) {
        return Err("its modelDescription.xml is in UTF-16, but FMI asks for UTF-8".into());
    }
    // The standard asks for UTF-8, but some tools write Latin-1.
    let xml = String::from_utf8(xml)
        .unwrap_or_else(|error| error.as_bytes().iter().copied().map(char::from).collect());
    let description = Description::parse(&xml)?;
    let import = match description.version {
        Version::Two => Import::Two(import(folder, &description)?),
        Version::Three => {
            mirror_resources(folder.path()).map_err(cannot_unpack)?;
            Import::Three(import(folder, &description)?)
        }
    };
    Ok((description, import))
}

fn is_damage(error: &io::Error) -> bool {
    error.raw_os_error().is_none()
}

fn cannot_unpack(error: io::Error) -> String {
    format!("cannot unpack it into {}: {error}", std::env::temp_dir().display())
}

fn import<I: FmiImport>(folder: TempDir, description: &Description) -> Result<Box<I>, String> {
    let import = I::new(folder, &description.summary()).map_err(|error| error.to_string())?;
    let binary = import
        .shared_lib_path(&description.identifier)
        .map_err(|_| format!("its version of FMI cannot be loaded on {OS} for {ARCH}"))?;
    if import.archive_path().join(&binary).is_file() {
        return Ok(Box::new(import));
    }
    let platforms = fs::read_dir(import.archive_path().join("binaries")).into_iter().flatten();
    let mut platforms: Vec<_> =
        platforms.flatten().map(|entry| entry.file_name().to_string_lossy().into_owned()).collect();
    platforms.sort();
    let others = match platforms.as_slice() {
        [] => "it has no binaries at all".into(),
        platforms => format!("its binaries are for {}", platforms.join(", ")),
    };
    Err(format!(
        "it has no binary for this platform: {} is missing, and {others}",
        binary.display()
    ))
}

/// FMI 3 promises that the path of the resources ends in a separator, but the `fmi` crate leaves it
/// out. An FMU that appends `table.txt` thus opens `resourcestable.txt`, so that must exist too.
fn mirror_resources(folder: &Path) -> io::Result<()> {
    for entry in fs::read_dir(folder.join("resources")).into_iter().flatten() {
        let entry = entry?;
        let mut joined = folder.join("resources").into_os_string();
        joined.push(entry.file_name());
        mirror(&entry.path(), joined.as_ref())?;
    }
    Ok(())
}

fn mirror(source: &Path, target: &Path) -> io::Result<()> {
    if !source.symlink_metadata()?.is_dir() {
        return fs::hard_link(source, target).or_else(|_| fs::copy(source, target).map(drop));
    }
    fs::create_dir_all(target)?;
    fs::read_dir(source)?.try_for_each(|entry| {
        let entry = entry?;
        mirror(&entry.path(), &target.join(entry.file_name()))
    })
}
