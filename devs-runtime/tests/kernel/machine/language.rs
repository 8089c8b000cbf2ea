//! Machines among the rest of Rust: generics, `cfg`, macros and names.

use devs_runtime::prelude::*;

#[test]
fn a_machine_takes_lifetimes_types_constants_and_bounds() {
    #[atomic(inputs(item: T), outputs(item: (&'a str, T)), phases(Empty, Full))]
    struct Delay<'a, T: Clone, const TIME: u8>(&'a str, Option<T>);

    machine! {
        /// Holds the latest item back.
        impl<'a, T: Clone, const TIME: u8> Delay<'a, T, TIME> where T: PartialEq + Default {
            to start passivate in Empty;
            /// The default item is no item.
            when in Empty and receive item(item) if *item != T::default() go to Full {
                self.1 = Some(item.clone());
            }
            hold in Full for f64::from(TIME);
            after Full output item((self.0, self.1.clone().unwrap()));
            from Full go to Empty;
        }
    }

    let label = String::from("late");
    let mut sim = Simulation::new(Delay::<_, 3>(&label, None)).unwrap();
    sim.inject(1.0, |input| input.item.extend([0, 8])).unwrap();
    sim.run().unwrap();
    assert_eq!((sim.now(), sim.output().item[0]), (4.0, ("late", 8)));
}

#[test]
fn a_machine_may_name_its_model_by_a_path_or_an_alias_and_differ_by_argument() {
    mod models {
        #[devs_runtime::atomic(phases(On, Off))]
        pub struct Timer<T>(pub T);
    }
    type Fine = models::Timer<f64>;

    machine! {
        impl Fine { to start hold in On for self.0; from On go to Off; passivate in Off; }
    }
    machine! {
        impl models::Timer<u8> {
            to start hold in Off for self.0.into(); from Off go to On; passivate in On;
        }
    }
    machine! {
        impl models::Timer<&f64> {
            to start hold in On for *self.0; from On go to Off; passivate in Off;
        }
    }

    assert_eq!(Simulation::new(models::Timer(&1.5)).unwrap().next_time(), 1.5);
    assert_eq!(Simulation::new(models::Timer(0.5)).unwrap().next_time(), 0.5);
    assert_eq!(Simulation::new(models::Timer(2_u8)).unwrap().next_time(), 2.0);
}

#[test]
fn only_the_sentences_that_cfg_leaves_are_checked_and_run() {
    #[atomic(inputs(#[cfg(not(test))] fault: ()), phases(On, Off, #[cfg(not(test))] Broken))]
    struct Lamp(f64);

    machine! {
        impl Lamp {
            #[cfg(test)]
            to start hold in On for self.0 + cx.now();
            #[cfg(not(test))]
            to start hold in On for 99.0;
            #[cfg(test)]
            #[cfg(any())]
            from On go to On;
            from On go to Off;
            passivate in Off;
            #[cfg(not(test))]
            when in On and receive fault go to Broken { missing() }
            #[cfg(not(test))]
            passivate in Broken;
        }
    }
    machine! {
        #[cfg(not(test))]
        impl Lamp { to start passivate in Off; }
    }

    let mut sim = Simulation::new(Lamp(2.0)).unwrap();
    sim.step().unwrap();
    assert_eq!((sim.now(), sim.phase()), (2.0, LampPhase::Off));
}

#[test]
fn macro_rules_can_assemble_a_machine_from_fragments() {
    macro_rules! counter {
        ($model:ident, $ty:ty, $phase:ident, $port:ident($pattern:pat), $time:expr, $block:block,
         $(#[$condition:meta])* { $($more:tt)* }) => {
            #[atomic(inputs($port: u8), phases($phase))]
            struct $model {
                base: f64,
                log: Vec<f64>,
            }

            machine! {
                impl $ty {
                    to start hold in $phase for $time * 2.0 + self.base;
                    $(#[$condition])*
                    when in $phase and receive $port($pattern) stay $block
                    from $phase go to $phase { self.log.push(cx.now()) }
                    $($more)*
                }
            }
        };
    }
    counter!(
        Counter, Counter, Counting, add(n @ 1..), self.base + 1.0,
        { self.log.push(cx.now() + f64::from(*n)) },
        #[cfg(test)]
        { when in Counting and receive add stay { self.log.push(-cx.now()) } }
    );

    let mut sim = Simulation::new(Counter { base: 1.0, log: Vec::new() }).unwrap();
    sim.inject(1.0, |input| input.add.extend([10, 0])).unwrap();
    sim.run_until(5.0).unwrap();
    assert_eq!(sim.model().log, [11.0, -1.0, 5.0]);
}

#[test]
fn a_lifetime_does_not_see_the_bindings_of_the_rule_that_enters() {
    fn delay() -> f64 {
        3.0
    }

    #[atomic(inputs(set: f64), phases(Idle, Busy))]
    struct Timer(f64);

    machine! {
        impl Timer {
            to start passivate in Idle;
            when in Idle and receive set(delay) go to Busy { self.0 = *delay }
            hold in Busy for delay() + self.0;
            from Busy go to Idle;
        }
    }

    let mut sim = Simulation::new(Timer(0.0)).unwrap();
    sim.inject(0.0, |input| input.set.send(0.5)).unwrap();
    sim.run().unwrap();
    assert_eq!(sim.now(), 3.5);
}

/// Nothing is imported, the runtime has another name, and the usual names mean other things.
mod foreign {
    #![allow(dead_code, non_camel_case_types)]

    use ::devs_runtime as engine;

    struct Atomic;
    struct Context;
    struct Model;
    struct Option;
    struct f64;
    mod core {}
    mod devs_runtime {}

    #[engine::atomic(
        crate = engine,
        inputs(input: u8, all: u8),
        outputs(output: u8),
        phases(None, Some, Phase)
    )]
    pub struct Odd(pub u8);

    engine::machine! {
        crate = engine;
        impl Odd {
            to start passivate in None;
            when in None and receive input(__context) go to Some { self.0 += __context }
            when in Some and receive all(cx) go to Phase { self.0 += cx }
            hold in Some for 1.0;
            from Some go to None;
            #[cfg(test)]
            hold in Phase for 2.0;
            after Phase output output({ let __output = self.0; __output * 2 });
            from Phase go to None;
        }
    }
}

#[test]
fn users_may_take_any_name() {
    let mut sim = Simulation::new(foreign::Odd(0)).unwrap();
    sim.inject(0.0, |input| input.input.send(1)).unwrap();
    sim.inject(0.0, |input| input.all.send(2)).unwrap();
    sim.run().unwrap();
    assert_eq!((sim.now(), sim.output().output[0]), (2.0, 6));
}
