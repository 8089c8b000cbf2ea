//! Loops that reach the same counts with no ports, bags or hierarchy: the floor for any engine.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use devs_examples::ring::Delays;

use crate::sample::{CellTally, JobTally, NodeTally, Sample, Work, timed};
use crate::workload::{Mm1Streams, PERIOD, RingSize, SERVICE_TIME, Shape, Stone};

#[derive(Default)]
struct Cell {
    tally: CellTally,
    waiting: usize,
    feeds: Option<u32>,
}

/// LI or HI, flattened, with a list of the active cells.
pub fn devstone(Stone { shape, width, depth }: Stone) -> Sample {
    let (mut cells, construction) = timed(|| {
        let count = (width - 1) * (depth - 1) + 1;
        let cell = |i: usize| {
            let chained = shape == Shape::Hi && i + 1 < count && !(i + 1).is_multiple_of(width - 1);
            // The seeder's message reaches every cell.
            Cell { waiting: 1, feeds: chained.then_some(i as u32 + 1), ..Cell::default() }
        };
        (0..count).map(cell).collect::<Vec<_>>()
    });
    let ((), run) = timed(|| {
        let mut active: Vec<u32> = (0..cells.len() as u32).collect();
        let mut addressed = Vec::new();
        while !active.is_empty() {
            for &i in &active {
                let cell = &mut cells[i as usize];
                cell.tally.external += 1;
                cell.tally.received += std::mem::take(&mut cell.waiting);
            }
            for i in active.drain(..) {
                let cell = &mut cells[i as usize];
                cell.tally.internal += 1;
                if let Some(target) = cell.feeds {
                    cells[target as usize].waiting += 1;
                    addressed.push(target);
                }
            }
            std::mem::swap(&mut active, &mut addressed);
        }
    });
    let mut tally = CellTally::ZERO;
    cells.iter().for_each(|cell| tally.add(cell.tally));
    Sample::new(construction, run, Work::Cells(tally))
}

struct Node {
    delays: Delays,
    fired: u64,
    received: u64,
}

/// The bits of positive times sort as the times do.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Firing {
    time_bits: u64,
    node: usize,
}

pub fn ring(RingSize { nodes: count, end }: RingSize) -> Sample {
    let ((mut nodes, mut queue), construction) = timed(|| {
        let new = |i| Node { delays: Delays::of_node(i), fired: 0, received: 0 };
        let mut nodes: Vec<Node> = (0..count).map(new).collect();
        let first =
            |node: usize| Reverse(Firing { time_bits: nodes[node].delays.draw().to_bits(), node });
        let queue: BinaryHeap<_> = (0..count).map(first).collect();
        (nodes, queue)
    });
    let ((), run) = timed(|| {
        while let Some(mut earliest) = queue.peek_mut() {
            let (now, i) = (f64::from_bits(earliest.0.time_bits), earliest.0.node);
            if now > end {
                break;
            }
            nodes[i].fired += 1;
            nodes[if i + 1 == count { 0 } else { i + 1 }].received += 1;
            earliest.0.time_bits = (now + nodes[i].delays.draw()).to_bits();
        }
    });
    let mut tally = NodeTally::ZERO;
    nodes.iter().enumerate().for_each(|(i, node)| tally.add(i, node.fired, node.received));
    Sample::new(construction, run, Work::Nodes(tally))
}

pub fn efp(jobs: usize) -> Sample {
    let (tally, run) = timed(|| {
        let window = jobs as f64 * PERIOD;
        let mut tally = JobTally::ZERO;
        let (mut arrival, mut completion, mut created) = (PERIOD, f64::INFINITY, 0.0);
        while arrival.min(completion) <= window {
            if completion <= arrival {
                tally.solved += 1;
                tally.total_time += completion - created;
                completion = f64::INFINITY;
            } else {
                tally.arrived += 1;
                if completion == f64::INFINITY {
                    (created, completion) = (arrival, arrival + SERVICE_TIME);
                }
                arrival += PERIOD;
            }
        }
        tally
    });
    Sample::of_run(run, Work::Jobs(tally))
}

/// Keeps the times of the next arrival and the next departure, and the arrivals that are present.
pub fn mm1(jobs: usize) -> Sample {
    let (total_time, run) = timed(|| {
        let mut streams = Mm1Streams::new();
        let mut present = VecDeque::new();
        let (mut arrival, mut departure) = (streams.interval(), f64::INFINITY);
        let (mut arrived, mut total_time) = (0, 0.0);
        loop {
            if arrival < departure {
                if present.is_empty() {
                    departure = arrival + streams.service_time();
                }
                present.push_back(arrival);
                arrived += 1;
                arrival += if arrived < jobs { streams.interval() } else { f64::INFINITY };
            } else {
                let Some(since) = present.pop_front() else { return total_time };
                total_time += departure - since;
                departure +=
                    if present.is_empty() { f64::INFINITY } else { streams.service_time() };
            }
        }
    });
    Sample::of_run(run, Work::served(jobs as u64, total_time / jobs as f64))
}
