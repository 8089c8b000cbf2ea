//! The limits on nesting that the book states.

use devs_runtime::description::DescriptionError;
use devs_runtime::network::Network;

use crate::shop::registry;

#[track_caller]
fn assert_too_deep(loaded: Result<Network, DescriptionError>, limit: &str) {
    let error = loaded.unwrap_err();
    let expected = format!("nested too deeply: past the recursion limit of {limit}");
    assert!(error.line().is_some() && error.to_string().contains(&expected), "{error}");
}

/// A `Bin` inside networks: so many by `headers`, and then so many `inline`.
fn toml(headers: usize, inline: usize) -> Result<Network, DescriptionError> {
    let header =
        |depth| format!("[[{}components]]\nname = 'a'\n", "components.network.".repeat(depth));
    let headers: String = (0..=headers).map(header).collect();
    let (open, close) =
        ("network.components = [{ name = 'a', ".repeat(inline), " }]".repeat(inline));
    registry().parse_toml(&format!("version = 1\n{headers}{open}type = 'Bin'{close}"))
}

#[test]
fn networks_nest_39_deep_under_headers_and_41_deep_in_json() {
    toml(39, 0).unwrap();
    assert_too_deep(toml(40, 0), "80 parts in a dotted key");
    toml(39, 40).unwrap();
    assert_too_deep(toml(0, 41), "80 brackets");

    let json = |depth| {
        let open = r#""network": {"components": [{"name": "a", "#.repeat(depth);
        let inner = format!(r#"{open}"type": "Bin"{}"#, "}]}".repeat(depth));
        registry()
            .parse_json(&format!(r#"{{"version": 1, "components": [{{"name": "a", {inner}}}]}}"#))
    };
    json(41).unwrap();
    assert_too_deep(json(42), "127 lists and tables");
}

#[test]
fn dotted_keys_and_inline_tables_count_together() {
    let nest = |parts: usize, tables| {
        let key = vec!["a"; parts].join(".");
        let (open, close) = (format!("{key} = {{ ").repeat(tables), " }".repeat(tables));
        registry().parse_toml(&format!("version = 1\n{open}{close}"))
    };
    assert!(nest(64, 4).unwrap_err().to_string().contains("unknown key `a`"));
    for (parts, tables) in [(65, 4), (78, 78), (4, 70)] {
        assert_too_deep(nest(parts, tables), "256 keys and lists");
    }
}

#[test]
fn endless_nesting_is_an_error() {
    let deep = "[".repeat(100_000);
    assert_too_deep(registry().parse_json(&deep), "127");
    assert_too_deep(registry().parse_toml(&format!("a = {deep}")), "80");
    assert_too_deep(registry().parse_toml(&format!("{} = 1", vec!["a"; 100_000].join("."))), "80");
}
