//! The numbers that a model names as worth watching.

use alloc::string::String;
use alloc::vec::Vec;
use alloc::{format, vec};

/// Takes the numbers that a model names in [`Atomic::show_quantities`](crate::Atomic::show_quantities).
///
/// What is given holds from the model's latest transition until the next.
#[derive(Clone, Debug)]
pub struct Quantities {
    pub(crate) since: f64,
    pub(crate) list: Vec<Quantity>,
    /// A field of a type that the model knows nothing of. Its `Debug` text has the numbers.
    pub(crate) field: Option<&'static str>,
    /// For a cell space, the number of cells along each axis.
    pub(crate) grid: Vec<usize>,
    /// The models of a hosted simulation, by their paths within it.
    pub(crate) guests: Vec<Guest>,
    /// Asks a host for the cells of its spaces.
    pub(crate) wanted_cells: Option<Cells>,
    /// No model of this type names anything.
    pub(crate) is_silent: bool,
}

/// An atomic model within a hosted simulation.
#[derive(Clone, Debug)]
pub(crate) struct Guest {
    pub(crate) path: String,
    pub(crate) shown: Quantities,
    /// The text of every cell of a space, if those are wanted and may have changed.
    pub(crate) cells: Vec<String>,
}

impl Quantities {
    pub(crate) fn since(since: f64) -> Self {
        Self {
            since,
            list: Vec::new(),
            field: None,
            grid: Vec::new(),
            guests: Vec::new(),
            wanted_cells: None,
            is_silent: false,
        }
    }

    /// Names a quantity that stays as it is.
    pub fn value(&mut self, name: impl Into<String>, value: impl Number) {
        self.curve(name.into(), vec![Piece::new(self.since, vec![value.__to_f64()])]);
    }

    /// Names quantities that move, by their values and rates at `time`, which may be past or to come.
    ///
    /// Input that a model ignores is a transition too. So `cx.now()` is the right time only for a
    /// value that is computed from the clock, or that every transition brings up to date.
    pub fn at(&mut self, time: impl Number) -> Moving<'_> {
        Moving { show: self, time: time.__to_f64() }
    }

    /// Its own quantities, and those of its guests with their paths in front.
    pub(crate) fn into_list(self) -> Vec<Quantity> {
        let mut list = self.list;
        for Guest { path, shown, .. } in self.guests {
            let dot = if path.is_empty() { "" } else { "." };
            let named = |it: Quantity| Quantity { name: format!("{path}{dot}{}", it.name), ..it };
            list.extend(shown.into_list().into_iter().map(named));
        }
        list
    }

    /// `pieces` are in the order of time. Of two quantities with one name, the later counts.
    pub(crate) fn curve(&mut self, name: String, pieces: Vec<Piece>) {
        self.list.push(Quantity { name, pieces });
    }
}

/// Takes quantities as they stand [at](Quantities::at) one time.
#[derive(Debug)]
#[must_use = "this names nothing until `sloped` or `accelerating` is called"]
pub struct Moving<'a> {
    show: &'a mut Quantities,
    time: f64,
}

impl Moving<'_> {
    /// Names a quantity that changes by `slope` in each unit of time.
    pub fn sloped(&mut self, name: impl Into<String>, value: impl Number, slope: impl Number) {
        self.accelerating(name, value, slope, 0.0);
    }

    /// Names a quantity whose slope changes by `acceleration` in each unit of time.
    pub fn accelerating(
        &mut self,
        name: impl Into<String>,
        value: impl Number,
        slope: impl Number,
        acceleration: impl Number,
    ) {
        let (slope, acceleration) = (slope.__to_f64(), acceleration.__to_f64());
        let given = Piece::new(self.time, vec![value.__to_f64(), slope, acceleration / 2.0]);
        let since = self.show.since;
        // A quantity's first piece must have begun by the latest transition.
        let piece = match given.terms[..] {
            [value] => Piece::new(since, vec![value]),
            _ if !self.time.is_finite() => Piece::new(since, vec![f64::NAN]),
            _ if self.time <= since => given,
            _ => {
                let slope = slope + acceleration * (since - self.time);
                Piece::new(since, vec![given.at(since), slope, acceleration / 2.0])
            }
        };
        self.show.curve(name.into(), vec![piece]);
    }
}

/// One named number of a model, from a transition until the next.
#[derive(Clone, Debug, PartialEq)]
pub struct Quantity {
    pub(crate) name: String,
    pub(crate) pieces: Vec<Piece>,
}

impl Quantity {
    /// The name that the model gave it.
    #[must_use]
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The value at `time`, if no other transition comes first. It is NaN if there is none.
    #[must_use]
    pub fn at(&self, time: f64) -> f64 {
        let begun = self.pieces.partition_point(|piece| piece.from <= time);
        self.pieces.get(begun.saturating_sub(1)).map_or(f64::NAN, |piece| piece.at(time))
    }
}

/// A polynomial in the time since `from`, which holds until the next piece begins.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Piece {
    pub(crate) from: f64,
    /// The constant comes first. No other is both last and zero.
    pub(crate) terms: Vec<f64>,
}

impl Piece {
    pub(crate) fn new(from: f64, mut terms: Vec<f64>) -> Self {
        while terms.len() > 1 && terms.last() == Some(&0.0) {
            terms.pop();
        }
        Self { from, terms }
    }

    pub(crate) fn at(&self, time: f64) -> f64 {
        let (elapsed, terms) = (time - self.from, self.terms.iter().copied());
        terms.rev().reduce(|higher, term| term + higher * elapsed).unwrap_or(f64::NAN)
    }
}

/// What a quantity can be: any of Rust's numbers, a `bool`, or an `Option` of one.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be a quantity",
    label = "not a number",
    note = "show a number, a `bool` or an `Option` of one, such as the `len()` of a collection"
)]
pub trait Number {
    #[doc(hidden)]
    fn __to_f64(self) -> f64;
}

macro_rules! numbers {
    ($($type:ty)*) => {$(
        #[diagnostic::do_not_recommend]
        impl Number for $type {
            fn __to_f64(self) -> f64 {
                self as f64
            }
        }
    )*};
}

numbers!(f32 f64 i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);

impl Number for bool {
    fn __to_f64(self) -> f64 {
        u8::from(self).into()
    }
}

impl<N: Number> Number for Option<N> {
    fn __to_f64(self) -> f64 {
        self.map_or(f64::NAN, N::__to_f64)
    }
}

#[diagnostic::do_not_recommend]
impl<N: Number + Copy> Number for &N {
    fn __to_f64(self) -> f64 {
        (*self).__to_f64()
    }
}

/// Which cells of a cell space are asked for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Cells {
    /// Every cell, with its published value.
    All,
    /// Those that publish at this time unless input comes first, with their new values.
    DueAt(f64),
}
