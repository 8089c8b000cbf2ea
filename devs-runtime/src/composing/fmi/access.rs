//! Sets and gets one variable, by the function for its type.

use std::ffi::CString;

use fmi::fmi2::instance::Common;
use fmi::fmi3::GetSet;

use super::binding::Binding;
use super::native::{Native, Status, done};
use super::value::Data;

/// The `fmi` crate copies a `Binary` into a buffer whose size must be chosen beforehand.
const LARGEST_BINARY: usize = 16 << 20;

impl Native {
    pub(super) fn set(&mut self, variable: &Binding, data: &Data) -> Result<(), Status> {
        let at = &[variable.reference];
        match self {
            Self::Two(fmu) => match data {
                Data::Float64(values) => done(fmu.set_real(at, values)),
                Data::Int32(values) => done(fmu.set_integer(at, values)),
                Data::Boolean(values) => done(fmu.set_boolean(at, &[values[0].into()])),
                Data::String(values) => done(fmu.set_string(at, &to_c(values))),
                _ => unreachable!("FMI 2 has no other types"),
            },
            Self::Three { instance: fmu, .. } => match data {
                Data::UInt8(bytes) if variable.length.is_none() => {
                    done(fmu.set_binary(at, &[bytes]))
                }
                Data::Float32(values) => done(fmu.set_float32(at, values)),
                Data::Float64(values) => done(fmu.set_float64(at, values)),
                Data::Int8(values) => done(fmu.set_int8(at, values)),
                Data::Int16(values) => done(fmu.set_int16(at, values)),
                Data::Int32(values) => done(fmu.set_int32(at, values)),
                Data::Int64(values) => done(fmu.set_int64(at, values)),
                Data::UInt8(values) => done(fmu.set_uint8(at, values)),
                Data::UInt16(values) => done(fmu.set_uint16(at, values)),
                Data::UInt32(values) => done(fmu.set_uint32(at, values)),
                Data::UInt64(values) => done(fmu.set_uint64(at, values)),
                Data::Boolean(values) => done(fmu.set_boolean(at, values)),
                Data::String(values) => done(fmu.set_string(at, &to_c(values))),
            },
        }
    }

    pub(super) fn get(&mut self, variable: &Binding) -> Result<Data, Status> {
        let at = &[variable.reference];
        let mut data = variable.element.blank(variable.length.unwrap_or(0));
        match self {
            Self::Two(fmu) => match &mut data {
                Data::Float64(values) => done(fmu.get_real(at, values)),
                Data::Int32(values) => done(fmu.get_integer(at, values)),
                Data::Boolean(values) => {
                    let mut value = [0];
                    done(fmu.get_boolean(at, &mut value)).map(|()| values[0] = value[0] != 0)
                }
                Data::String(values) => from_c(values, |texts| done(fmu.get_string(at, texts))),
                _ => unreachable!("FMI 2 has no other types"),
            },
            Self::Three { instance: fmu, binary_buffer } => match &mut data {
                Data::UInt8(bytes) if variable.length.is_none() => {
                    if binary_buffer.is_empty() {
                        // Zeroed pages take no memory until they are written.
                        *binary_buffer = vec![0; LARGEST_BINARY];
                    }
                    let sizes = fmu.get_binary(at, &mut [binary_buffer])?;
                    bytes.extend_from_slice(&binary_buffer[..sizes[0]]);
                    Ok(())
                }
                Data::Float32(values) => done(fmu.get_float32(at, values)),
                Data::Float64(values) => done(fmu.get_float64(at, values)),
                Data::Int8(values) => done(fmu.get_int8(at, values)),
                Data::Int16(values) => done(fmu.get_int16(at, values)),
                Data::Int32(values) => done(fmu.get_int32(at, values)),
                Data::Int64(values) => done(fmu.get_int64(at, values)),
                Data::UInt8(values) => done(fmu.get_uint8(at, values)),
                Data::UInt16(values) => done(fmu.get_uint16(at, values)),
                Data::UInt32(values) => done(fmu.get_uint32(at, values)),
                Data::UInt64(values) => done(fmu.get_uint64(at, values)),
                Data::Boolean(values) => done(fmu.get_boolean(at, values)),
                Data::String(values) => from_c(values, |texts| done(fmu.get_string(at, texts))),
            },
        }?;
        Ok(data)
    }
}

fn to_c(texts: &[String]) -> Vec<CString> {
    texts.iter().map(|text| CString::new(&**text).expect("`Binding::check` refuses NUL")).collect()
}

fn from_c(
    texts: &mut [String],
    get: impl FnOnce(&mut [CString]) -> Result<(), Status>,
) -> Result<(), Status> {
    let mut raw = vec![CString::default(); texts.len()];
    get(&mut raw)?;
    for (text, raw) in texts.iter_mut().zip(raw) {
        *text = raw.to_string_lossy().into_owned();
    }
    Ok(())
}
