//! The graph that diagrams are drawn from.

use devs_runtime::prelude::*;

#[atomic(inputs(r#in: u8), outputs(done: (), count: u8), phases(Idle, Busy))]
struct Server {
    time: f64,
}

machine! {
    impl Server {
        hold in Busy for self.time * 2.0;
        after Busy output done;
        after Busy output count(1);
        when in Busy and receive r#in stay;
        from Busy if cx.now() < 9.0 go to Busy;
        from Busy go to Idle;
        to start passivate in Idle;
        when in Idle and receive r#in(n @ 1..) if *n != 7 go to Busy;
        #[cfg(any())]
        when in Idle and receive r#in go to Idle;
    }
}

#[test]
fn the_graph_holds_what_was_written_in_the_order_written() {
    let graph = <Server as Atomic>::GRAPH.unwrap();
    let phases: Vec<_> = graph.phases.iter().map(|p| (p.name, p.lifetime, p.outputs)).collect();
    let rules = graph.rules.iter().map(|r| (r.from, r.port, r.pattern, r.guard, r.to));
    assert_eq!(graph.start, "Idle");
    assert_eq!(
        phases,
        [("Busy", Some("self.time * 2.0"), &["done", "count"][..]), ("Idle", None, &[])]
    );
    assert_eq!(
        rules.collect::<Vec<_>>(),
        [
            ("Busy", Some("in"), None, None, None),
            ("Busy", None, None, Some("cx.now() < 9.0"), Some("Busy")),
            ("Busy", None, None, None, Some("Idle")),
            ("Idle", Some("in"), Some("n @ 1.."), Some("*n != 7"), Some("Busy")),
        ]
    );
}
