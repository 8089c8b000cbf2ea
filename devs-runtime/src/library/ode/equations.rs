//! A system's equations at one moment, free of its types, so that the solver is compiled once.

use std::cell::Cell;

use crate::library::parameter::{Checked, positive, require};

#[derive(Clone, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(super) struct Accuracy {
    pub(super) relative: f64,
    /// One for all variables, or one for each.
    pub(super) absolute: Vec<f64>,
    pub(super) max_step: Option<f64>,
}

impl Accuracy {
    pub(super) fn check(&self, variables: usize) -> Checked {
        let (relative, count) = (self.relative, self.absolute.len());
        let fits = (1e-13..1.0).contains(&relative);
        require(fits, "relative_tolerance", "at least 1e-13, and less than 1", relative)?;
        let fits = count == 1 || count == variables;
        require(fits, "absolute_tolerances", "as many as the variables", count)?;
        self.absolute.iter().try_for_each(|&value| positive("absolute_tolerance", value))?;
        self.max_step.map_or(Ok(()), |step| positive("max_step", step))
    }

    fn absolute(&self, variable: usize) -> f64 {
        self.absolute[variable % self.absolute.len()]
    }

    /// The error allowed to a `variable` that has this `value`.
    pub(super) fn tolerance(&self, variable: usize, value: f64) -> f64 {
        self.absolute(variable) + self.relative * value.abs()
    }
}

/// The mass matrix, row by row.
pub(super) struct Mass(Vec<Vec<f64>>);

impl Mass {
    /// `None` is the identity.
    pub(super) fn new(
        size: usize,
        entry: impl Fn(usize, usize) -> f64,
    ) -> Result<Option<Self>, String> {
        let places = || (0..size).flat_map(|row| (0..size).map(move |column| (row, column)));
        if places().all(|(row, column)| entry(row, column) == f64::from(row == column)) {
            return Ok(None);
        }
        for (row, column) in places() {
            let value = entry(row, column);
            let algebraic = [row, column].into_iter().find(|&index| entry(index, index) == 0.0);
            let fault = || format!("its mass matrix has {value} in row {row}, column {column}");
            match algebraic {
                _ if !value.is_finite() => return Err(fault()),
                Some(index) if value != 0.0 => {
                    return Err(format!(
                        "{}, but the zero on its diagonal makes variable {index} algebraic, \
                         whose row and column must be zero",
                        fault()
                    ));
                }
                _ => {}
            }
        }
        let row = |row| (0..size).map(|column| entry(row, column)).collect();
        Ok(Some(Self((0..size).map(row).collect())))
    }

    /// Sets `sum` to M `vector` + `weight` · `sum`.
    pub(super) fn multiply(&self, vector: &[f64], weight: f64, sum: &mut [f64]) {
        for (sum, row) in sum.iter_mut().zip(&self.0) {
            let kept = if weight == 0.0 { 0.0 } else { weight * *sum };
            *sum = kept + row.iter().zip(vector).map(|(entry, value)| entry * value).sum::<f64>();
        }
    }
}

/// Writes f(t, x) into its last argument.
pub(super) type Derivatives<'a> = &'a dyn Fn(f64, &[f64], &mut [f64]);

pub(super) struct Equations<'a> {
    pub(super) derivatives: Derivatives<'a>,
    pub(super) mass: Option<Mass>,
    pub(super) accuracy: &'a Accuracy,
    /// The last derivative that was not finite, with its number. It may be why the solver fails.
    pub(super) misfit: Cell<Option<(usize, f64)>>,
}

impl Equations<'_> {
    pub(super) fn is_algebraic(&self, variable: usize) -> bool {
        self.mass.as_ref().is_some_and(|mass| mass.0[variable][variable] == 0.0)
    }

    /// The size of the variable's own entry in the mass matrix.
    pub(super) fn inertia(&self, variable: usize) -> f64 {
        self.mass.as_ref().map_or(1.0, |mass| mass.0[variable][variable].abs())
    }

    pub(super) fn evaluate(&self, time: f64, state: &[f64], result: &mut [f64]) {
        (self.derivatives)(time, state, result);
        if let Some(index) = result.iter().position(|value| !value.is_finite()) {
            self.misfit.set(Some((index, result[index])));
        }
    }

    /// The Jacobian times `direction`, by a difference quotient.
    pub(super) fn differentiate(
        &self,
        time: f64,
        state: &[f64],
        direction: &[f64],
        to: &mut [f64],
    ) {
        let reach = |(index, (value, along)): (usize, (&f64, &f64))| {
            (f64::EPSILON.sqrt() * value.abs()).max(self.accuracy.absolute(index)) / along.abs()
        };
        let mut size = state.iter().zip(direction).enumerate().map(reach).fold(f64::MAX, f64::min);
        let mut base = vec![0.0; state.len()];
        (self.derivatives)(time, state, &mut base);
        let change = |size: f64| {
            let moved: Vec<_> = state.iter().zip(direction).map(|(x, v)| x + size * v).collect();
            let mut result = vec![0.0; state.len()];
            (self.derivatives)(time, &moved, &mut result);
            result.iter_mut().zip(&base).for_each(|(value, base)| *value -= base);
            result
        };
        let mut changes = change(size);
        // The state may lie at the edge of the function's domain.
        if changes.iter().any(|value| !value.is_finite()) {
            size = -size;
            changes = change(size);
        }
        to.iter_mut().zip(&changes).for_each(|(to, change)| *to = change / size);
        // A constraint may round a small move away, and would then leave the matrix singular.
        for _ in 0..3 {
            let is_blurred = |&row: &usize| {
                self.is_algebraic(row) && changes[row].abs() <= 1e3 * f64::EPSILON * base[row].abs()
            };
            let blurred: Vec<_> = (0..state.len()).filter(is_blurred).collect();
            if blurred.is_empty() {
                break;
            }
            size *= 1e4;
            let wider = change(size);
            for row in blurred.into_iter().filter(|&row| wider[row].is_finite()) {
                (changes[row], to[row]) = (wider[row], wider[row] / size);
            }
        }
    }
}
