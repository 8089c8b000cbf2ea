/// Implements `Debug` and serde's traits for a model that holds closures, over the listed fields.
///
/// Closures cannot be saved, so such a model is restored in place, into one that has them. The
/// names are those of the stored format; `name = a.b` takes the value from a nested field.
/// A field that a released checkpoint lacks needs `#[serde(default)]`.
/// `keeping` names a property that the closures rely on, which a restore must not change.
macro_rules! holds_closures {
    ($model:ident<$($generic:ident $(: $bound:ident)?),*> $(where $($stored:ident),+)? {
        $($(#[$serde:meta])* $name:ident $(= $($field:ident).+)?),+ $(,)?
    } $(keeping $what:literal = $shape:expr)?) => {
        impl<$($generic: Clone $(+ $bound)?),*> std::fmt::Debug for $model<$($generic),*>
        $(where $($stored: std::fmt::Debug),+)?
        {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.debug_struct(stringify!($model))
                    $(.field(stringify!($name), &holds_closures!(@in self, $name $($($field)+)?)))+
                    .finish_non_exhaustive()
            }
        }

        #[cfg(feature = "serde")]
        #[allow(non_camel_case_types, reason = "each field's type is inferred")]
        const _: () = {
            #[derive(serde::Serialize, serde::Deserialize)]
            #[serde(deny_unknown_fields, rename = "State")]
            struct Stored<$($name),+> {
                $($(#[$serde])* $name: $name),+
            }

            impl<$($generic: Clone $(+ $bound)?),*> serde::Serialize for $model<$($generic),*>
            $(where $($stored: serde::Serialize),+)?
            {
                fn serialize<W: serde::Serializer>(&self, writer: W) -> Result<W::Ok, W::Error> {
                    Stored { $($name: &holds_closures!(@in self, $name $($($field)+)?)),+ }
                        .serialize(writer)
                }
            }

            /// Only `deserialize_in_place` succeeds, since closures are not stored.
            impl<'de, $($generic: Clone $(+ $bound)?),*> serde::Deserialize<'de> for $model<$($generic),*>
            $(where $($stored: serde::Deserialize<'de>),+)?
            {
                fn deserialize<R: serde::Deserializer<'de>>(reader: R) -> Result<Self, R::Error> {
                    // A checkpoint tells models apart by the name that they ask for here.
                    drop(reader.deserialize_struct(stringify!($model), &[], serde::de::IgnoredAny));
                    Err(serde::de::Error::custom(concat!(
                        "a `",
                        stringify!($model),
                        "` holds closures, so it can only be restored into a model that has them: ",
                        "make it a component, not a field of an atomic model",
                    )))
                }

                fn deserialize_in_place<R: serde::Deserializer<'de>>(
                    reader: R,
                    place: &mut Self,
                ) -> Result<(), R::Error> {
                    let stored = Stored::deserialize(reader)?;
                    $(let shape_of: fn(&Self) -> _ = $shape;
                    let fresh = shape_of(place);)?
                    $(holds_closures!(@in place, $name $($($field)+)?) = stored.$name;)+
                    $(if shape_of(place) != fresh {
                        let cause = concat!("the saved model had another ", $what);
                        return Err(serde::de::Error::custom(cause));
                    })?
                    Ok(())
                }
            }
        };
    };
    (@in $model:ident, $name:ident) => { $model.$name };
    (@in $model:ident, $name:ident $($field:ident)+) => { $model$(.$field)+ };
}

pub(crate) use holds_closures;
