/// The values that a [`System`](super::System) watches, each with the event that its crossing is.
///
/// A value that jumps across zero, through an input or a reset, crosses too. One that starts at
/// zero crosses in the direction in which it leaves.
#[derive(Debug)]
pub struct Crossings<E>(pub(super) Vec<Reading<E>>);

impl<E> Crossings<E> {
    /// `event` happens when `value` reaches zero from below.
    pub fn rising(&mut self, value: f64, event: E) {
        self.0.push(Reading { event, rises: true, distance: -value });
    }

    /// `event` happens when `value` reaches zero from above.
    pub fn falling(&mut self, value: f64, event: E) {
        self.0.push(Reading { event, rises: false, distance: value });
    }
}

#[derive(Clone, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(super) struct Reading<E> {
    pub(super) event: E,
    rises: bool,
    /// Positive before the crossing, whichever its direction.
    pub(super) distance: f64,
}

impl<E: PartialEq> Reading<E> {
    /// The same crossing in another list, where it most likely has the same `position`.
    pub(super) fn find<'a, T>(
        &self,
        position: usize,
        list: &'a [T],
        reading: impl Fn(&T) -> &Self,
    ) -> Option<&'a T> {
        let is_same = |other: &&T| {
            let other = reading(other);
            other.rises == self.rises && other.event == self.event
        };
        list.get(position).filter(is_same).or_else(|| list.iter().find(is_same))
    }
}

/// Where a watched value stands.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(super) enum Side {
    Before,
    AtZero,
    Beyond,
    /// It has come back to zero, but not beyond the solver's error.
    Near,
    /// It crosses at this very reading.
    Crossing,
    /// It has crossed, and is not yet clear of zero.
    Crossed,
    /// It has crossed, and a reset has turned it back. The solver's error reaches up to `clear`.
    Returning {
        from: f64,
        clear: f64,
    },
    /// It was turned back, but has gone on without getting clear of zero.
    Lost,
}

impl Side {
    pub(super) fn of(distance: f64) -> Self {
        match distance {
            0.0 => Self::AtZero,
            ..0.0 => Self::Beyond,
            _ => Self::Before,
        }
    }

    /// The side at the next reading. A distance of less than `noise` may be the solver's error.
    pub(super) fn next(self, distance: f64, noise: f64) -> Self {
        match self {
            Self::Before if distance <= 0.0 => Self::Crossing,
            Self::AtZero if distance < 0.0 => Self::Crossing,
            Self::Near if distance < -noise => Self::Crossing,
            Self::Near if distance <= noise => Self::Near,
            Self::Beyond if (0.0..=noise).contains(&distance) => Self::Near,
            Self::Crossing | Self::Crossed if distance.abs() <= noise => Self::Crossed,
            Self::Returning { from, .. } if distance < from - noise => Self::Lost,
            Self::Returning { clear, .. } if distance <= clear => self,
            _ => Self::of(distance),
        }
    }
}

#[derive(Clone, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(super) struct Watched<E> {
    pub(super) reading: Reading<E>,
    pub(super) side: Side,
}

/// The sides of `readings`, none of which has crossed since they stood as in `before`.
pub(super) fn stand<E: PartialEq>(
    readings: Vec<Reading<E>>,
    before: &[Watched<E>],
) -> Vec<Watched<E>> {
    let stand = |(position, reading): (usize, Reading<E>)| {
        let old = reading.find(position, before, |watched| &watched.reading);
        let side = match old {
            Some(old) if old.reading.distance == reading.distance => old.side,
            _ => Side::of(reading.distance),
        };
        Watched { reading, side }
    };
    readings.into_iter().enumerate().map(stand).collect()
}
