use devs_runtime::prelude::*;

#[atomic(outputs(customer: u32), phases(Closed, Open))]
struct Door {
    next: u32,
}

impl Atomic for Door {
    fn init(&mut self, cx: &mut Context<Self>) {
        cx.hold_in(DoorPhase::Open, 2.0);
    }

    fn lambda(&self, _: &Context<Self>, output: &mut Self::Output) {
        output.customer.send(self.next);
    }

    fn delta_int(&mut self, cx: &mut Context<Self>) {
        self.next += 1;
        if self.next <= 3 {
            cx.hold_in(DoorPhase::Open, 2.0);
        } else {
            cx.passivate();
        }
    }
}

fn main() -> Result<(), devs_runtime::Error> {
    let mut sim = Simulation::new(Door { next: 1 })?;
    while let Some(time) = sim.step()? {
        for customer in &sim.output().customer {
            println!("minute {time}: customer {customer} comes in");
        }
    }
    println!("the door is {:?}", sim.phase());
    Ok(())
}
