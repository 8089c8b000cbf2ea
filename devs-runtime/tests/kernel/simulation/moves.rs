//! A message is copied only for its receivers, however many levels it crosses.

use std::cell::Cell;

use devs_runtime::prelude::*;

thread_local!(static CLONES: Cell<usize> = const { Cell::new(0) });

/// `T` decides whether the message owns anything.
#[derive(Debug, PartialEq)]
struct Counted<T>(usize, T);

impl<T: Default> Clone for Counted<T> {
    fn clone(&self) -> Self {
        CLONES.set(CLONES.get() + 1);
        Self(self.0, T::default())
    }
}

/// Sends the numbers below `self.0`, once.
#[atomic(outputs(out: Counted<T>))]
#[derive(Debug)]
struct Sender<T: Default>(usize, T);

impl<T: Default> Atomic for Sender<T> {
    fn init(&mut self, cx: &mut Context<Self>) {
        cx.hold_in(SenderPhase::Active, 1.0);
    }

    fn lambda(&self, _: &Context<Self>, output: &mut Self::Output) {
        output.out.extend((0..self.0).map(|number| Counted(number, T::default())));
    }
}

#[atomic(inputs(item: Counted<T>))]
#[derive(Debug, Default)]
struct Receiver<T: Default>(Vec<usize>, T);

impl<T: Default> Atomic for Receiver<T> {
    fn delta_ext(&mut self, _: &mut Context<Self>, input: &Self::Input) {
        self.0.extend(input.item.iter().map(|item| item.0));
    }
}

coupled! {
    struct Inner<T: Default>(count: usize) {
        inputs { item: Counted<T> }
        outputs { out: Counted<T> }
        components {
            sender: Sender<T> = Sender(count, T::default()),
            receiver: Receiver<T> = Receiver::default(),
        }
        couplings {
            sender.out -> self.out;
            self.item.filter(|_| true) -> receiver.item;
        }
    }
}

coupled! {
    struct Outer<T: Default>(count: usize) {
        inputs { item: Counted<T> }
        outputs { out: Counted<T> }
        components { inner: [Inner<T>] = [Inner::new(count)] }
        couplings {
            inner[0].out -> self.out;
            self.item -> inner[|_| 0].item;
        }
    }
}

coupled! {
    /// The messages of `from` go to each of `to`.
    struct Top<T: Default>(count: usize, receivers: usize) {
        components {
            from: Outer<T> = Outer::new(count),
            to: [Outer<T>] = (0..receivers).map(|_| Outer::new(0)),
        }
        couplings {
            for i in 0..receivers {
                from.out -> to[i].item;
            }
        }
    }
}

fn clones<T: Default>(count: usize, receivers: usize) -> usize {
    CLONES.set(0);
    let mut sim = Simulation::new(Top::<T>::new(count, receivers)).unwrap();
    sim.run().unwrap();
    for outer in &sim.model().to {
        assert_eq!(outer.inner[0].receiver.0, Vec::from_iter(0..count));
    }
    CLONES.get()
}

#[test]
fn plain_data_is_cloned_once_for_each_receiver() {
    for (count, receivers) in [(1, 1), (3, 1), (1, 4), (3, 4)] {
        assert_eq!(clones::<()>(count, receivers), count * receivers);
    }
}

#[test]
fn the_last_receiver_gets_the_original_of_a_message_that_owns_something() {
    for (count, receivers) in [(1, 1), (3, 1), (1, 4), (3, 4)] {
        assert_eq!(clones::<String>(count, receivers), count * (receivers - 1));
    }
}

#[cfg(feature = "observe")]
#[test]
fn an_observer_sees_the_message_at_every_port() {
    use devs_runtime::Cause;
    use devs_runtime::observe::{Message, Observer};

    struct Places(Vec<String>);

    impl Observer for Places {
        fn output(&mut self, message: &Message<'_>) -> Result<(), Cause> {
            self.input(message)
        }

        fn input(&mut self, message: &Message<'_>) -> Result<(), Cause> {
            self.0.push(message.path.to_string());
            Ok(())
        }
    }

    let mut sim = Simulation::new(Top::<String>::new(1, 1)).unwrap();
    sim.run_until(0.5).unwrap();
    let mut sim = sim.observe(Places(Vec::new()));
    sim.run().unwrap();
    let up = ["from.inner[0].sender", "from.inner[0]", "from"];
    let down = ["to[0]", "to[0].inner[0]", "to[0].inner[0].receiver"];
    assert_eq!(sim.observer().0, [up, down].concat());
}
