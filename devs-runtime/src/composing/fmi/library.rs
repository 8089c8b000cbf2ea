//! An FMU's binary, as a shared library.

use std::any::Any;
use std::error::Error;

use fmi::traits::FmiImport;

use super::archive::Import;

/// Loads the binary, which stays loaded as long as the result lives. Checks that it has each
/// function that we may call, since the `fmi` crate would panic at the call.
pub(super) fn load(import: &Import, identifier: &str) -> Result<Box<dyn Any>, String> {
    macro_rules! load {
        ($import:ident: $($function:ident)*) => {{
            let library = $import.binding(identifier).map_err(|error| not_loaded(&error))?;
            $(if library.$function.is_err() {
                return Err(format!("its binary lacks the function {}", stringify!($function)));
            })*
            Ok(Box::new(library))
        }};
    }
    match import {
        Import::Two(import) => load! { import:
            fmi2Instantiate fmi2SetDebugLogging fmi2SetupExperiment fmi2EnterInitializationMode
            fmi2ExitInitializationMode fmi2DoStep fmi2GetBooleanStatus fmi2Terminate fmi2FreeInstance
            fmi2GetReal fmi2GetInteger fmi2GetBoolean fmi2GetString
            fmi2SetReal fmi2SetInteger fmi2SetBoolean fmi2SetString
        },
        Import::Three(import) => load! { import:
            fmi3InstantiateCoSimulation fmi3EnterConfigurationMode fmi3ExitConfigurationMode
            fmi3EnterInitializationMode fmi3ExitInitializationMode fmi3DoStep fmi3Terminate
            fmi3FreeInstance fmi3GetFloat32 fmi3GetFloat64 fmi3GetInt8 fmi3GetInt16 fmi3GetInt32
            fmi3GetInt64 fmi3GetUInt8 fmi3GetUInt16 fmi3GetUInt32 fmi3GetUInt64 fmi3GetBoolean
            fmi3GetString fmi3GetBinary fmi3SetFloat32 fmi3SetFloat64 fmi3SetInt8 fmi3SetInt16
            fmi3SetInt32 fmi3SetInt64 fmi3SetUInt8 fmi3SetUInt16 fmi3SetUInt32 fmi3SetUInt64
            fmi3SetBoolean fmi3SetString fmi3SetBinary
        },
    }
}

fn not_loaded(error: &dyn Error) -> String {
    let cause = error.source().unwrap_or(error).to_string();
    let wants_python = ["symbol: Py", "symbol: _Py"].iter().any(|sign| cause.contains(sign));
    let advice =
        if wants_python { "; it needs Python, so name libpython in LD_PRELOAD" } else { "" };
    format!("its binary does not load: {cause}{advice}")
}
