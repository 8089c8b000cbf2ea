//! Types that exist so that rustc can find a modeller's mistakes, and word them well.
//!
//! Each model has a directory: a struct with a field for every port, whose type tells the port's
//! direction. Generated code looks a port up there before it touches the port's bag.

use crate::kernel::bag::Bag;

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

pub trait Receives {}

impl Receives for InputPort {}
impl Receives for InputAndOutput {}
impl<T> Receives for Bag<T> {}

pub trait Sends {}

impl Sends for OutputPort {}
impl Sends for InputAndOutput {}
impl<T> Sends for Bag<T> {}

/// A port struct that is written by hand serves as its own directory.
pub trait NoDirectory {
    #[inline(always)]
    fn __directory(&self) -> [&Self; 1] {
        [self]
    }
}

impl<P: crate::Ports> NoDirectory for P {}

/// The result of a look-up. If that fails to compile, rustc does not check what `pass` leads to.
#[derive(Debug)]
pub struct Found;

impl Found {
    #[inline(always)]
    pub fn pass<P>(self, ports: P) -> P {
        ports
    }
}
