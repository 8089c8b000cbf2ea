//! The machine that the book shows.

use devs_runtime::prelude::*;

// ANCHOR: light
#[atomic(inputs(press: (), dim: u8), outputs(level: u8), phases(Off, Rising, On))]
struct Light {
    brightness: u8,
    timeout: f64,
}

machine! {
    impl Light {
        to start passivate in Off;
        when in Off and receive press go to Rising;

        hold in Rising for 0.0;
        after Rising output level(self.brightness);
        from Rising go to On;

        hold in On for self.timeout;
        when in On and receive press go to On;
        when in On and receive dim(by) if *by <= self.brightness stay {
            self.brightness -= by;
        }
        after On output level(0);
        from On go to Off;
    }
}
// ANCHOR_END: light

#[test]
fn a_press_prolongs_the_light_and_dimming_does_not() {
    let mut sim = Simulation::new(Light { brightness: 100, timeout: 10.0 }).unwrap();
    for time in [1.0, 5.0, 20.0] {
        sim.inject(time, |input| input.press.send(())).unwrap();
    }
    sim.inject(7.0, |input| input.dim.extend([30, 200, 20])).unwrap();
    sim.inject(17.0, |input| input.dim.send(10)).unwrap();

    let mut levels = Vec::new();
    while let Some(time) = sim.step().unwrap() {
        levels.extend(sim.output().level.iter().map(|&level| (time, level)));
    }
    assert_eq!(levels, [(1.0, 100), (15.0, 0), (20.0, 50), (30.0, 0)]);
}
