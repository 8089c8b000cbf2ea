//! Cuts the root's components into parts of like size, so that only delayed couplings cross.

use super::balance::Loads;
use crate::__private::Cuts;
use crate::kernel::inspect::AnyComponent;
use crate::running::lookahead::{NoLookahead, Reach, Tie, each_tie};

#[derive(Debug)]
pub(in crate::running::parallel) struct Plan {
    pub(super) cuts: Cuts,
    pub(in crate::running::parallel) lookahead: f64,
    /// For each coupling, the field that it leads to.
    pub(super) targets: Vec<usize>,
    pub(super) has_outputs: bool,
    /// How many atomic models each part has.
    pub(in crate::running::parallel) sizes: Vec<usize>,
}

/// The members of all fields, numbered through, in sets that undelayed couplings join.
struct Clusters {
    /// The number of each field's first member, and then that of all.
    starts: Vec<usize>,
    parents: Vec<usize>,
    /// Whether all members of a field are known to be in one set.
    is_whole: Vec<bool>,
}

impl Clusters {
    fn root(&mut self, mut member: usize) -> usize {
        while self.parents[member] != member {
            self.parents[member] = self.parents[self.parents[member]];
            member = self.parents[member];
        }
        member
    }

    fn join(&mut self, Tie { source, target, .. }: &Tie<'_>) {
        let anchor = self.starts[source.field] + source.members.start;
        for Reach { field, members } in [source, target] {
            let is_known = members.len() > 1 && std::mem::replace(&mut self.is_whole[*field], true);
            for index in members.clone().take(if is_known { 1 } else { usize::MAX }) {
                let roots = [anchor, self.starts[*field] + index].map(|member| self.root(member));
                self.parents[roots[1]] = roots[0];
            }
        }
    }
}

/// How many models are `wanted`, of `component` and all inside it.
pub(super) fn count(component: &dyn AnyComponent, wanted: fn(&dyn AnyComponent) -> bool) -> usize {
    let (mut pending, mut next, mut count) = (Vec::new(), Some(component), 0);
    while let Some(component) = next {
        count += usize::from(wanted(component));
        component
            .parts(&mut |_, slot| pending.extend(slot.held().filter_map(|it| slot.member(it))));
        next = pending.pop();
    }
    count
}

/// The members of the root's fields, numbered through.
struct Members<'m> {
    root: &'m dyn AnyComponent,
    names: Vec<&'m str>,
    starts: Vec<usize>,
    weights: Vec<usize>,
}

impl<'m> Members<'m> {
    fn of(root: &'m dyn AnyComponent) -> Self {
        let (mut names, mut starts, mut weights) = (Vec::new(), vec![0], Vec::new());
        let atomic_models = |member| count(member, |model| model.is_atomic());
        root.parts(&mut |name, slot| {
            weights.extend(slot.held().filter_map(|index| slot.member(index)).map(atomic_models));
            names.push(name);
            starts.push(weights.len());
        });
        Self { root, names, starts, weights }
    }

    fn each_bond(&self, mut each: impl FnMut(Tie<'m>)) {
        each_tie(self.root, |tie| {
            if tie.delay.is_none() && tie.source.field.max(tie.target.field) < self.names.len() {
                each(tie);
            }
        });
    }

    fn even_marks(&self, parts: usize) -> Vec<f64> {
        let total = self.weights.iter().sum::<usize>();
        (1..parts).map(|part| (part * total) as f64 / parts as f64).collect()
    }

    /// Cuts as if the coupling `ignored` had a delay.
    fn cut(&self, marks: &[f64], ignored: Option<&str>) -> Cuts {
        let (parents, is_whole) =
            ((0..self.weights.len()).collect(), vec![false; self.names.len()]);
        let mut clusters = Clusters { starts: self.starts.clone(), parents, is_whole };
        self.each_bond(|tie| {
            if Some(tie.text) != ignored {
                clusters.join(&tie);
            }
        });
        sweep(&mut clusters, &self.weights, marks)
    }

    fn sizes(&self, cuts: &Cuts) -> Vec<usize> {
        let share = |(bounds, start): (&Vec<usize>, &usize), part: usize| -> usize {
            self.weights[start + bounds[part]..start + bounds[part + 1]].iter().sum()
        };
        let fields = || cuts.0.iter().zip(&self.starts).take(self.names.len());
        (0..cuts.parts()).map(|part| fields().map(|it| share(it, part)).sum()).collect()
    }
}

/// Why there is no [`Plan`]. It names the coupling whose delay would allow the most even cut.
pub(super) fn obstacle(root: &dyn AnyComponent, parts: usize) -> NoLookahead {
    let (members, mut bonds) = (Members::of(root), Vec::new());
    members.each_bond(|tie| bonds.extend((bonds.last() != Some(&tie.text)).then_some(tie.text)));
    let marks = members.even_marks(parts);
    let heaviest = |bond| members.sizes(&members.cut(&marks, Some(bond))).into_iter().max();
    let best = bonds.into_iter().min_by_key(|&bond| heaviest(bond));
    let too_small = || NoLookahead::because("the root has fewer than two components");
    best.map_or_else(too_small, NoLookahead::through)
}

impl Plan {
    /// Makes at most `parts` parts, and at least two.
    pub(super) fn new(root: &dyn AnyComponent, parts: usize) -> Option<Self> {
        let members = Members::of(root);
        Self::at(&members, &members.even_marks(parts))
    }

    /// A cut that evens out the `loads`, if there is one with as many parts and as long windows.
    pub(super) fn balanced(&self, root: &dyn AnyComponent, loads: &Loads) -> Option<Self> {
        let new = Self::at(&Members::of(root), &loads.marks(&self.sizes))?;
        let is_as_good = new.sizes.len() == self.sizes.len() && new.lookahead >= self.lookahead;
        (is_as_good && new.cuts != self.cuts).then_some(new)
    }

    fn at(members: &Members<'_>, marks: &[f64]) -> Option<Self> {
        let cuts = Some(members.cut(marks, None)).filter(|cuts| cuts.parts() > 1)?;
        let (Members { root, names, .. }, sizes) = (members, members.sizes(&cuts));
        let (own, mut has_outputs) = (names.len(), false);
        let mut lookahead = f64::INFINITY;
        each_tie(*root, |Tie { source, target, delay, .. }| {
            has_outputs |= target.field == own;
            let ends = [&source, &target].map(|Reach { field, members }| {
                [members.start, members.end - 1].map(|index| cuts.owner(*field, index))
            });
            if source.field != own && ends.as_flattened().iter().any(|&part| part != ends[0][0]) {
                lookahead = lookahead.min(delay.unwrap_or(f64::INFINITY));
            }
        });
        let mut targets = Vec::new();
        root.couplings(&mut |coupling, _| {
            let field = names.iter().position(|&name| Some(name) == coupling.target.component);
            targets.push(field.unwrap_or(own));
        });
        Some(Self { cuts, lookahead, targets, has_outputs, sizes })
    }
}

/// A part holds a stretch of each array. So the cut moves through all fields at an even pace, and
/// takes along the whole set of each member that it passes. Each of the `marks` is the weight that
/// should lie before a cut.
fn sweep(clusters: &mut Clusters, weights: &[usize], marks: &[f64]) -> Cuts {
    let starts = clusters.starts.clone();
    let lens: Vec<_> = starts.windows(2).map(|pair| pair[1] - pair[0]).collect();
    let mut by_set: Vec<_> = (0..weights.len()).map(|it| (clusters.root(it), it)).collect();
    by_set.sort_unstable();
    let mut is_taken = vec![false; weights.len()];
    let mut weight = 0;
    let (mut passed, mut wanted) = (vec![0; lens.len()], vec![0; lens.len()]);
    let mut bounds = vec![vec![0]; lens.len()];
    let mut made = 1;
    loop {
        let progress = |field: usize| (passed[field] as f64 + 0.5) / lens[field] as f64;
        let open = (0..lens.len()).filter(|&field| passed[field] < lens[field]);
        let Some(field) = open.min_by(|&a, &b| progress(a).total_cmp(&progress(b))) else { break };
        let (before, weight_before) = (passed.clone(), weight);
        wanted[field] += 1;
        while let Some(field) = (0..lens.len()).find(|&field| passed[field] < wanted[field]) {
            let member = starts[field] + passed[field];
            (passed[field], weight) = (passed[field] + 1, weight + weights[member]);
            let set = clusters.root(member);
            if !std::mem::replace(&mut is_taken[set], true) {
                let members = &by_set[by_set.partition_point(|&(other, _)| other < set)..];
                for &(_, member) in members.iter().take_while(|&&(other, _)| other == set) {
                    let field = starts[1..].partition_point(|&end| end <= member);
                    wanted[field] = wanted[field].max(member - starts[field] + 1);
                }
            }
        }
        // What was just passed goes to the next part if its middle lies there.
        let is_first = before.iter().all(|&index| index == 0);
        let middle = (weight_before + weight) as f64 / 2.0;
        if !is_first && marks.get(made - 1).is_some_and(|&mark| middle >= mark) {
            bounds.iter_mut().zip(before).for_each(|(bounds, index)| bounds.push(index));
            made += 1;
        }
    }
    bounds.iter_mut().zip(lens).for_each(|(bounds, len)| bounds.push(len));
    // The first part stands for `self`.
    bounds.push((0..=made).map(|part| part.min(1)).collect());
    Cuts(bounds)
}
