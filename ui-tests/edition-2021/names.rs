//! `gen` is a keyword in the macros' edition, and a plain name in this crate's.
#![cfg(test)]

use devs_runtime::prelude::*;

#[atomic(inputs(gen: u32), outputs(gen: u32))]
struct Echo(u32);

machine! {
    impl Echo {
        to start passivate in Passive;
        when in Passive and receive gen(gen) go to Active { self.0 = *gen; }
        hold in Active for 1.0;
        after Active output gen(self.0);
        from Active go to Passive;
    }
}

coupled! {
    #[complete]
    struct Named {
        inputs { gen: u32 }
        outputs { gen: u32 }
        components { gen: [Echo] = [Echo(0), Echo(0)] }
        couplings {
            self.gen -> gen[|_| gen.len() - 1].gen;
            gen[gen.len() - 1].gen -> self.gen;
        }
    }

    struct Scaled(gen: u32) {
        ports_of Named;
        components { inner: Named = Named::new() }
        couplings { self.gen.map(|job| job * gen) -> inner.gen; inner.gen -> self.gen; }
    }
}

#[test]
fn a_port_a_component_and_a_parameter_may_be_named_gen() {
    let mut sim = Simulation::new(Scaled::new(3)).unwrap();
    sim.inject(0.0, |input| input.gen.send(2)).unwrap();
    sim.run().unwrap();
    assert_eq!(sim.output().gen, [6]);
}
