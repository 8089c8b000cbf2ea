//! Types that exist so that rustc can find a modeller's mistakes, and word them well.
//!
//! Each model has a directory: a struct with a field for every port, whose type tells the port's
//! direction. Generated code looks a port up there before it touches the port's bag.

use core::marker::PhantomData;

use crate::kernel::model::bag::Bag;
use crate::kernel::model::{Model, Simulate};

/// `T` itself, unless the length of the array fails to compile. Then rustc ignores its uses.
pub trait Gate<T> {
    type Passed;
}

impl<T, const CHECK: usize> Gate<T> for [(); CHECK] {
    type Passed = T;
}

#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a model",
    label = "not a model",
    note = "put `#[atomic]` on the struct, or declare it with `coupled!`"
)]
pub trait IsModel {
    const CHECK: usize = 0;
}

#[diagnostic::do_not_recommend]
impl<M: Model> IsModel for M {}

#[diagnostic::on_unimplemented(
    message = "`{Self}` has no behaviour",
    label = "this model cannot run",
    note = "write `impl Atomic for {Self} {{ ... }}`, or declare its behaviour with `machine!`"
)]
pub trait HasBehaviour {
    const CHECK: usize = 0;
}

#[diagnostic::do_not_recommend]
impl<M: Simulate> HasBehaviour for M {}

#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be a message, because it is not `Clone`",
    label = "each receiver gets a copy of this",
    note = "put `#[derive(Clone)]` on the type, or send it in an `Rc` or an `Arc`"
)]
pub trait Message {
    const CHECK: () = ();
}

#[diagnostic::do_not_recommend]
impl<T: Clone> Message for T {}

#[derive(Clone, Copy, Debug)]
pub struct InputPort;

#[derive(Clone, Copy, Debug)]
pub struct OutputPort;

/// An input and an output of one name.
#[derive(Clone, Copy, Debug)]
pub struct InputAndOutput;

/// A type of message, and the bag that it is meant for.
pub type Offer<'a, Sent, Taken> = (PhantomData<Sent>, &'a mut Bag<Taken>);

/// A port struct that is written by hand serves as its own directory.
pub trait NoDirectory {
    #[inline(always)]
    fn __directory(&self) -> [&Self; 1] {
        [self]
    }
}

impl<P: crate::Ports> NoDirectory for P {}

/// The result of a look-up. If that fails to compile, rustc does not check what `pass` leads to.
#[derive(Debug, Default)]
pub struct Found;

impl Found {
    #[inline(always)]
    pub fn pass<P>(self, ports: P) -> P {
        ports
    }
}
