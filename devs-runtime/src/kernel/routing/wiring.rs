//! The couplings that are computed at construction, as tables from source index to targets.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;

use crate::kernel::error::Error;
use crate::kernel::path::Path;
use crate::kernel::routing::coupling::Coupling;
use crate::kernel::step::Outcome;

/// Tells where a source member's messages go. An end with no computed index counts as index 0.
pub trait Fan: Copy {
    fn targets(&self, source: u32) -> &[u32];

    /// A quicker way to the target, if no source has more than one.
    fn one_each(self) -> Option<impl Fn(u32) -> Option<u32>>;

    /// The one target of all sources, if there is such.
    #[inline]
    fn common_target(self) -> Option<usize> {
        None
    }

    /// The sources that may have a target, unless all do.
    #[inline(always)]
    fn senders(self) -> Option<Range<u32>> {
        None
    }
}

/// A coupling with no table.
#[derive(Clone, Copy)]
pub struct Always;

impl Fan for Always {
    #[inline]
    fn targets(&self, _: u32) -> &[u32] {
        &[0]
    }

    #[inline]
    fn one_each(self) -> Option<impl Fn(u32) -> Option<u32>> {
        Some(|_| Some(0))
    }

    #[inline]
    fn common_target(self) -> Option<usize> {
        Some(0)
    }
}

impl Fan for &Links {
    #[inline]
    fn targets(&self, source: u32) -> &[u32] {
        Links::targets(self, source)
    }

    #[inline]
    fn one_each(self) -> Option<impl Fn(u32) -> Option<u32>> {
        let (first, targets) = (self.first, &*self.targets);
        let (run, run_from) = (self.run, targets.first().copied().unwrap_or(0));
        let target = move |source: u32| {
            let row = source.wrapping_sub(first);
            if row < run { Some(run_from + row) } else { targets.get(row as usize).copied() }
        };
        self.starts.is_empty().then_some(target)
    }

    #[inline(always)]
    fn senders(self) -> Option<Range<u32>> {
        Some(self.sources())
    }
}

/// A table whose source is `xs[..]`, so that its one row serves every member.
#[derive(Clone, Copy)]
pub struct FromAll<'a>(pub &'a Links);

impl Fan for FromAll<'_> {
    #[inline]
    fn targets(&self, _: u32) -> &[u32] {
        &self.0.targets
    }

    #[inline]
    fn one_each(self) -> Option<impl Fn(u32) -> Option<u32>> {
        self.common_target().map(|target| move |_| Some(target as u32))
    }

    #[inline]
    fn common_target(self) -> Option<usize> {
        if let [target] = *self.0.targets { Some(target as usize) } else { None }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Link {
    pub(crate) source: u32,
    pub(crate) target: u32,
}

/// The links of one coupling, in compressed rows.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Links {
    /// The source of row 0.
    first: u32,
    /// Where each row starts in `targets`, and where the last ends. Empty if each has one target.
    starts: Box<[u32]>,
    targets: Box<[u32]>,
    /// How many targets count up from the first, as in a chain or a ring, and so need not be read.
    run: u32,
    /// For a coupling with a delay, that of each target, as the bits of an `f64`.
    delays: Box<[u64]>,
}

impl Links {
    fn new(mut links: Vec<Link>) -> Self {
        assert!(u32::try_from(links.len()).is_ok(), "a coupling has at most 4,294,967,295 links");
        if !links.is_sorted_by_key(|link| link.source) {
            links.sort_by_key(|link| link.source);
        }
        let first = links.first().map_or(0, |link| link.source);
        let mut starts = Vec::new();
        if !links.iter().zip(first..).all(|(link, source)| link.source == source) {
            for (position, link) in (0..).zip(&links) {
                starts.resize((link.source - first) as usize + 1, position);
            }
            starts.push(links.len() as u32);
        }
        let targets: Box<[u32]> = links.iter().map(|link| link.target).collect();
        let counts_up = |&(row, &target): &(u32, &u32)| target.checked_sub(row) == Some(targets[0]);
        let run = (0..).zip(&targets).take_while(counts_up).count() as u32;
        Self { first, starts: starts.into(), targets, run, delays: Box::default() }
    }

    /// The one link of a coupling with `delay` and no computed index.
    pub fn delayed(delay: f64) -> Self {
        Self {
            delays: [delay.to_bits()].into(),
            ..Self::new(alloc::vec![Link { source: 0, target: 0 }])
        }
    }

    /// Where the targets of `source` stand.
    #[inline]
    fn row(&self, source: u32) -> Range<usize> {
        let row = source.wrapping_sub(self.first) as usize;
        match self.starts.get(row..) {
            Some(&[start, end, ..]) => start as usize..end as usize,
            _ if self.starts.is_empty() && row < self.targets.len() => row..row + 1,
            _ => 0..0,
        }
    }

    #[inline]
    pub(crate) fn targets(&self, source: u32) -> &[u32] {
        &self.targets[self.row(source)]
    }

    #[inline]
    pub(crate) fn delayed_targets(&self, source: u32) -> impl Iterator<Item = (u32, f64)> {
        self.row(source).map(|link| (self.targets[link], f64::from_bits(self.delays[link])))
    }

    /// The delay of each link in the order of [`iter`](Self::iter), or none at all.
    pub fn delays(&self) -> impl Iterator<Item = f64> {
        self.delays.iter().copied().map(f64::from_bits)
    }

    /// From the first source that has a target to the last.
    #[inline]
    fn sources(&self) -> Range<u32> {
        let rows = self.starts.len().checked_sub(1).unwrap_or(self.targets.len());
        self.first..self.first + rows as u32
    }

    /// The source of each link to `target`. Only the targets that do not count up are searched.
    pub fn sources_of(&self, target: u32) -> impl Iterator<Item = u32> {
        let counted = self.targets.first().and_then(|&first| target.checked_sub(first));
        let rest = (self.run..).zip(&self.targets[self.run as usize..]);
        let found = rest.filter(move |&(_, &other)| other == target).map(|(link, _)| link);
        counted.filter(|&link| link < self.run).into_iter().chain(found).map(|link| {
            let rows_begun = self.starts.partition_point(|&start| start <= link);
            self.first + rows_begun.checked_sub(1).map_or(link, |row| row as u32)
        })
    }

    pub fn iter(&self) -> impl Iterator<Item = Link> {
        self.sources().flat_map(|source| {
            self.targets(source).iter().map(move |&target| Link { source, target })
        })
    }
}

/// One end of a link as it is computed: an index, and the length that it must be below.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Pick {
    pub index: usize,
    pub len: usize,
}

impl Pick {
    /// An end with no computed index.
    pub const WHOLE: Self = Self { index: 0, len: 1 };
}

#[derive(Clone, Copy, PartialEq, Eq)]
struct Stray {
    table: usize,
    pick: Pick,
}

/// Gathers the links while the `couplings` section runs.
pub struct WiringBuilder {
    tables: Vec<Vec<Link>>,
    /// For each table up to the last with a delay: the source and the delay of each link.
    delays: Vec<Vec<(usize, f64)>>,
    stray: Option<Box<Stray>>,
}

impl WiringBuilder {
    pub fn new(tables: usize) -> Self {
        Self { tables: alloc::vec![Vec::new(); tables], delays: Vec::new(), stray: None }
    }

    #[inline]
    pub fn link(&mut self, table: usize, source: Pick, target: Pick) {
        match [source, target].into_iter().find(|pick| pick.index >= pick.len) {
            Some(pick) => drop(self.stray.get_or_insert_with(|| Box::new(Stray { table, pick }))),
            None => self.tables[table]
                .push(Link { source: source.index as u32, target: target.index as u32 }),
        }
    }

    pub fn link_with_delay(&mut self, table: usize, source: Pick, target: Pick, delay: f64) {
        self.link(table, source, target);
        self.delays.resize(self.delays.len().max(table + 1), Vec::new());
        self.delays[table].push((source.index, delay));
    }

    pub fn finish(self) -> Wiring {
        let mut tables: Box<[_]> = self.tables.into_iter().map(Links::new).collect();
        for (links, mut delays) in tables.iter_mut().zip(self.delays) {
            delays.sort_by_key(|&(source, _)| source);
            links.delays = delays.into_iter().map(|(_, delay)| delay.to_bits()).collect();
        }
        Wiring { tables, stray: self.stray }
    }
}

/// The tables of one coupled model.
#[derive(Clone, Default, PartialEq, Eq)]
pub struct Wiring {
    tables: Box<[Links]>,
    /// The first bad index. A constructor cannot fail, so `Simulation::new` reports it.
    stray: Option<Box<Stray>>,
}

impl Wiring {
    #[inline]
    pub fn table(&self, table: usize) -> &Links {
        &self.tables[table]
    }

    pub(crate) fn check(&self, couplings: &[Coupling<'static>], now: f64) -> Outcome {
        let Some(stray) = &self.stray else { return Ok(()) };
        let coupling = couplings.iter().find(|coupling| coupling.table == Some(stray.table));
        let coupling = coupling.expect("every table belongs to a coupling");
        Err(coupling.bad_index(stray.pick.index, stray.pick.len, now))
    }

    pub(crate) fn check_delays(&self, couplings: &[Coupling<'static>], time: f64) -> Outcome {
        for Coupling { text: coupling, table, .. } in couplings {
            let mut delays = table.iter().flat_map(|&table| self.tables[table].delays());
            if let Some(delay) = delays.find(|&delay| !(delay > 0.0 && delay.is_finite())) {
                let path = Path::default();
                return Err(Box::new(Error::InvalidDelay { path, time, coupling, delay }));
            }
        }
        Ok(())
    }
}

impl fmt::Debug for Wiring {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("..")
    }
}
