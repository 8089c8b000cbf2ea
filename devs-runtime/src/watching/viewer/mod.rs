//! Shows a run in a browser, and lets the reader steer it.
//!
//! The run stays on the calling thread, and a server on another passes it requests. Nothing is ever
//! pushed: the page asks for what it shows, so a slow or closed one leaves nothing to pile up. The
//! panels are the report's own page, made afresh from the latest events.

mod guard;
mod history;
mod injection;
mod inspection;
mod pace;
mod pilot;
mod protocol;
mod routes;
mod server;

use std::io;

use self::history::Copier;
use self::injection::Filler;
pub use self::injection::FromJson;
use self::pilot::Pilot;
use self::server::Server;
use crate::debug::Checked;
use crate::observe::Observable;
use crate::snapshot::{Branchable, duplicate};
use crate::{Driver, Error, Model, Simulation};

const NOT_REVERSIBLE: &str = "To step back, derive `Clone` for every model, and run it by \
                              `runner.session(sim).reversible().run()`.";
const RECORDED: &str = "A run cannot step back while a trace, a report, an observer or \
                        `--list-lost` records it.";

pub(crate) struct Viewer<M: Model> {
    server: Option<Server>,
    fill: Option<Filler<M::Input>>,
    /// Or why the run cannot step back.
    copy: Result<Copier<M>, &'static str>,
}

impl<M: Observable> Viewer<M> {
    pub(crate) fn new() -> Self {
        Self { server: None, fill: None, copy: Err(NOT_REVERSIBLE) }
    }

    pub(crate) fn allow_injections(&mut self)
    where
        M::Input: FromJson,
    {
        self.fill = Some(injection::fill);
    }

    pub(crate) fn allow_stepping_back(&mut self)
    where
        M: Branchable,
    {
        self.copy = Ok(duplicate);
    }

    /// What has been written down cannot be taken back.
    pub(crate) fn note_recording(&mut self) {
        self.copy = self.copy.and(Err(RECORDED));
    }

    /// Port 0 stands for any that is free.
    pub(crate) fn listen(&mut self, port: u16) -> io::Result<()> {
        let named = |error: io::Error| {
            io::Error::new(error.kind(), format!("cannot serve on port {port}: {error}"))
        };
        self.server = Some(Server::start(port).map_err(named)?);
        Ok(())
    }

    pub(crate) fn address(&self) -> Option<&str> {
        self.server.as_ref().map(Server::address)
    }

    /// Answers the page until its reader ends the run, which gives true, or `proceed` is false.
    pub(crate) fn serve<'a, D: Driver<M>>(
        self,
        sim: Simulation<M, Checked<'a, M, D>>,
        end: Option<f64>,
        speed: Option<f64>,
        proceed: &mut dyn FnMut(&pilot::Filmed<'a, M, D>) -> bool,
    ) -> (Simulation<M, Checked<'a, M, D>>, Result<bool, Error>) {
        let Some(server) = self.server else { return (sim, Ok(true)) };
        let mut pilot = Pilot::new(sim, self.fill, self.copy, end.unwrap_or(f64::INFINITY), speed);
        let mut was_ended = false;
        while !was_ended && proceed(&pilot.sim) {
            if let Some(request) = server.next_request(pilot.work()) {
                was_ended = request.command == protocol::Command::End;
                // The page may have gone meanwhile.
                drop(request.reply.send(pilot.answer(request.command)));
            }
        }
        drop(server);
        let (sim, outcome) = pilot.land();
        (sim, outcome.map(|()| was_ended))
    }
}
