use std::fs;
use std::path::Path;

use devs_runtime::checkpoint::{Checkpoint, Error};
use devs_runtime::prelude::*;
use tempfile::tempdir;

use crate::models::{busy_shop, shop};

fn load(file: &Path) -> Result<Checkpoint, Error> {
    Checkpoint::load(file, |bytes| serde_json::from_slice(bytes))
}

fn save(file: &Path) -> Result<(), Error> {
    busy_shop().checkpoint()?.save(file, serde_json::to_vec)
}

#[test]
fn saving_replaces_the_file_and_leaves_nothing_else() {
    let folder = tempdir().unwrap();
    let file = folder.path().join("run.json");
    fs::write(&file, "old").unwrap();
    save(&file).unwrap();
    assert_eq!(Simulation::restore(shop(), &load(&file).unwrap()).unwrap().now(), 9.0);
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
}

#[test]
fn a_failed_save_keeps_the_old_file() {
    let folder = tempdir().unwrap();
    let file = folder.path().join("run.json");
    fs::write(&file, "old").unwrap();
    let error = busy_shop().checkpoint().unwrap().save(&file, |_| Err::<Vec<u8>, _>("no"));
    assert!(matches!(error, Err(Error::Encode { .. })));
    assert_eq!(fs::read_to_string(&file).unwrap(), "old");
}

#[test]
fn a_path_that_cannot_be_a_file_is_named() {
    let folder = tempdir().unwrap();
    for file in [folder.path().join("missing/run.json"), folder.path().into()] {
        let error = save(&file).unwrap_err();
        assert!(matches!(&error, Error::Io { file: named, .. } if *named == file), "{error}");
    }
}

#[test]
fn a_file_that_is_cut_short_or_foreign_is_refused() {
    let folder = tempdir().unwrap();
    let file = folder.path().join("run.json");
    save(&file).unwrap();
    let whole = fs::read(&file).unwrap();
    for len in [0, whole.len() / 2, whole.len() - 1] {
        fs::write(&file, &whole[..len]).unwrap();
        assert!(matches!(load(&file), Err(Error::Decode { .. })));
    }
    fs::write(&file, r#"{"name": "something else"}"#).unwrap();
    assert!(matches!(load(&file), Err(Error::Damaged { .. })));
    fs::write(&file, ["\u{feff}".as_bytes(), &whole].concat()).unwrap();
    assert!(load(&file).is_ok());
}

#[cfg(unix)]
#[test]
fn the_old_file_is_never_written_to_and_passes_on_its_mode_and_links() {
    use std::io::read_to_string;
    use std::os::unix::fs::{PermissionsExt, symlink};

    let folder = tempdir().unwrap();
    let (file, link) = (folder.path().join("run.json"), folder.path().join("latest.json"));
    fs::write(&file, "old").unwrap();
    fs::set_permissions(&file, fs::Permissions::from_mode(0o640)).unwrap();
    symlink(&file, &link).unwrap();
    let reader = fs::File::open(&file).unwrap();
    save(&link).unwrap();
    assert_eq!(read_to_string(reader).unwrap(), "old");
    assert!(link.is_symlink() && load(&file).is_ok());
    assert_eq!(fs::metadata(&file).unwrap().permissions().mode() & 0o777, 0o640);
}

#[cfg(unix)]
#[test]
fn a_link_whose_target_is_yet_to_be_stays_a_link() {
    use std::os::unix::fs::symlink;

    let folder = tempdir().unwrap();
    let at = |name| folder.path().join(name);
    fs::create_dir(at("runs")).unwrap();
    let links = [("a", "runs/b"), ("runs/b", "c.json"), ("lost", "none/c.json"), ("loop", "loop")];
    links.iter().for_each(|&(link, target)| symlink(target, at(link)).unwrap());
    save(&at("a")).unwrap();
    assert!(load(&at("runs/c.json")).is_ok());
    assert!(save(&at("lost")).is_err() && save(&at("loop")).is_err());
    assert!(links.iter().all(|&(link, _)| at(link).is_symlink()));
}
