//! What `coupled!` writes for a model with delayed couplings.
//!
//! Such a model routes through a *part*: a struct that borrows each of its fields. Most of the
//! time one part has them all. But the fields can be cut, and each part is then a coupled model
//! that can run by itself.

use alloc::vec::Vec;
use core::mem;

use super::reflect::Facet;
use crate::kernel::model::Model;
use crate::kernel::parts::array::Array;
use crate::kernel::parts::single::{Lone, Single};
use crate::kernel::routing::ends::Split;
use crate::kernel::routing::line::Line;

/// What a facet does with the delayed couplings of `M`, before it enters the components.
pub trait VisitDelays<M>: Facet {
    fn visit_delays(_pass: &mut Self::Pass<'_>, _model: &M) {}

    fn visit_delays_mut(_pass: &mut Self::Pass<'_>, _model: &mut M) {}
}

/// Gives each line to `visitor` in the order written, with the number of its coupling.
pub trait Lines<V> {
    fn visit_lines(&self, visitor: &mut V);

    fn visit_lines_mut(&mut self, visitor: &mut V);
}

/// Something that works on lines whose targets have the ports `P`.
pub trait LineVisitor<P> {
    fn line(&mut self, _coupling: usize, _line: &Line<P>) {}

    fn line_mut(&mut self, _coupling: usize, _line: &mut Line<P>) {}
}

/// Cuts a model for as long as `crew` works on the parts. The schedules must then be rebuilt.
pub trait Divide<C> {
    fn divide(&mut self, cuts: &Cuts, crew: &mut C);
}

pub trait Crew<Part> {
    fn work(&mut self, parts: Vec<Part>);
}

/// For each field and then for `self`: the index at which each part starts, and then the length.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Cuts(pub Vec<Vec<usize>>);

impl Cuts {
    pub fn parts(&self) -> usize {
        self.0[0].len() - 1
    }

    /// The part that has the member `index` of `field`.
    pub fn owner(&self, field: usize, index: usize) -> usize {
        self.0[field][1..].partition_point(|&end| end <= index)
    }

    /// For each part, the component if that part has it.
    pub fn lone<'a, L: Lone>(
        &self,
        field: usize,
        lone: &'a mut L,
    ) -> impl FnMut(usize) -> Option<&'a mut Single<L::Member>> {
        let (owner, mut single) = (self.owner(field, 0), lone.lone_mut());
        move |part| single.take_if(|_| part == owner)
    }

    /// Cuts an array, or a line that leads to `field`.
    pub fn cut<'a, T: Cut>(&self, field: usize, whole: &'a mut T) -> Pieces<'a, T> {
        Pieces { pieces: whole.cut(&self.0[field]).into_iter().map(Apart).collect(), whole }
    }
}

pub trait Cut: Sized {
    fn cut(&mut self, bounds: &[usize]) -> Vec<Self>;

    fn join(&mut self, pieces: Vec<Self>);
}

/// Joins them when it is dropped, so also after a panic.
pub struct Pieces<'a, T: Cut> {
    whole: &'a mut T,
    pieces: Vec<Apart<T>>,
}

/// Aligned, so that two threads never write to one cache line.
#[derive(Default)]
#[repr(align(128))]
pub(crate) struct Apart<T>(pub(crate) T);

impl<T: Cut> Pieces<'_, T> {
    /// The piece of each part in turn.
    pub fn each<'p>(&'p mut self) -> impl FnMut(usize) -> &'p mut T {
        let mut pieces = self.pieces.iter_mut();
        move |_| &mut pieces.next().expect("each part has a piece").0
    }
}

impl<T: Cut> Drop for Pieces<'_, T> {
    fn drop(&mut self) {
        self.whole.join(self.pieces.drain(..).map(|piece| piece.0).collect());
    }
}

impl<M: Model> Cut for Array<M> {
    fn cut(&mut self, bounds: &[usize]) -> Vec<Self> {
        let (len, mut members) = (self.len(), mem::take(&mut self.members).into_iter());
        let piece = |pair: &[usize]| {
            Self::share(members.by_ref().take(pair[1] - pair[0]).collect(), pair[0], len, None)
        };
        bounds.windows(2).map(piece).collect()
    }

    fn join(&mut self, pieces: Vec<Self>) {
        let mut members = Vec::with_capacity(self.len());
        pieces.into_iter().for_each(|piece| members.extend(piece.members));
        self.members = members.into();
    }
}

impl<P> Cut for Line<P> {
    fn cut(&mut self, bounds: &[usize]) -> Vec<Self> {
        let piece = |pair: &[usize]| {
            let mut piece = self.clone();
            piece.share(pair[0]..pair[1], Some(Vec::new()));
            piece
        };
        let mut pieces: Vec<_> = bounds.windows(2).map(piece).collect();
        while let Some(parcel) = self.pop() {
            pieces[bounds[1..].partition_point(|&end| end <= parcel.target as usize)].push(parcel);
        }
        pieces
    }

    fn join(&mut self, pieces: Vec<Self>) {
        let mut parcels = Vec::new();
        for mut piece in pieces {
            parcels.extend(core::iter::from_fn(|| piece.pop()));
        }
        parcels.sort_by_key(|parcel| parcel.stamp);
        parcels.into_iter().for_each(|parcel| self.push(parcel));
    }
}

impl<M: Model> Lone for Option<&mut Single<M>> {
    type Member = M;
    const IS_OPTIONAL: bool = true;

    #[inline(always)]
    fn lone(&self) -> Option<&Single<M>> {
        self.as_deref()
    }

    #[inline(always)]
    fn lone_mut(&mut self) -> Option<&mut Single<M>> {
        self.as_deref_mut()
    }
}

impl<M: Model> Split for &mut Array<M> {
    type Source<'a>
        = <Array<M> as Split>::Source<'a>
    where
        Self: 'a;
    type Sink<'a>
        = <Array<M> as Split>::Sink<'a>
    where
        Self: 'a;

    #[inline(always)]
    fn split(&mut self) -> (Self::Source<'_>, Self::Sink<'_>) {
        (**self).split()
    }
}
