use std::fmt;
use std::marker::PhantomData;
use std::path::PathBuf;

use pyo3::intern;
use pyo3::prelude::*;
use serde::Serialize;
use serde::de::DeserializeOwned;

use super::bridge;
use super::ports::{DeserializePorts, SerializePorts, from_dict, to_dict};
use super::raised::in_python;
use super::recipe::{Argument, Origin, Recipe};
use super::value::from_python;
use crate::composing::federation::cycle::Cycle;
use crate::federation::Protocol;
use crate::kernel::model::ports;
use crate::{Cause, Model};

/// Runs a Python model by the [`Protocol`], with the ports of `M`. A
/// [`Federate`](crate::federation::Federate) makes a component of it.
///
/// It names a class or function, and calls that at the start of each run. The result may be an
/// xDEVS model, a SimPy model, or an object with the methods of the protocol. An exception ends the
/// run with [`Error::Model`](crate::Error::Model), which quotes the traceback.
///
/// ```
/// use devs_runtime::federation::Federate;
/// use devs_runtime::prelude::*;
/// use devs_runtime::python::PythonAdapter;
///
/// const POST: &str = "
/// import simpy
///
/// class Post:
///     def __init__(self, env, days):
///         self.env, self.days, self.delivered = env, days, simpy.Store(env)
///
///     def parcel(self, number):
///         yield self.env.timeout(self.days)
///         yield self.delivered.put(number)
/// ";
///
/// #[atomic(inputs(parcel: u32), outputs(delivered: u32))]
/// struct Post;
///
/// let post = PythonAdapter::<Post>::from_source(POST, "Post").keyword("days", 2);
/// let mut sim = Simulation::new(Federate::new(post))?;
/// sim.inject(1.0, |input| input.parcel.send(7))?;
/// sim.run()?;
/// assert_eq!((sim.now(), sim.output().delivered[0]), (3.0, 7));
/// assert_eq!(sim.model().simulator().evaluate::<f64>("model.env.now")?, 3.0);
/// # Ok::<(), devs_runtime::Cause>(())
/// ```
#[must_use]
pub struct PythonAdapter<M: Model> {
    recipe: Recipe,
    guest: Guest,
    next_event: f64,
    cycle: Cycle<M::Output>,
    exit_error: Option<Cause>,
    ports: PhantomData<fn() -> M>,
}

/// The Python object that gives each kind of model the same methods, once a run has started.
struct Guest(Option<Py<PyAny>>);

impl Guest {
    fn call<T>(&self, work: impl FnOnce(&Bound<'_, PyAny>) -> PyResult<T>) -> Result<T, Cause> {
        let guest = self.0.as_ref().ok_or("there is no Python model until `init` has made it")?;
        in_python(|py| work(guest.bind(py)))
    }

    fn output<O: DeserializePorts>(&self, time: f64) -> Result<O, Cause> {
        self.call(|guest| {
            from_dict(&guest.call_method1(intern!(guest.py(), "compute_output"), (time,))?)
        })
    }
}

/// Frees the model now, and not when some thread next enters the interpreter.
impl Drop for Guest {
    fn drop(&mut self) {
        if let Some(guest) = self.0.take() {
            Python::try_attach(|py| guest.drop_ref(py));
        }
    }
}

fn next_event(guest: &Bound<'_, PyAny>) -> PyResult<f64> {
    let time = guest.call_method0(intern!(guest.py(), "next_time"))?;
    from_python(&time, format_args!("the result of `next_time`"))
}

impl<M: Model<Input: SerializePorts, Output: DeserializePorts>> PythonAdapter<M> {
    /// The class or function `name` of a `module` that Python can import.
    pub fn import(module: &str, name: &str) -> Self {
        Self::new(Origin::Module(module.into()), name)
    }

    /// The class or function `name` in a `file`, which may import the files beside it.
    pub fn from_file(file: impl Into<PathBuf>, name: &str) -> Self {
        Self::new(Origin::File(file.into()), name)
    }

    /// The class or function `name` in Python `code`, such as `include_str!` gives.
    pub fn from_source(code: &str, name: &str) -> Self {
        Self::new(Origin::Source(code.into()), name)
    }

    fn new(origin: Origin, name: &str) -> Self {
        Self {
            recipe: Recipe { origin, name: name.into(), arguments: Vec::new() },
            guest: Guest(None),
            next_event: f64::INFINITY,
            cycle: Cycle::starting_at(f64::NEG_INFINITY),
            exit_error: None,
            ports: PhantomData,
        }
    }

    /// Adds a positional argument to the call.
    pub fn arg(mut self, value: impl Serialize + Send + 'static) -> Self {
        self.recipe.arguments.push(Argument { keyword: None, value: Box::new(value) });
        self
    }

    /// Adds a keyword argument to the call.
    pub fn keyword(mut self, name: &str, value: impl Serialize + Send + 'static) -> Self {
        self.recipe.arguments.push(Argument { keyword: Some(name.into()), value: Box::new(value) });
        self
    }

    /// The value of a Python `expression`, in which `model` is the model. Use it to read the
    /// state, during the run or after it.
    ///
    /// # Errors
    ///
    /// If no run has started, the expression raises an exception, or its value is no `T`.
    pub fn evaluate<T: DeserializeOwned>(&self, expression: &str) -> Result<T, Cause> {
        self.guest.call(|guest| {
            let value = guest.call_method1("evaluate", (expression,))?;
            from_python(&value, format_args!("the result of `{expression}`"))
        })
    }

    /// The exception that the model raised as the latest run ended, in `end_at` or `exit`.
    /// [`finish`](crate::Simulation::finish) cannot fail, so ask this if the model saves results there.
    #[must_use]
    pub fn exit_error(&self) -> Option<&Cause> {
        self.exit_error.as_ref()
    }

    /// For the calls that end a run, which have nobody to return an error to.
    fn wind_up(&mut self, work: impl FnOnce(&Bound<'_, PyAny>) -> PyResult<()>) {
        if self.guest.0.is_some()
            && let Err(cause) = self.guest.call(work)
        {
            eprintln!("`{}` at the end of the run: {cause}", self.recipe.name);
            self.exit_error.get_or_insert(cause);
        }
    }
}

impl<M: Model<Input: SerializePorts, Output: DeserializePorts>> Protocol for PythonAdapter<M> {
    type Input = M::Input;
    type Output = M::Output;
    type Error = Cause;

    /// Makes a new Python model, so a second run keeps nothing of the first.
    fn init(&mut self, time: f64) -> Result<(), Cause> {
        (self.guest, self.cycle, self.exit_error) = (Guest(None), Cycle::starting_at(time), None);
        self.guest = Guest(Some(in_python(|py| Ok(self.recipe.start::<M>(py, time)?.unbind()))?));
        self.next_event = self.guest.call(next_event)?;
        Ok(())
    }

    fn next_time(&self) -> f64 {
        self.cycle.next_time(self.next_event)
    }

    fn compute_output(&mut self, time: f64) -> Result<M::Output, Cause> {
        let (was_open, due) = (self.cycle.open_time().is_ok(), self.next_event);
        let output = self.cycle.open(time, due, |output| {
            *output = self.guest.output(time)?;
            Ok(())
        })?;
        // A model that is not due must still learn the time of the step.
        if !was_open && time < due && ports::count(&self.guest.output::<M::Output>(time)?) > 0 {
            return Err(format!("the model sent output before its next event, at {due}").into());
        }
        Ok(output)
    }

    fn store_input(&mut self, input: &M::Input) -> Result<(), Cause> {
        self.cycle.open_time()?;
        self.guest.call(|guest| {
            let py = guest.py();
            guest.call_method1(intern!(py, "store_input"), (to_dict(py, input)?,)).map(drop)
        })
    }

    fn apply_transition(&mut self) -> Result<(), Cause> {
        self.cycle.close()?;
        self.next_event = self.guest.call(|guest| {
            guest.call_method0(intern!(guest.py(), "apply_transition"))?;
            next_event(guest)
        })?;
        Ok(())
    }

    fn end_at(&mut self, time: f64) {
        self.wind_up(|guest| guest.call_method1("end_at", (time,)).map(drop));
    }

    /// An exception in the model's `show_quantities` is printed to standard error.
    fn show_quantities(&self, show: &mut crate::Quantities) {
        if self.guest.0.is_none() {
            return;
        }
        let ask = |guest: &Bound<'_, PyAny>| guest.call_method0("quantities")?.extract();
        match self.guest.call::<Vec<(String, f64, f64, f64)>>(ask) {
            Ok(all) => {
                for (name, value, slope, time) in all {
                    show.at(time).sloped(name, value, slope);
                }
            }
            Err(cause) => eprintln!("in `show_quantities`, {cause}"),
        }
    }

    /// An exception in the model's `exit` is printed to standard error, and kept as the
    /// [`exit_error`](PythonAdapter::exit_error).
    fn exit(&mut self) {
        self.wind_up(|guest| {
            let exited = guest.call_method0("exit");
            bridge::module(guest.py(), "host")?.call_method0("flush")?;
            exited.map(drop)
        });
    }
}

/// The state of the model, as traces show it.
impl<M: Model> fmt::Debug for PythonAdapter<M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = &self.recipe.name;
        if self.guest.0.is_none() {
            return f.write_str(name);
        }
        match self.guest.call(|guest| guest.call_method0("describe")?.extract::<String>()) {
            Ok(state) => f.write_str(&state),
            Err(_) => write!(f, "{name}, whose `repr` fails"),
        }
    }
}
