use std::collections::BTreeMap;
use std::fmt;
use std::marker::PhantomData;
use std::path::{Path, PathBuf};

use super::archive;
use super::binding::{Binder, Binding, Role};
use super::error::FmuError;
use super::fmu::{Fmu, Timing};
use super::instance::{Setup, StartValue};
use super::ports::{self, FmuPorts, Port};
use super::value::{Data, ToFmi, Type};
use super::worker::Worker;
use crate::composing::suggest::hint;

/// Binds the ports of `M` to the variables of an FMU, and sets it up. [`Fmu::builder`] makes one.
///
/// A port is bound to the variable of its own name, unless it is given another. Nothing is read or
/// checked before [`build`](Self::build).
#[must_use = "call `build`"]
pub struct FmuBuilder<M> {
    file: PathBuf,
    step: f64,
    /// The variables of ports, by the port's name.
    inputs: BTreeMap<String, String>,
    outputs: BTreeMap<String, String>,
    starts: Vec<Start>,
    tolerance: Option<f64>,
    stop_time: Option<f64>,
    may_install_logger: bool,
    ports: PhantomData<fn() -> M>,
}

struct Start {
    variable: String,
    given: Type,
    data: Data,
}

impl<M: FmuPorts> Fmu<M> {
    /// Begins to set up the FMU in `file`, with the communication step `step`.
    pub fn builder(file: impl AsRef<Path>, step: f64) -> FmuBuilder<M> {
        FmuBuilder {
            file: file.as_ref().into(),
            step,
            inputs: BTreeMap::new(),
            outputs: BTreeMap::new(),
            starts: Vec::new(),
            tolerance: None,
            stop_time: None,
            may_install_logger: true,
            ports: PhantomData,
        }
    }
}

impl<M: FmuPorts> FmuBuilder<M> {
    /// Binds an input `port` to `variable`, which is an input or a tunable parameter.
    pub fn input(mut self, port: &str, variable: &str) -> Self {
        self.inputs.insert(port.into(), variable.into());
        self
    }

    /// Binds an output `port` to `variable`, which is an output or another that the FMU computes.
    pub fn output(mut self, port: &str, variable: &str) -> Self {
        self.outputs.insert(port.into(), variable.into());
        self
    }

    /// Gives a parameter, an input or a state its value at the start of each run. Of several values
    /// for one variable, the last holds.
    pub fn start<T: ToFmi>(mut self, variable: &str, value: T) -> Self {
        let start = Start { variable: variable.into(), given: T::TYPE, data: value.to_data() };
        self.starts.push(start);
        self
    }

    /// Asks the FMU's solver for a relative `tolerance`. By default it chooses its own.
    pub fn tolerance(self, tolerance: f64) -> Self {
        Self { tolerance: Some(tolerance), ..self }
    }

    /// Tells the FMU when the run stops, and makes no communication point after `time`. By default
    /// it steps for ever.
    pub fn stop_time(self, time: f64) -> Self {
        Self { stop_time: Some(time), ..self }
    }

    /// Leaves the logger of the `log` crate for the program to install, at any time.
    ///
    /// What an FMU says can only be heard there. So by default, a run that starts while the program
    /// has no logger installs one, which quotes the FMU in errors, and a program can have only one.
    pub fn without_logger(self) -> Self {
        Self { may_install_logger: false, ..self }
    }

    /// Unpacks the FMU, checks the bindings, and loads its binary, which runs code from the file.
    ///
    /// # Errors
    ///
    /// If the file is not a co-simulation FMU that loads on this platform, or a number is out of
    /// range. If any names, types or causalities are wrong, the error lists them all.
    pub fn build(self) -> Result<Fmu<M>, FmuError> {
        self.load().map_err(|message| FmuError::new(&self.file, message))
    }

    fn load(&self) -> Result<Fmu<M>, String> {
        self.check_numbers()?;
        let (description, import) = archive::unpack(&self.file)?;
        let mut binder = Binder::new(&description);
        for start in &self.starts {
            binder.note_start(&start.variable, &start.data);
        }
        let mut faults = Vec::new();
        let (inputs, outputs) = (ports::list::<M::Input>(), ports::list::<M::Output>());
        let inputs = bind_ports(&binder, Role::Input, &inputs, &self.inputs, &mut faults);
        let outputs = bind_ports(&binder, Role::Output, &outputs, &self.outputs, &mut faults);
        let starts = self.bind_starts(&binder, &mut faults);
        match faults.as_slice() {
            [] => {}
            [fault] => return Err(fault.clone()),
            _ => return Err(format!("{} faults:\n  {}", faults.len(), faults.join("\n  "))),
        }
        let Self { step, tolerance, stop_time, may_install_logger, .. } = *self;
        let timing = Timing { step, step_may_vary: description.step_may_vary, stop_time };
        let setup = Setup {
            identifier: description.identifier,
            token: description.token,
            log_categories: description.log_categories,
            inputs: inputs.clone(),
            outputs,
            starts,
            tolerance,
            stop_time,
            may_install_logger,
        };
        let worker = Worker::spawn(import, setup)?;
        Ok(Fmu::new(self.file.clone(), description.model_name, timing, inputs, worker))
    }

    fn check_numbers(&self) -> Result<(), String> {
        for (name, number) in
            [("communication step", Some(self.step)), ("tolerance", self.tolerance)]
        {
            if let Some(number) = number.filter(|number| !(*number > 0.0 && number.is_finite())) {
                return Err(format!("the {name} must be positive and finite, but it is {number}"));
            }
        }
        match self.stop_time.filter(|time| !time.is_finite()) {
            Some(time) => Err(format!("the stop time must be finite, but it is {time}")),
            None => Ok(()),
        }
    }

    fn bind_starts(&self, binder: &Binder, faults: &mut Vec<String>) -> Vec<StartValue> {
        let mut values = Vec::new();
        for Start { variable, given, data } in &self.starts {
            let binding = binder.bind(Role::Start, variable, *given);
            match binding.and_then(|binding| binding.check(data).map(|()| binding)) {
                Ok(binding) => values.push(StartValue { binding, data: data.clone() }),
                Err(fault) => faults.push(format!("start value: {fault}")),
            }
        }
        values
    }
}

fn bind_ports(
    binder: &Binder,
    role: Role,
    ports: &[Port],
    variables: &BTreeMap<String, String>,
    faults: &mut Vec<String>,
) -> Vec<Binding> {
    let is_input = matches!(role, Role::Input);
    let side = if is_input { "input" } else { "output" };
    let names = || ports.iter().map(|port| port.name.as_str());
    for unknown in variables.keys().filter(|&port| names().all(|name| name != port)) {
        faults.push(format!("there is no {side} port `{unknown}`; {}", hint(unknown, names())));
    }
    let mut bindings: Vec<Binding> = Vec::new();
    for Port { name, message } in ports {
        let variable = variables.get(name).unwrap_or(name);
        match binder.bind(role, variable, *message) {
            Ok(new) if is_input && bindings.iter().any(|old| old.is_same_variable(&new)) => {
                faults.push(format!("input port `{name}`: another port already sets `{variable}`"));
            }
            Ok(binding) => bindings.push(binding),
            Err(fault) => faults.push(format!("{side} port `{name}`: {fault}")),
        }
    }
    bindings
}

impl<M> fmt::Debug for FmuBuilder<M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut builder = f.debug_struct("FmuBuilder");
        builder.field("file", &self.file).field("step", &self.step).finish_non_exhaustive()
    }
}
