//! One run of an FMU: its calls, in the order that the standard lays down.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::{Mutex, PoisonError};
use std::{fmt, mem};

use super::archive::Import;
use super::binding::Binding;
use super::description::Causality;
use super::library;
use super::native::{Native, Status, Stepped};
use super::value::Data;

/// What every run of one FMU has in common.
pub(super) struct Setup {
    pub(super) identifier: String,
    pub(super) token: String,
    pub(super) log_categories: Vec<String>,
    /// By the position of the port.
    pub(super) inputs: Vec<Binding>,
    pub(super) outputs: Vec<Binding>,
    pub(super) starts: Vec<StartValue>,
    pub(super) tolerance: Option<f64>,
    pub(super) stop_time: Option<f64>,
    pub(super) may_install_logger: bool,
}

pub(super) struct StartValue {
    pub(super) binding: Binding,
    pub(super) data: Data,
}

/// New values, by the position of their input port.
pub(super) type Changes = BTreeMap<usize, Data>;

pub(super) struct Step {
    pub(super) changes: Changes,
    pub(super) from: f64,
    pub(super) length: f64,
}

/// The FMU after its initialization, or after a step.
#[derive(Default)]
pub(super) struct Sample {
    /// By the position of the port.
    pub(super) outputs: Vec<Data>,
    /// Whether the FMU has ended its run.
    pub(super) is_last: bool,
}

pub(super) struct Instance<'s> {
    setup: &'s Setup,
    /// Gone after a failure.
    native: Option<Native>,
    is_corrupt: bool,
}

impl<'s> Instance<'s> {
    /// Makes a new instance rather than reset an old one, which many FMUs cannot do.
    pub(super) fn new(import: &Import, setup: &'s Setup) -> Result<Self, String> {
        // Copies of a binary share what they start in the process, such as Python, but no locks.
        static STARTED: Mutex<BTreeSet<(String, String)>> = Mutex::new(BTreeSet::new());
        let mut started = STARTED.lock().unwrap_or_else(PoisonError::into_inner);
        // The first copy to start it also ends it when unloaded, under the feet of the others. So
        // that copy stays, except on Windows, where its folder could then not be removed.
        if cfg!(unix) && started.insert((setup.identifier.clone(), setup.token.clone())) {
            mem::forget(library::load(import, &setup.identifier));
        }
        let native = Native::instantiate(import, &setup.identifier, &setup.log_categories);
        let native = Some(native.ok_or("it refused to make an instance")?);
        Ok(Self { setup, native, is_corrupt: false })
    }

    /// Whether it has failed fatally, which spoils the binary for later instances too.
    pub(super) fn is_corrupt(&self) -> bool {
        self.is_corrupt
    }

    pub(super) fn initialize(&mut self, time: f64) -> Result<Sample, String> {
        let Setup { ref starts, tolerance, stop_time, .. } = *self.setup;
        let categories = &self.setup.log_categories;
        self.call(format_args!("setting up its log"), |fmu| fmu.log_trouble(categories))?;
        let is_structural = |causality| causality == Causality::StructuralParameter;
        if starts.iter().any(|start| is_structural(start.binding.causality)) {
            self.call(format_args!("its configuration"), |fmu| fmu.configure(true))?;
            self.set_starts(is_structural)?;
            self.call(format_args!("its configuration"), |fmu| fmu.configure(false))?;
        }
        self.set_starts(|causality| !is_structural(causality) && causality != Causality::Input)?;
        let what = format_args!("its initialization");
        self.call(what, |fmu| fmu.enter_initialization(tolerance, time, stop_time))?;
        // FMI 2 takes no input sooner.
        self.set_starts(|causality| causality == Causality::Input)?;
        self.call(what, Native::exit_initialization)?;
        self.sample(false)
    }

    pub(super) fn step(&mut self, Step { changes, from, length }: Step) -> Result<Sample, String> {
        for (&port, data) in &changes {
            self.set(&self.setup.inputs[port], data)?;
        }
        let stepped = self
            .call(format_args!("the step from {from} to {}", from + length), |fmu| {
                fmu.step(from, length)
            })?;
        self.sample(matches!(stepped, Stepped::Last))
    }

    /// The standard forbids this call after a failure.
    pub(super) fn terminate(mut self) -> Result<(), String> {
        if self.native.is_none() {
            return Ok(());
        }
        self.call(format_args!("its termination"), Native::terminate)
    }

    fn set_starts(&mut self, wanted: impl Fn(Causality) -> bool) -> Result<(), String> {
        let mut starts = self.setup.starts.iter().filter(|start| wanted(start.binding.causality));
        starts.try_for_each(|start| self.set(&start.binding, &start.data))
    }

    fn set(&mut self, variable: &Binding, data: &Data) -> Result<(), String> {
        self.call(format_args!("setting `{}`", variable.name), |fmu| fmu.set(variable, data))
    }

    fn sample(&mut self, is_last: bool) -> Result<Sample, String> {
        let outputs = self.setup.outputs.iter().map(|variable| {
            self.call(format_args!("reading `{}`", variable.name), |fmu| fmu.get(variable))
        });
        Ok(Sample { outputs: outputs.collect::<Result<_, _>>()?, is_last })
    }

    fn call<T>(
        &mut self,
        what: fmt::Arguments,
        call: impl FnOnce(&mut Native) -> Result<T, Status>,
    ) -> Result<T, String> {
        let native = self.native.as_mut().ok_or("it has failed before")?;
        call(native).map_err(|status| {
            let native = self.native.take();
            match status {
                Status::Discard => format!("{what} was discarded"),
                Status::Error => format!("{what} failed"),
                Status::Fatal => {
                    // Now the standard forbids any call, even the one that frees the instance.
                    mem::forget(native);
                    self.is_corrupt = true;
                    format!("{what} failed fatally")
                }
            }
        })
    }
}
