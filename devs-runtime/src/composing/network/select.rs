//! Classic DEVS in a network.

use std::collections::HashMap;

use crate::{Error, Path};

type Choose = dyn Fn(&[&str]) -> usize;

pub(super) enum Select {
    /// The rank of each name that has one. The others follow, in the order of their making.
    Order(HashMap<Box<str>, usize>),
    Function(Box<Choose>),
}

impl Select {
    /// The position, among two or more `imminent` members, of the one that fires.
    pub(super) fn choose<'a>(
        &self,
        imminent: impl ExactSizeIterator<Item = &'a str>,
        time: f64,
    ) -> Result<usize, Box<Error>> {
        let len = imminent.len();
        let index = match self {
            Self::Order(ranks) => {
                let ranks = imminent.map(|name| ranks.get(name).copied().unwrap_or(usize::MAX));
                ranks.zip(0..).min().map_or(0, |(_, position)| position)
            }
            Self::Function(select) => select(&imminent.collect::<Vec<_>>()),
        };
        if index < len {
            return Ok(index);
        }
        Err(Box::new(Error::BadSelection { path: Path::default(), time, index, len }))
    }
}
