//! The same models, written for each engine.

mod bare;
mod clocks;
mod life;
mod nexosim;
mod ours;
mod sigma;
mod simpy;
mod xdevs_dynamic;
mod xdevs_no_std;

use std::fmt;

use anyhow::{Result, bail};
use serde::{Deserialize, Serialize};

use crate::sample::Sample;
use crate::workload::{Model, Shape, Stone};

pub use ours::rounds_lasting;
pub use xdevs_no_std::STATIC_SIZE;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, clap::ValueEnum)]
pub enum Engine {
    /// devs-runtime with its default settings
    #[value(name = "devs-runtime", alias = "ours")]
    Ours,
    /// devs-runtime on all cores
    Threads,
    /// devs-runtime, with the atomic models declared by `machine!`
    Machine,
    Xdevs,
    XdevsNoStd,
    Nexosim,
    /// SimPy, which needs Python 3 with pip
    Simpy,
    /// A loop that does the same counting with no engine
    Bare,
}

impl fmt::Display for Engine {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Ours => "devs-runtime",
            Self::Threads => "devs-runtime on threads",
            Self::Machine => "devs-runtime with `machine!`",
            Self::Xdevs => "xdevs",
            Self::XdevsNoStd => "xdevs-no-std",
            Self::Nexosim => "nexosim",
            Self::Simpy => "SimPy",
            Self::Bare => "bare loop",
        })
    }
}

impl Engine {
    /// Builds and runs `model` in this process, which must do nothing else.
    pub fn measure(self, model: Model) -> Result<Sample> {
        use Model::{DevStone, Efp, Mm1, Relays, Ring};
        Ok(match (self, model) {
            (Self::Ours, _) => ours::measure(model, ours::Mode::Sequential)?,
            (Self::Threads, _) => ours::measure(model, ours::Mode::Parallel)?,
            (Self::Machine, Relays { end }) => ours::declared_relays(end)?,
            (Self::Xdevs, DevStone(stone)) => xdevs_dynamic::devstone(stone),
            (Self::Xdevs, Ring(size)) => xdevs_dynamic::ring(size),
            (Self::Xdevs, Efp { jobs }) => xdevs_dynamic::efp(jobs),
            (
                Self::XdevsNoStd,
                DevStone(Stone { shape: Shape::Hi, width: STATIC_SIZE, depth: STATIC_SIZE }),
            ) => xdevs_no_std::hi(),
            (Self::XdevsNoStd, Ring(size)) if size.nodes == STATIC_SIZE => {
                xdevs_no_std::ring(size.end)
            }
            (Self::XdevsNoStd, Efp { jobs }) => xdevs_no_std::efp(jobs),
            (Self::Nexosim, Ring(size)) => nexosim::ring(size)?,
            (Self::Bare, DevStone(stone @ Stone { shape: Shape::Li | Shape::Hi, .. })) => {
                bare::devstone(stone)
            }
            (Self::Bare, Ring(size)) => bare::ring(size),
            (Self::Bare, Efp { jobs }) => bare::efp(jobs),
            (Self::Bare, Mm1 { jobs }) => bare::mm1(jobs),
            (Self::Bare, Model::Life(soup)) => life::sweep(soup),
            (Self::Bare, Model::Trace(size)) => clocks::write_rows(size)?,
            (Self::Simpy, Mm1 { jobs }) => simpy::mm1(jobs)?,
            _ => bail!("there is no {} for {self}", model.title()),
        })
    }
}
