//! The thread on which an FMU lives.
//!
//! An instance is not `Send`, and many FMUs keep state by thread. So it stays on one thread from
//! loading to unloading, and the component, which only talks to it, may move between threads.

use std::sync::mpsc::{self, Receiver, Sender};
use std::thread::{self, JoinHandle};

use super::archive::Import;
use super::instance::{Instance, Sample, Setup, Step};
use super::{library, messages};

/// Generated solvers keep large arrays on the stack, and expect a main thread's at least.
const STACK_SIZE: usize = 16 << 20;

pub(super) enum Request {
    /// Ends the current run, if there is one, and starts another at this time.
    Start(f64),
    Step(Step),
    Stop,
}

type Reply = Result<Sample, String>;

pub(super) struct Worker {
    requests: Sender<Request>,
    replies: Receiver<Reply>,
    /// Last, so that the thread has seen `requests` close when it is awaited.
    _thread: Joined,
}

/// Waits for the thread, so that the FMU has ended and its folder is gone before the program is.
struct Joined(Option<JoinHandle<()>>);

impl Drop for Joined {
    fn drop(&mut self) {
        self.0.take().map(JoinHandle::join);
    }
}

impl Worker {
    /// Returns once the binary is loaded.
    pub(super) fn spawn(import: Import, setup: Setup) -> Result<Self, String> {
        let (requests, inbox) = mpsc::channel();
        let (outbox, replies) = mpsc::channel();
        let thread = thread::Builder::new()
            .name(format!("FMU {}", setup.identifier))
            .stack_size(STACK_SIZE)
            .spawn(move || serve(&import, &setup, &inbox, &outbox))
            .map_err(|error| format!("cannot start a thread for it: {error}"))?;
        let worker = Self { requests, replies, _thread: Joined(Some(thread)) };
        worker.reply().map(|_| worker)
    }

    pub(super) fn ask(&self, request: Request) -> Reply {
        self.requests.send(request).ok();
        self.reply()
    }

    fn reply(&self) -> Reply {
        // The `fmi` crate panics at a status that it does not expect, which ends the thread.
        let lost = "it returned a status that is not allowed, such as `pending`";
        self.replies.recv().unwrap_or_else(|_| Err(lost.into()))
    }
}

fn serve(import: &Import, setup: &Setup, inbox: &Receiver<Request>, outbox: &Sender<Reply>) {
    let library = library::load(import, &setup.identifier);
    outbox.send(library.as_ref().map(|_| Sample::default()).map_err(String::clone)).ok();
    let name = &setup.identifier;
    let mut running: Option<Instance> = None;
    for request in inbox {
        if running.as_ref().is_some_and(Instance::is_corrupt) {
            let reply = match request {
                Request::Stop => Ok(Sample::default()),
                _ => Err("it has failed fatally, and must be built again".into()),
            };
            outbox.send(reply).ok();
            continue;
        }
        if matches!(request, Request::Start(_)) {
            stop(running.take(), name);
            if setup.may_install_logger {
                messages::listen();
            }
        }
        let reply = messages::quoting(name, || match request {
            Request::Start(time) => running.insert(Instance::new(import, setup)?).initialize(time),
            Request::Step(step) => running.as_mut().ok_or("it is not running")?.step(step),
            Request::Stop => terminate(running.take()).map(|()| Sample::default()),
        });
        outbox.send(reply).ok();
    }
    stop(running, name);
}

fn terminate(running: Option<Instance>) -> Result<(), String> {
    running.map_or(Ok(()), Instance::terminate)
}

/// For a run that was not finished. Nobody waits for its end, so a fault is only a warning.
fn stop(running: Option<Instance>, name: &str) {
    if let Err(fault) = messages::quoting(name, || terminate(running)) {
        messages::warn(name, &fault);
    }
}
