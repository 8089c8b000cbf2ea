//! VCD counts time in whole ticks, from zero.

use std::io;

use vcd::TimescaleUnit;

/// What the choice of a tick needs to know of a run's times.
#[derive(Clone, Copy, Default)]
pub(super) struct Times {
    first: Option<f64>,
    latest: f64,
    /// The most digits that a time had after the point.
    decimals: i32,
}

/// A tick of ten to the power of `-decimals` seconds, where a second is one unit of model time.
#[derive(Clone, Copy)]
pub(super) struct Scale {
    decimals: i32,
    /// Zero, or the start of the run if that is negative.
    origin: f64,
}

impl Times {
    /// Takes note of `time`, and tells whether it is a new one.
    pub(super) fn advance(&mut self, time: f64) -> bool {
        let is_new = self.first.is_none() || time != self.latest;
        if is_new {
            self.first.get_or_insert(time);
            self.latest = time;
            self.decimals = self.decimals.max(-Decimal::of(time).exponent);
        }
        is_new
    }

    /// Whether the dump can reach `end` with a tick at most a thousand times as coarse. An end that
    /// only means "long enough", such as 1e20, must not crush all events into one tick.
    pub(super) fn can_reach(&self, end: f64) -> bool {
        let mut longer = *self;
        longer.advance(end);
        match (self.scale(), longer.scale()) {
            (Ok(short), Ok(long)) => long.decimals >= short.decimals - 3 && long.decimals >= 0,
            _ => false,
        }
    }

    /// The coarsest tick on which every time falls, or else the finest with which the run fits.
    pub(super) fn scale(&self) -> io::Result<Scale> {
        let origin = self.first.unwrap_or(0.0).min(0.0);
        let reach = self.latest.max(0.0) - origin;
        // From 100 s to 1 fs, and within the signed 64 bits that viewers count in.
        (-2..=self.decimals.min(15))
            .rfind(|&decimals| reach * 10_f64.powi(decimals) < 9e18)
            .map(|decimals| Scale { decimals, origin })
            .ok_or_else(|| io::Error::other(format!("VCD cannot count to the time {reach:e}")))
    }
}

impl Scale {
    pub(super) fn unit(self) -> (u32, TimescaleUnit) {
        use TimescaleUnit::{FS, MS, NS, PS, S, US};
        let thousands = (self.decimals + 2) / 3;
        let factor = 10_u32.pow((thousands * 3).abs_diff(self.decimals));
        (factor, [S, MS, US, NS, PS, FS][thousands as usize])
    }

    pub(super) fn ticks(self, time: f64) -> u64 {
        let ticks = |time| Decimal::of(time).scaled(self.decimals);
        (ticks(time) - ticks(self.origin)) as u64
    }
}

/// The shortest decimal that reads back as a given double: `digits` times ten to the `exponent`.
struct Decimal {
    digits: i128,
    exponent: i32,
}

impl Decimal {
    fn of(time: f64) -> Self {
        let text = format!("{time:e}");
        let (mantissa, exponent) = text.split_once('e').expect("times are finite");
        let fraction = mantissa.split_once('.').map_or(0, |(_, fraction)| fraction.len() as i32);
        Self {
            digits: mantissa.replace('.', "").parse().expect("a mantissa is digits"),
            exponent: exponent.parse::<i32>().expect("an exponent is digits") - fraction,
        }
    }

    /// The nearest whole number to this one times ten to the `power`.
    fn scaled(&self, power: i32) -> i128 {
        let shift = self.exponent + power;
        let factor = 10_i128.pow(shift.unsigned_abs().min(20));
        if shift >= 0 {
            self.digits * factor
        } else {
            (self.digits + factor / 2).div_euclid(factor)
        }
    }
}
