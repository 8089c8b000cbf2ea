use std::fs;

use devs_runtime::description::{DescriptionError, Registry};
use devs_runtime::network::{Network, Opaque};
use devs_runtime::prelude::*;
use serde::Deserialize;

use crate::shop::{Bin, JSON, Job, Station, StationInput, StationOutput, TOML, registry};

fn load(name: &str, bytes: &[u8]) -> Result<Network, DescriptionError> {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join(name), bytes).unwrap();
    registry().load(folder.path().join(name))
}

/// A job that comes at 1 leaves the intake at 2.5, and both painters at 4.5, blue first.
fn assert_is_the_shop(network: Network) {
    assert!(network.names().eq(["intake", "bin", "line"]));
    let (job, done) =
        (network.input::<Job>("job").unwrap(), network.output::<Job>("done").unwrap());
    let mut sim = Simulation::new(network).unwrap();
    sim.inject(1.0, |input| job.send(input, Job::new())).unwrap();
    let mut steps = Vec::new();
    while let Some(time) = sim.step().unwrap() {
        steps.push(format!("{time} {}", done.read(sim.output()).concat().join("+")));
    }
    assert_eq!(steps, ["1 ", "2.5 ", "4.5 blue", "4.5 red"]);
}

#[test]
fn version_1_loads_from_both_formats() {
    assert_is_the_shop(load("shop.toml", TOML.as_bytes()).unwrap());
    assert_is_the_shop(load("SHOP.JSON", JSON.as_bytes()).unwrap());
}

#[test]
fn files_load_as_windows_saves_them() {
    for (name, text) in [("shop.toml", TOML), ("shop.json", JSON)] {
        let text = format!("\u{feff}{}", text.replace('\n', "\r\n"));
        let utf16 = |order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect();
        for bytes in [text.clone().into_bytes(), utf16(u16::to_le_bytes), utf16(u16::to_be_bytes)] {
            assert_is_the_shop(load(name, &bytes).unwrap());
        }
    }
}

#[test]
fn a_file_that_cannot_be_read_is_named() {
    let unmarked: Vec<_> = JSON.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let cases = [
        (
            load("a.toml", b"version = 1\n# caf\xe9"),
            "a.toml, line 2: the file is not UTF-8 text; save it as UTF-8",
        ),
        (load("a.json", &unmarked), "a.json, line 1: the file is not UTF-8 text; save it as UTF-8"),
        (load("a.yaml", b""), "a.yaml: the file's name must end in `.json` or `.toml`"),
        (load("a.toml", b""), "a.toml: the key `version` is missing; set it to 1"),
        (registry().load("no/such.toml"), "no/such.toml: "),
    ];
    for (loaded, expected) in cases {
        let message = loaded.unwrap_err().to_string();
        assert!(message.contains(expected), "{message}");
    }
}

#[test]
fn a_loaded_network_is_a_component_of_a_coupled_model() {
    // ANCHOR: embed
    coupled! {
        struct Works(shop: Network<StationInput, StationOutput>) {
            inputs { job: Job }
            outputs { done: Job }
            components { shop: Network<StationInput, StationOutput> = shop }
            couplings { self.job -> shop.job; shop.done -> self.done; }
        }
    }

    let works = Works::new(registry().parse_toml(TOML).unwrap().with_ports().unwrap());
    // ANCHOR_END: embed
    let mut sim = Simulation::new(works).unwrap();
    sim.inject(0.0, |input| input.job.send(vec!["raw".into()])).unwrap();
    sim.run().unwrap();
    assert_eq!((sim.now(), sim.output().done[0].join("+")), (3.5, "raw+red".into()));
}

#[test]
fn parameters_keep_what_each_format_can_say() {
    #[atomic]
    #[derive(Deserialize)]
    struct Odd {
        seed: u64,
        offset: i8,
        limit: Option<f64>,
        pair: (bool, char),
    }
    impl Atomic for Odd {}

    let registry = Registry::new().constructor("Odd", |odd: Odd| Ok(Opaque(odd)));
    let json = r#"{"version": 1, "components": [{"name": "odd", "type": "Odd", "parameters":
        {"seed": 18446744073709551615, "offset": -3, "limit": null, "pair": [true, "é"]}}]}"#;
    let network = registry.parse_json(json).unwrap();
    let odd = network.component::<Odd>("odd").unwrap();
    assert_eq!((odd.seed, odd.offset, odd.limit, odd.pair), (u64::MAX, -3, None, (true, 'é')));
    let error = registry.parse_json(&json.replace("\"é\"", "\"é\", 0")).unwrap_err();
    assert_eq!(error.key(), "components[0].parameters.pair[2]");

    let network =
        crate::shop::registry().parse_toml(&TOML.replace("1.5 } }\n", "inf } }\n")).unwrap();
    assert_eq!(network.component::<Station>("intake").unwrap().time, f64::INFINITY);
}

#[test]
#[should_panic = "the model `Bin` is registered twice"]
fn a_name_is_registered_once() {
    let _ = registry().model::<Bin>("Bin");
}
