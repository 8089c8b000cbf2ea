// ANCHOR: model
use devs_runtime::explore::Explorer;
use devs_runtime::prelude::*;

/// Shares one espresso machine with a colleague. Each calls out on taking it and on leaving it.
#[atomic(
    inputs(order: (), hears: bool),
    outputs(calls: bool),
    phases(Idle, Calling, Walking, Brewing, Leaving)
)]
#[derive(Clone, PartialEq, Eq, Hash)]
struct Barista {
    gives_way: bool,
    is_taken: bool,
}

machine! {
    impl Barista {
        to start passivate in Idle;
        when in Walking and receive hears(true) if self.gives_way go to Leaving {
            self.is_taken = true;
        }
        when in _ and receive hears(is_taken) stay { self.is_taken = *is_taken; }
        when in Idle and receive order if !self.is_taken go to Calling;

        hold in Calling for 0.0;
        after Calling output calls(true);
        from Calling go to Walking;
        hold in Walking for 1.0;
        from Walking go to Brewing;
        hold in Brewing for 3.0;
        from Brewing go to Leaving;
        hold in Leaving for 0.0;
        after Leaving output calls(false);
        from Leaving go to Idle;
    }
}

coupled! {
    #[derive(Clone)]
    struct Bar(right_gives_way: bool) {
        inputs { left: (), right: () }
        components {
            left: Barista = Barista { gives_way: false, is_taken: false },
            right: Barista = Barista { gives_way: right_gives_way, is_taken: false },
        }
        couplings {
            self.left -> left.order;
            self.right -> right.order;
            left.calls -> right.hears;
            right.calls -> left.hears;
        }
    }
}
// ANCHOR_END: model

// ANCHOR: main
fn brewing(bar: &Bar) -> usize {
    [&bar.left, &bar.right].iter().filter(|it| it.phase() == BaristaPhase::Brewing).count()
}

fn main() -> Result<(), devs_runtime::Error> {
    for (right_gives_way, at_once) in [(false, 1), (false, 2), (true, 2)] {
        let findings = Explorer::new(Bar::new(right_gives_way), 1.0)
            .input("left", |input| input.left.send(()))
            .input("right", |input| input.right.send(()))
            .at_once(at_once)
            .always("one at the machine", |bar| brewing(bar) <= 1)
            .run()?;
        println!("{findings}\n");

        if let Some(history) = findings.get("one at the machine").and_then(|it| it.history()) {
            let mut sim = history.replay()?;
            sim.run_until(history.end())?;
            println!("Replayed: at minute {}, {} brew.\n", sim.now(), brewing(sim.model()));
        }
    }
    Ok(())
}
// ANCHOR_END: main
