use std::collections::BTreeMap;
use std::fmt::{self, Debug};
use std::path::Path;

use serde::de::DeserializeOwned;

use super::build::build;
use super::error::{DescriptionError, Fault};
use super::syntax::Syntax;
use super::value::Value;
use crate::Cause;
use crate::files::text::exact::decode;
use crate::network::node::{Node, node};
use crate::network::port::MessageType;
use crate::network::{Change, IntoComponent, Network};

type Constructor = dyn Fn(&Value) -> Result<Box<dyn Node>, Fault> + Send + Sync;

/// The models and message types that descriptions may name, and the means to load those.
///
/// It can be shared between threads, each of which loads a network of its own. See the
/// [module](super) for an example.
#[must_use]
pub struct Registry {
    constructors: BTreeMap<String, Box<Constructor>>,
    messages: BTreeMap<String, MessageType>,
}

impl Registry {
    /// A registry with no models. It knows the message types `bool`, `char`, `String`, `()`,
    /// `Change`, `f32`, `f64`, and the integers of up to 64 bits.
    pub fn new() -> Self {
        let empty = Self { constructors: BTreeMap::new(), messages: BTreeMap::new() };
        macro_rules! with_messages {
            ($($message:ty)*) => { empty$(.message::<$message>(stringify!($message)))* };
        }
        with_messages!(bool char String Change f32 f64 u8 u16 u32 u64 usize i8 i16 i32 i64 isize)
            .message::<()>("()")
    }

    /// Registers a model whose `parameters` are its own fields.
    ///
    /// # Panics
    ///
    /// If another model has the name.
    #[track_caller]
    pub fn model<M: IntoComponent + DeserializeOwned + 'static>(self, name: &str) -> Self {
        self.constructor(name, |model: M| Ok(model))
    }

    /// Registers a function from `parameters` to a model. An error from it stops the loading.
    ///
    /// ```
    /// # use devs_runtime::{description::Registry, prelude::*};
    /// # #[atomic]
    /// # #[derive(Debug)]
    /// # struct Worker;
    /// # impl Atomic for Worker {}
    /// coupled! {
    ///     struct Team(size: usize) {
    ///         components { workers: [Worker] = (0..size).map(|_| Worker) }
    ///     }
    /// }
    ///
    /// #[derive(serde::Deserialize)]
    /// struct TeamParameters {
    ///     size: usize,
    /// }
    ///
    /// let registry = Registry::new().constructor("Team", |TeamParameters { size }| match size {
    ///     0 => Err("a team needs a worker".into()),
    ///     _ => Ok(Team::new(size)),
    /// });
    /// let network = registry.parse_json(
    ///     r#"{"version": 1, "components": [{"name": "a", "type": "Team", "parameters": {"size": 3}}]}"#,
    /// )?;
    /// assert_eq!(network.component::<Team>("a")?.workers.len(), 3);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Panics
    ///
    /// If another model has the name.
    #[track_caller]
    pub fn constructor<P: DeserializeOwned, M: IntoComponent>(
        mut self,
        name: &str,
        construct: impl Fn(P) -> Result<M, Cause> + Send + Sync + 'static,
    ) -> Self {
        let construct = move |parameters: &Value| {
            construct(P::deserialize(parameters)?).map(node).map_err(Fault::new)
        };
        let earlier = self.constructors.insert(name.into(), Box::new(construct));
        assert!(earlier.is_none(), "the model `{name}` is registered twice");
        self
    }

    /// Registers a type for the `inputs` and `outputs` of a network.
    ///
    /// # Panics
    ///
    /// If another message type has the name.
    #[track_caller]
    pub fn message<T: Clone + Debug + 'static>(mut self, name: &str) -> Self {
        let earlier = self.messages.insert(name.into(), MessageType::of_named::<T>());
        assert!(earlier.is_none(), "the message type `{name}` is registered twice");
        self
    }

    /// Loads a file whose name ends in `.json` or `.toml`.
    ///
    /// # Errors
    ///
    /// If it cannot be read, is neither UTF-8 nor marked as UTF-16, or has a fault as for
    /// [`parse_json`](Self::parse_json).
    pub fn load(&self, file: impl AsRef<Path>) -> Result<Network, DescriptionError> {
        let file = file.as_ref();
        let loaded = Syntax::of_file(file).and_then(|syntax| {
            let bytes = std::fs::read(file).map_err(|error| DescriptionError::new(None, error))?;
            let text = decode(&bytes).map_err(|bad| DescriptionError::new(bad.line, bad.reason))?;
            self.parse(syntax, &text)
        });
        loaded.map_err(|mut error| {
            error.file = Some(file.into());
            error
        })
    }

    /// Builds the network that JSON `text` describes.
    ///
    /// # Errors
    ///
    /// If the syntax or the version is wrong, a key or a name is unknown, a constructor fails, or
    /// the network refuses a component or a coupling.
    pub fn parse_json(&self, text: &str) -> Result<Network, DescriptionError> {
        self.parse(Syntax::Json, text)
    }

    /// Builds the network that TOML `text` describes.
    ///
    /// # Errors
    ///
    /// As for [`parse_json`](Self::parse_json).
    pub fn parse_toml(&self, text: &str) -> Result<Network, DescriptionError> {
        self.parse(Syntax::Toml, text)
    }

    fn parse(&self, syntax: Syntax, text: &str) -> Result<Network, DescriptionError> {
        let text = text.trim_start_matches('\u{feff}');
        build(syntax.parse(text)?, self).map_err(|fault| {
            let line = syntax.line_of(text, &fault.keys);
            fault.on_line(line)
        })
    }

    pub(super) fn constructor_of(&self, name: &str) -> Result<&Constructor, Fault> {
        let known = self.constructors.keys().map(String::as_str);
        self.constructors
            .get(name)
            .map(Box::as_ref)
            .ok_or_else(|| Fault::unknown("model", name, known))
    }

    pub(super) fn message_type(&self, name: &str) -> Result<MessageType, Fault> {
        let known = self.messages.keys().map(String::as_str);
        self.messages.get(name).copied().ok_or_else(|| Fault::unknown("message type", name, known))
    }
}

impl Default for Registry {
    fn default() -> Self {
        Self::new()
    }
}

impl Debug for Registry {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Registry")
            .field("models", &self.constructors.keys())
            .field("messages", &self.messages.keys())
            .finish()
    }
}
