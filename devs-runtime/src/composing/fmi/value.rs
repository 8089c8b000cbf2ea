//! The values that cross to and from an FMU.

use std::fmt;

/// A type that can be given to an FMU, on an input port or as a start value.
///
/// That is each type of [`FromFmi`], and `&str`.
#[diagnostic::on_unimplemented(
    message = "an FMU has no variables of type `{Self}`",
    note = "use a number, `bool` or `String`, or a `Vec` or an array of one of them"
)]
pub trait ToFmi {
    #[doc(hidden)]
    const TYPE: Type;

    #[doc(hidden)]
    fn to_data(&self) -> Data;
}

/// A type that an FMU can send.
///
/// That is each number, `bool` and `String` of FMI, and for an array, a `Vec` or an array of them,
/// row by row. An enumeration is an `i32` in FMI 2 and an `i64` in FMI 3. A `Binary` is a `Vec<u8>`.
#[diagnostic::on_unimplemented(
    message = "an FMU cannot send a `{Self}`",
    note = "use a number, `bool` or `String`, or a `Vec` or an array of one of them"
)]
pub trait FromFmi: ToFmi + Sized {
    #[doc(hidden)]
    fn from_data(data: &Data) -> Option<Self>;
}

/// A Rust type, in the terms of FMI.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Type {
    pub(super) element: Element,
    pub(super) shape: Shape,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Shape {
    Scalar,
    Array(usize),
    Vec,
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let element = self.element.rust_name();
        match self.shape {
            Shape::Scalar => f.write_str(element),
            Shape::Array(length) => write!(f, "[{element}; {length}]"),
            Shape::Vec => write!(f, "Vec<{element}>"),
        }
    }
}

macro_rules! elements {
    ($($name:ident: $rust:ident),*) => {
        /// The type of one element of a value.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(super) enum Element {
            $($name),*
        }

        impl Element {
            /// The element that FMI 3 calls `name`.
            pub(super) fn named(name: &str) -> Option<Self> {
                match name {
                    $(stringify!($name) => Some(Self::$name),)*
                    _ => None,
                }
            }

            fn rust_name(self) -> &'static str {
                match self {
                    $(Self::$name => stringify!($rust)),*
                }
            }

            pub(super) fn blank(self, length: usize) -> Data {
                match self {
                    $(Self::$name => Data::$name(vec![$rust::default(); length])),*
                }
            }
        }

        /// The elements of one variable. A scalar has one.
        #[derive(Clone, Debug)]
        pub enum Data {
            $($name(Vec<$rust>)),*
        }

        impl Data {
            pub(super) fn len(&self) -> usize {
                match self {
                    $(Self::$name(elements) => elements.len()),*
                }
            }

            /// None for strings.
            #[allow(unreachable_patterns, reason = "two types are taken out of the list")]
            pub(super) fn numbers(&self) -> Vec<f64> {
                match self {
                    Self::String(_) => Vec::new(),
                    Self::Boolean(bools) => bools.iter().map(|&it| u8::from(it).into()).collect(),
                    $(Self::$name(elements) => {
                        elements.iter().filter_map(|it| it.to_string().parse().ok()).collect()
                    })*
                }
            }
        }

        $(
            impl ToFmi for $rust {
                const TYPE: Type = Type { element: Element::$name, shape: Shape::Scalar };

                fn to_data(&self) -> Data {
                    Data::$name(std::slice::from_ref(self).to_vec())
                }
            }

            impl FromFmi for $rust {
                fn from_data(data: &Data) -> Option<Self> {
                    Vec::from_data(data)?.pop()
                }
            }

            impl ToFmi for Vec<$rust> {
                const TYPE: Type = Type { element: Element::$name, shape: Shape::Vec };

                fn to_data(&self) -> Data {
                    Data::$name(self.clone())
                }
            }

            impl FromFmi for Vec<$rust> {
                fn from_data(data: &Data) -> Option<Self> {
                    if let Data::$name(elements) = data { Some(elements.clone()) } else { None }
                }
            }

            impl<const N: usize> ToFmi for [$rust; N] {
                const TYPE: Type = Type { element: Element::$name, shape: Shape::Array(N) };

                fn to_data(&self) -> Data {
                    Data::$name(self.to_vec())
                }
            }

            impl<const N: usize> FromFmi for [$rust; N] {
                fn from_data(data: &Data) -> Option<Self> {
                    Vec::<$rust>::from_data(data)?.try_into().ok()
                }
            }
        )*
    };
}

elements! {
    Float32: f32, Float64: f64, Int8: i8, Int16: i16, Int32: i32, Int64: i64,
    UInt8: u8, UInt16: u16, UInt32: u32, UInt64: u64, Boolean: bool, String: String
}

impl ToFmi for &str {
    const TYPE: Type = String::TYPE;

    fn to_data(&self) -> Data {
        Data::String(vec![(*self).into()])
    }
}
