use crate::ParameterError;
use crate::library::parameter::{non_negative, require};

const MOST_CELLS: usize = 1_000_000;
const SIZE_RULE: &str = "at most 1,000,000 cells";

/// The cells that a cell can see, and whose changes wake it.
///
/// All but a listed one include the centre, so a cell also runs its rule when it has published.
///
/// ```
/// use devs_runtime::cells::Neighbourhood;
///
/// assert_eq!(Neighbourhood::<2>::Euclidean(2.0).offsets()?.len(), 13);
/// assert_eq!(Neighbourhood::<1>::Moore(1).offsets()?, [[-1], [0], [1]]);
/// # Ok::<(), devs_runtime::ParameterError>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Neighbourhood<const D: usize = 2> {
    /// Within this many cells along every axis: a square or a cube.
    Moore(usize),
    /// Within this many moves along the axes: a diamond.
    VonNeumann(usize),
    /// Within this distance in a straight line: a disc or a ball.
    Euclidean(f64),
    /// Exactly these offsets from the cell, each listed once. They need not be symmetric.
    Listed(Vec<[isize; D]>),
}

impl<const D: usize> Neighbourhood<D> {
    /// The offsets from the centre, in rising order or as listed.
    ///
    /// # Errors
    ///
    /// If a radius is negative or not finite, an offset is listed twice, or there are more than a
    /// million.
    pub fn offsets(&self) -> Result<Vec<[isize; D]>, ParameterError> {
        let lengths = |offset: &[isize; D]| offset.map(|part| part.abs() as f64).into_iter();
        match *self {
            Self::Moore(radius) => self.ball(radius as f64, |at| lengths(at).fold(0.0, f64::max)),
            Self::VonNeumann(radius) => self.ball(radius as f64, |at| lengths(at).sum()),
            Self::Euclidean(radius) => {
                non_negative("radius", radius)?;
                self.ball(radius, |at| lengths(at).map(|part| part * part).sum::<f64>().sqrt())
            }
            Self::Listed(ref offsets) => {
                require(offsets.len() <= MOST_CELLS, "neighbourhood", SIZE_RULE, offsets.len())?;
                let mut sorted = offsets.clone();
                sorted.sort_unstable();
                match sorted.windows(2).find(|pair| pair[0] == pair[1]) {
                    Some(pair) => Err(ParameterError::new("offset", "listed only once", pair[0])),
                    None => Ok(offsets.clone()),
                }
            }
        }
    }

    /// Grows the shape one axis at a time, since its bounding box is vast in many dimensions.
    fn ball(
        &self,
        radius: f64,
        norm: impl Fn(&[isize; D]) -> f64,
    ) -> Result<Vec<[isize; D]>, ParameterError> {
        let mut offsets = vec![[0; D]];
        for axis in 0..D {
            let mut grown = Vec::new();
            for mut offset in offsets {
                let mut moved = |part| {
                    offset[axis] = part;
                    offset
                };
                let inside =
                    (1..).take(MOST_CELLS).take_while(|&part| norm(&moved(part)) <= radius);
                let reach = inside.last().unwrap_or(0);
                grown.extend((-reach..=reach).map(moved));
                require(grown.len() <= MOST_CELLS, "neighbourhood", SIZE_RULE, self)?;
            }
            offsets = grown;
        }
        Ok(offsets)
    }
}
