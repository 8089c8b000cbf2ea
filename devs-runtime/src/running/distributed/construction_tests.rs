use std::cell::Cell;

use super::*;
use crate::prelude::*;

thread_local! {
    static ALIVE: Cell<usize> = const { Cell::new(0) };
    static PEAK: Cell<usize> = const { Cell::new(0) };
}

/// Keeps count of how many there are.
#[atomic]
struct Leaf(usize);

impl Atomic for Leaf {}

impl Leaf {
    fn new(id: usize) -> Self {
        ALIVE.set(ALIVE.get() + 1);
        PEAK.set(PEAK.get().max(ALIVE.get()));
        Self(id)
    }
}

impl Clone for Leaf {
    fn clone(&self) -> Self {
        Self::new(self.0)
    }
}

impl Drop for Leaf {
    fn drop(&mut self) {
        ALIVE.set(ALIVE.get() - 1);
    }
}

coupled! {
    #[derive(Clone)]
    struct Row(leaves: &mut dyn Iterator<Item = usize>) {
        components { leaves: [Leaf] = leaves.map(Leaf::new) }
    }
}

coupled! {
    struct Tree(rows: &mut dyn Iterator<Item = Row>, inner: Option<Tree>) {
        components {
            top: Row = row(),
            rows: [Row] = rows,
            inner: Option<Tree> = inner,
        }
    }
}

fn row() -> Row {
    Row::new(&mut (0..100))
}

fn ids(row: &Row) -> Vec<usize> {
    row.leaves.iter().map(|leaf| leaf.0).collect()
}

fn on_second_of_two<M: Coupled>(build: impl Fn() -> M) -> M {
    construct(build, &Plan::new(), 1, 2).unwrap().model
}

#[test]
fn the_peak_is_a_share_too() {
    let tree = on_second_of_two(|| Tree::new(&mut (0..4).map(|_| row()), None));
    assert_eq!((ALIVE.get(), PEAK.get()), (200, 200));
    assert_eq!((tree.top.leaves.len(), tree.rows.len(), tree.rows.iter().len()), (100, 4, 2));
    assert_eq!(ids(&tree.rows[3]).len(), 100);
    assert_eq!(ids(&row()).len(), 100, "the plan is gone afterwards");
}

#[test]
fn an_iterator_of_unknown_length_is_cut_like_any_other() {
    let row = on_second_of_two(|| Row::new(&mut (0..12).filter(|id| id % 2 == 0)));
    assert_eq!((ids(&row), row.leaves[3].0), (vec![6, 8, 10], 6));
}

#[test]
fn a_member_that_is_copied_from_another_ranks_is_complete() {
    let tree = on_second_of_two(|| {
        let mut first = None;
        Tree::new(&mut (0..2).map(|_| first.get_or_insert_with(row).clone()), None)
    });
    assert_eq!(ids(&tree.rows[1]).len(), 100);
}

#[test]
fn a_parameter_of_the_roots_type_is_not_cut() {
    let tree = |inner| Tree::new(&mut (0..2).map(|_| row()), inner);
    let built = construct(|| tree(Some(tree(None))), &Plan::new(), 0, 2).unwrap().model;
    assert_eq!((built.rows.iter().len(), built.inner.unwrap().rows.iter().len()), (1, 2));
}

#[test]
fn a_root_that_was_built_beforehand_is_refused() {
    let whole = row();
    let error = construct(|| whole.clone(), &Plan::new(), 0, 2).err().unwrap();
    assert!(error.contains("must build the root itself"));
}

coupled! {
    /// Every rank would count the same number of members, so no comparison of ranks could tell.
    struct Line {
        components { links: [Link] = (0..4).map(|_| Link) }
        couplings {
            for (i, _) in links.iter().enumerate().skip(1) { links[i - 1].token -> links[i].token; }
        }
    }
}

#[atomic(inputs(token: ()), outputs(token: ()))]
struct Link;

impl Atomic for Link {}

#[test]
fn a_root_that_reads_its_members_is_refused_unless_it_holds_them_all() {
    let error = construct(Line::new, &Plan::new(), 0, 2).err().expect("half a line was built");
    assert!(error.contains("reads the members of an array"), "{error}");
    assert!(construct(Line::new, &Plan::new(), 0, 1).is_ok());
}
