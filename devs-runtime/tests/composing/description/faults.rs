use crate::shop::{JSON, TOML, registry};

/// Spoils both fixtures in the same way. Each must fail at `key`, on the line that was changed.
#[track_caller]
fn assert_fault(good: &str, bad: &str, key: &str, message: &str) {
    for (text, is_json) in [(TOML, false), (JSON, true)] {
        let line = text.lines().position(|line| line.contains(good)).unwrap() + 1;
        let text = text.replacen(good, bad, 1);
        let loaded =
            if is_json { registry().parse_json(&text) } else { registry().parse_toml(&text) };
        assert_eq!(loaded.unwrap_err().to_string(), format!("line {line}, at `{key}`: {message}"));
    }
}

#[test]
fn a_misspelt_key_is_named_at_every_level() {
    let red = "components[2].network.components[0].parameters";
    let blue = "components[2].network.components[1].parameters";
    let cases = [
        ("outputs", "outptus", String::new()),
        ("parameters", "paramters", "components[0].".into()),
        ("select", "selct", "components[2].network.".into()),
        // The structs for these do not ask serde to deny unknown fields.
        ("stamp", "stmap", format!("{red}.")),
        ("setup", "set_up", format!("{blue}.service.Sum.")),
    ];
    for (good, bad, place) in cases {
        let message = format!("unknown key `{bad}`; did you mean `{good}`?");
        assert_fault(good, bad, &format!("{place}{bad}"), &message);
    }
}

#[test]
fn an_unknown_name_gets_a_suggestion() {
    assert_fault(
        "Station",
        "Staton",
        "components[0].type",
        "unknown model `Staton`; did you mean `Station`?",
    );
    assert_fault("Job", "job", "inputs.job", "unknown message type `job`; did you mean `Job`?");
    let key = "components[0].parameters.service.fixed";
    assert_fault("Fixed", "fixed", key, "unknown value `fixed`; did you mean `Fixed`?");
    let message = "cannot select `blu`: there is no component `blu`; did you mean `blue`?";
    assert_fault("[\"blue\"", "[\"blu\"", "components[2].network.select", message);
}

#[test]
fn a_bad_coupling_names_both_ends() {
    let message =
        "cannot couple `line.done` to `bin.jobs`: `bin` has no input `jobs`; did you mean `job`?";
    assert_fault("bin.job", "bin.jobs", "couplings[2]", message);
    let message = "`intake.done => line.job` is not of the form `a.out -> b.x, c.y`";
    assert_fault("done -> line", "done => line", "couplings[1]", message);
}

#[test]
fn a_bad_value_is_placed() {
    let parameters = "components[0].parameters";
    assert_fault("1.5", "-1.5", parameters, "a service time cannot be negative");
    let message = "invalid type: string \"1,5\", expected f64";
    assert_fault("1.5", "\"1,5\"", &format!("{parameters}.service.Fixed"), message);
    let message = "cannot add `intake`: there is already a component of that name";
    assert_fault("\"bin\"", "\"intake\"", "components[1].name", message);
}

#[test]
fn a_null_is_called_so() {
    let error = registry().parse_json(&JSON.replacen("1.5", "null", 1)).unwrap_err();
    assert!(error.to_string().ends_with("invalid type: null, expected f64"), "{error}");
}

#[test]
fn a_component_is_one_thing_and_takes_only_its_own_parameters() {
    let fault = |component: &str| {
        let text = format!("version = 1\n\n[[components]]\nname = 'a'\n{component}");
        registry().parse_toml(&text).unwrap_err().to_string()
    };
    let either = "line 4, at `components[0].name`: `a` must have either a `type`, with any `parameters`, or a `network`";
    assert_eq!(fault(""), either);
    assert_eq!(fault("type = 'Bin'\nnetwork = {}"), either);
    assert_eq!(
        fault("type = 'Station'"),
        "line 3, at `components[0].parameters`: the key `service` is missing"
    );
    assert_eq!(
        fault("type = 'Bin'\nparameters = { size = 3 }"),
        "line 6, at `components[0].parameters.size`: unknown key `size`; there are none"
    );
    assert!(fault("type = 'Station'\nparameters = [1, 'a']").ends_with("not a list"));
}

#[test]
fn a_later_version_is_refused_before_its_keys() {
    let error = registry().parse_toml("novelty = true\nversion = 2").unwrap_err();
    assert_eq!(
        error.to_string(),
        "line 2, at `version`: this release reads format version 1, not 2"
    );
}

#[test]
fn bad_syntax_and_repeated_keys_give_the_line() {
    let twice =
        registry().parse_json("{\"version\": 1,\n\"select\": [],\n\"select\": []}").unwrap_err();
    assert!(twice.to_string().starts_with("line 3: the key `select` is given twice"), "{twice}");
    assert_eq!(registry().parse_json("{\"version\": 1}\n{}").unwrap_err().line(), Some(2));
    assert_eq!(
        registry().parse_toml("version = 1\nselect = []\nselect = []").unwrap_err().line(),
        Some(3)
    );
    assert_eq!(registry().parse_toml("version = 1\n\nselect = [,").unwrap_err().line(), Some(3));
}
