use crate::run;

#[test]
fn the_pool_follows_the_load_and_loses_no_job() {
    // By Little's law, 1, 4 and 0.5 jobs a minute of 2 minutes each keep 2, 8 and 1 servers busy.
    // For a utilisation of at most 0.8, that takes 3, 10 and 2.
    for (minute, servers) in [("25", 3), ("55", 10), ("105", 2)] {
        let output = run("autoscale", &["--until", minute]);
        assert!(output.ends_with(&format!(", {servers} servers in the network\n")), "{output}");
    }
    // 30 + 120 + 30 jobs came, and the pool has closed.
    let output = run("autoscale", &[]);
    assert!(output.ends_with("\n180 jobs started, 0 servers in the network\n"), "{output}");
}

#[test]
fn additions_and_removals_leave_no_memory_behind() {
    let output = run("network_churn", &["--rounds", "2000"]);
    assert!(output.starts_with("2000 additions and removals left 0 bytes"), "{output}");
}

#[test]
fn the_three_simulators_keep_the_tank_filled() {
    // 20 litres less 2 a minute is 10 at minute 5. Each delivery comes 2.5 later and adds 16, which
    // lasts 8 minutes. At minute 20 there are 20 - 40 + 2 * 16 left.
    let expected = [
        "   5: 15 litres ordered, at a level of 10",
        " 7.5: 15 litres delivered, and 1 more for good custom",
        "  13: 15 litres ordered, at a level of 10",
        "15.5: 15 litres delivered, and 1 more for good custom",
        "  20: the level is 12",
    ];
    assert_eq!(run("federation", &["--driven"]).lines().collect::<Vec<_>>(), expected);
    // Left to itself it gets 15 each time: 20 - 40 + 2 * 15.
    assert_eq!(run("federation", &[]), "  20: the level is 10\n");
}
