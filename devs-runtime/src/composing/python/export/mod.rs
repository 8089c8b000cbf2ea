//! Rust models as classes of a Python module.

pub(super) mod class;
mod engine;
mod exception;
pub(super) mod held;
mod quantities;
mod run;

/// Makes a Python module with a class for each model. `maturin develop` builds and installs it.
///
/// A class has parameters, which are `Deserialize`, and an expression that makes the model of them.
/// The expression may use `?`. A parameter with a default is `Serialize` too. Doc comments become
/// docstrings.
///
/// This also declares a Rust module of the same name. Its `register()` lets the Python code that
/// runs within this program `import` the module, with nothing installed.
///
/// ```
/// use devs_runtime::prelude::*;
///
/// #[atomic(outputs(ring: u8))]
/// struct Alarm(f64);
///
/// impl Atomic for Alarm {
///     fn init(&mut self, cx: &mut Context<Self>) {
///         cx.hold_in(AlarmPhase::Active, self.0);
///     }
///
///     fn lambda(&self, _: &Context<Self>, output: &mut Self::Output) {
///         output.ring.send(3);
///     }
/// }
///
/// devs_runtime::python_module! {
///     mod clocks {
///         /// Rings once.
///         class Alarm(hour: f64 = 7.0) = Alarm(hour);
///     }
/// }
///
/// fn main() -> Result<(), devs_runtime::Cause> {
///     clocks::register()
/// }
/// ```
///
/// ```python
/// alarm = clocks.Alarm(hour=6.5)
/// alarm.run()
/// assert alarm.outputs("ring") == {"time": [6.5], "value": [3]}
/// ```
#[macro_export]
macro_rules! python_module {
    (
        $(#[doc = $module_doc:literal])*
        $visibility:vis mod $module:ident {
            $(
                $(#[doc = $doc:literal])*
                class $class:ident $(($($name:ident: $type:ty $(= $default:expr)?),* $(,)?))?
                    = $model:expr;
            )*
        }
    ) => {
        #[cfg(panic = "abort")]
        ::core::compile_error!("with `panic = \"abort\"`, a panic in a model would end Python");

        #[doc = "A Python module."]
        $visibility mod $module {
            #[allow(unused_imports)]
            use super::*;
            #[allow(unused_imports)]
            use $crate::python::__private::HoldOnThisThread as _;

            const __MODULE: $crate::python::__private::Module = $crate::python::__private::Module {
                name: ::core::stringify!($module),
                doc: ::core::concat!($($module_doc, "\n"),*),
                classes: &[$($crate::python::__private::Class {
                    name: ::core::stringify!($class),
                    doc: ::core::concat!($($doc, "\n"),*),
                    parameters: &[$($($crate::python::__private::Parameter {
                        name: ::core::stringify!($name),
                        default: $crate::python_module!(@default $type $(= $default)?),
                    }),*)?],
                    build: |arguments| {
                        $($(let $name: $type = arguments.get(::core::stringify!($name))?;)*)?
                        let model = || ::core::result::Result::Ok($model);
                        ::core::result::Result::Ok(arguments.start(model)?.hold())
                    },
                }),*],
            };

            /// Lets Python code within this program import the module.
            ///
            /// # Errors
            ///
            /// If two classes share a name, or Python refuses the parameters of one.
            #[allow(dead_code)]
            pub fn register() -> ::core::result::Result<(), $crate::Cause> {
                __MODULE.register()
            }

            mod __entry {
                use $crate::python::__private::pyo3::{self, Bound, PyResult, types::PyModule};

                #[pyo3::pymodule(crate = "::devs_runtime::python::__private::pyo3")]
                fn $module(module: &Bound<'_, PyModule>) -> PyResult<()> {
                    super::__MODULE.fill(module)
                }
            }
        }
    };
    (@default $type:ty) => { ::core::option::Option::None };
    (@default $type:ty = $default:expr) => {
        ::core::option::Option::Some(|py| $crate::python::__private::default::<$type>(py, $default))
    };
}
