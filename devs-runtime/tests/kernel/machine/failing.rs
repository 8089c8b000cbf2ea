//! `cx.fail` in a block.

use devs_runtime::Error;
use devs_runtime::prelude::*;

#[atomic(inputs(litres: u32), phases(Filling))]
struct Tank(u32);

impl Tank {
    fn overflow(&self, cx: &Context<Self>) -> String {
        format!("{} litres after {}", self.0, cx.elapsed())
    }
}

machine! {
    impl Tank {
        to start hold in Filling for 10.0;
        when in Filling and receive litres(litres) stay {
            self.0 += litres;
            if self.0 > 5 {
                return cx.fail(self.overflow(cx));
            }
        }
        from Filling go to Filling {
            cx.fail("too slow");
            cx.fail("a second cause");
        }
    }
}

fn error(litres: &[u32]) -> String {
    let mut sim = Simulation::new(Tank(0)).unwrap();
    sim.inject(2.0, |input| input.litres.extend(litres.iter().copied())).unwrap();
    let error = sim.run_until(20.0).unwrap_err();
    assert!(matches!(error, Error::Model { .. }));
    error.to_string()
}

#[test]
fn the_run_ends_with_the_first_cause() {
    assert_eq!(error(&[4, 4, 4]), "`Tank` at time 2: 8 litres after 2");
    assert_eq!(error(&[4]), "`Tank` at time 10: too slow");
}
