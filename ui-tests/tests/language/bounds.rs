//! A user's bound on a generic model hides its port structs from rustc, whose optimiser then
//! crashes if it can follow calls into the couplings. These tests matter in a release build.

use devs_runtime::prelude::*;

#[atomic(inputs(item: T), outputs(item: T))]
struct Delay<T: Clone>(Option<T>);

machine! {
    impl<T: Clone> Delay<T> {
        to start passivate in Passive;
        when in Passive and receive item(item) go to Active {
            self.0 = Some(item.clone());
        }
        hold in Active for 1.0;
        after Active output item(self.0.clone().unwrap());
        from Active go to Passive;
    }
}

coupled! {
    struct Station<T: Clone> {
        inputs { item: T }
        outputs { item: T }
        components {
            first: Delay<T> = Delay(None),
            rest: [Delay<T>] = [Delay(None)],
        }
        couplings {
            self.item -> first.item;
            first.item.map(T::clone) -> rest[|_| 0].item;
            rest[..].item -> self.item;
        }
    }
}

fn loaded<T: Clone>(item: T) -> Simulation<Station<T>> {
    let mut sim = Simulation::new(Station::new()).unwrap();
    sim.inject(0.0, |input| input.item.send(item)).unwrap();
    sim
}

#[test]
fn a_function_may_bound_a_component() {
    fn end_time<T: Clone>(mut sim: Simulation<Station<T>>) -> f64
    where
        Delay<T>: Atomic,
    {
        sim.run().unwrap();
        sim.now()
    }
    assert_eq!([end_time(loaded(1)), end_time(loaded("one"))], [2.0; 2]);
}

#[test]
fn a_function_may_bound_the_coupled_model() {
    fn end_time<T: Clone>(item: T) -> f64
    where
        Station<T>: Model,
    {
        let mut sim = loaded(item);
        sim.run().unwrap();
        sim.now()
    }
    assert_eq!([end_time(1), end_time("one")], [2.0; 2]);
}

#[test]
fn a_model_may_bound_its_own_component() {
    coupled! {
        #[complete]
        struct Bounded<T: Clone> where Delay<T>: Simulate + Sized, Station<T>: Model {
            ports_of Station<T>;
            components { delay: Delay<T> = Delay(None), more: Option<Station<T>> = Some(Station::new()) }
            couplings {
                self.item -> delay.item;
                delay.item -> more.item;
                more.item -> self.item;
            }
        }
    }
    let sim = crate::parts::run(Bounded::new(), |input| input.item.send("one"));
    assert_eq!((sim.now(), sim.output().item[0]), (3.0, "one"));
}
