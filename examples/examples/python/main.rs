//! A bakery in three simulators: orders come from Rust, an xDEVS model kneads, and SimPy bakes.

use devs_runtime::federation::Federate;
use devs_runtime::python::PythonAdapter;
use devs_runtime::{Cause, prelude::*};
use serde::{Deserialize, Serialize};

const KITCHEN: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/examples/python/kitchen.py");
const ORDERS: u32 = 5;

// ANCHOR: ports
#[derive(Clone, Debug, Serialize, Deserialize)]
struct Loaf {
    number: u32,
    ordered: f64,
}

#[atomic(inputs(order: Loaf), outputs(dough: Loaf))]
struct Kneader;

#[atomic(inputs(dough: Loaf), outputs(bread: Loaf))]
struct Ovens;
// ANCHOR_END: ports

/// Orders a loaf every five minutes.
#[atomic(inputs(bread: Loaf), outputs(order: Loaf))]
struct Shop {
    orders: u32,
}

impl Atomic for Shop {
    fn init(&mut self, cx: &mut Context<Self>) {
        cx.hold_in(ShopPhase::Active, 0.0);
    }

    fn lambda(&self, cx: &Context<Self>, output: &mut ShopOutput) {
        output.order.send(Loaf { number: self.orders + 1, ordered: cx.now() });
    }

    fn delta_int(&mut self, cx: &mut Context<Self>) {
        self.orders += 1;
        if self.orders < ORDERS {
            cx.hold_in(ShopPhase::Active, 5.0);
        }
    }

    fn delta_ext(&mut self, cx: &mut Context<Self>, input: &ShopInput) {
        for Loaf { number, ordered } in &input.bread {
            println!("loaf {number} took {} minutes", cx.now() - ordered);
        }
    }
}

// ANCHOR: coupled
coupled! {
    struct Bakery {
        components {
            shop: Shop = Shop { orders: 0 },
            kneader: Federate<PythonAdapter<Kneader>> =
                Federate::new(PythonAdapter::from_file(KITCHEN, "Kneader").arg(8.0)),
            ovens: Federate<PythonAdapter<Ovens>> =
                Federate::new(PythonAdapter::from_file(KITCHEN, "Ovens").keyword("count", 2)),
        }
        couplings {
            shop.order -> kneader.order;
            kneader.dough -> ovens.dough;
            ovens.bread -> shop.bread;
        }
    }
}

fn main() -> Result<(), Cause> {
    let mut sim = Simulation::new(Bakery::new())?;
    sim.run()?;
    let waited: f64 = sim.finish().ovens.simulator().evaluate("sum(model.waits)")?;
    println!("dough waited {waited} minutes for an oven");
    Ok(())
}
// ANCHOR_END: coupled
