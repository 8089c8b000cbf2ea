use devs_runtime::observe::Observer;
use devs_runtime::{Cause, prelude::*};

#[atomic]
#[derive(Debug)]
struct Idle;

impl Atomic for Idle {}

#[derive(Debug)]
struct Disk {
    failure: Option<&'static str>,
    closings: u32,
}

impl Observer for Disk {
    fn close(&mut self, _: f64) -> Result<(), Cause> {
        self.closings += 1;
        self.failure.map_or(Ok(()), |failure| Err(failure.into()))
    }
}

#[test]
fn each_observer_closes_once_and_the_first_failure_is_told() {
    for failures in [[Some("a"), None, None], [None, Some("b"), Some("c")], [None, None, Some("c")]]
    {
        let mut disks = failures.map(|failure| Disk { failure, closings: 0 });
        let [a, b, c] = &mut disks;
        let sim = Simulation::new(Idle).unwrap().observe(a).observe(b).observe(c);
        let first = failures.into_iter().flatten().next().unwrap();
        assert_eq!(sim.close().unwrap_err().to_string(), format!("`Idle` at time 0: {first}"));
        assert_eq!(disks.map(|disk| disk.closings), [1; 3]);
    }
}
