use std::any::Any;
use std::fmt;

use serde::{Deserialize, Serialize};

use crate::kernel::inspect::AnyComponent;
use crate::kernel::run::blame::culprits;
use crate::running::panics;
use crate::{Error, Path};

/// Why a job cannot go on: some rank failed, or the ranks disagree.
///
/// It is the cause of the [`Error::Environment`] that a rank gets when another one fails. By then
/// it has been printed, and [`launch`](super::launch) will end the job.
#[derive(Clone, Serialize, Deserialize)]
pub struct Fault {
    rank: usize,
    scene: Option<Scene>,
    message: String,
}

#[derive(Clone, Serialize, Deserialize)]
struct Scene {
    path: String,
    time: f64,
}

impl Fault {
    pub(super) fn new(rank: usize, message: impl fmt::Display) -> Self {
        Self { rank, scene: None, message: message.to_string() }
    }

    pub(super) fn of_error(rank: usize, error: &Error) -> Self {
        let (scene, text) =
            (Scene { path: error.path().to_string(), time: error.time() }, error.to_string());
        let cause = text.strip_prefix(&scene.to_string()).unwrap_or(&text);
        Self { rank, scene: Some(scene), message: cause.into() }
    }

    /// The rank on which it was found.
    #[must_use]
    pub fn rank(&self) -> usize {
        self.rank
    }

    /// The line for standard error.
    pub(super) fn report(&self) -> String {
        let scene = self.scene.as_ref().map(Scene::to_string).unwrap_or_default();
        format!("error on rank {}: {scene}{}\n", self.rank, self.message)
    }

    /// An error at the model that failed, if one did, and otherwise at the root and `now`.
    pub(super) fn into_error<M>(self, now: f64) -> Error {
        let (path, time) = match &self.scene {
            Some(scene) => (Path(scene.path.clone()), scene.time),
            None => (Path::of_root::<M>(), now),
        };
        Error::Environment { path, time, cause: Box::new(self) }
    }
}

/// The path is empty if no component of the root panicked.
pub(super) fn error_of_panic(
    root: &dyn AnyComponent,
    time: f64,
    payload: &(dyn Any + Send),
) -> Error {
    let (path, cause) = match culprits(root).first() {
        Some(culprit) => {
            (culprit.path.clone(), format!("{} ({culprit})", panics::describe(payload)))
        }
        None => (Path::default(), panics::describe(payload)),
    };
    Error::Model { path, time, cause: cause.into() }
}

impl fmt::Display for Scene {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "`{}` at time {}: ", self.path, self.time)
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} (on rank {})", self.message, self.rank)
    }
}

/// The same sentence as `Display`, since `unwrap` prints this.
impl fmt::Debug for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for Fault {}
