//! The server's thread, and the bounds on what its clients can hold.

use std::collections::VecDeque;
use std::io;
use std::net::{self, Ipv4Addr};
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use hyper::server::conn::http1;
use hyper::service::service_fn;
use hyper_util::rt::{TokioIo, TokioTimer};
use tokio::net::{TcpListener, TcpStream};
use tokio::sync::oneshot;
use tokio::{runtime, task, time};

use super::guard::Guard;
use super::protocol::Request;
use super::routes::Routes;

/// One more closes the oldest, so that slow clients cannot lock the reader out.
const MOST_CONNECTIONS: usize = 32;
const HEAD_LIMIT: usize = 16 << 10;
const HEAD_TIME: Duration = Duration::from_secs(10);
/// For the answer to `End` to reach the page.
const FAREWELL: Duration = Duration::from_millis(100);

pub(super) struct Server {
    address: String,
    requests: Receiver<Request>,
    /// The thread ends when the sender is dropped.
    thread: Option<(oneshot::Sender<()>, JoinHandle<()>)>,
}

impl Server {
    pub(super) fn start(port: u16) -> io::Result<Self> {
        let listener = net::TcpListener::bind((Ipv4Addr::LOCALHOST, port))?;
        listener.set_nonblocking(true)?;
        let guard = Guard::new(listener.local_addr()?.port())?;
        let address = guard.address();
        let (to_run, requests) = mpsc::sync_channel(MOST_CONNECTIONS);
        let runtime = runtime::Builder::new_current_thread().enable_io().enable_time().build()?;
        let listener = {
            let _within = runtime.enter();
            TcpListener::from_std(listener)?
        };
        runtime.spawn(accept(listener, Arc::new(Routes { guard, to_run })));
        let (stop, stopped) = oneshot::channel();
        let thread = thread::Builder::new().name("viewer".into()).spawn(move || {
            runtime.block_on(async {
                drop(stopped.await);
                time::sleep(FAREWELL).await;
            });
        })?;
        Ok(Self { address, requests, thread: Some((stop, thread)) })
    }

    pub(super) fn address(&self) -> &str {
        &self.address
    }

    pub(super) fn next_request(&self, patience: Duration) -> Option<Request> {
        self.requests.recv_timeout(patience).ok()
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        if let Some((stop, thread)) = self.thread.take() {
            drop(stop);
            drop(thread.join());
        }
    }
}

async fn accept(listener: TcpListener, routes: Arc<Routes>) {
    let mut connections = VecDeque::<task::JoinHandle<()>>::new();
    loop {
        let Ok((stream, _)) = listener.accept().await else {
            // The process may be out of descriptors for a while.
            time::sleep(FAREWELL).await;
            continue;
        };
        connections.retain(|connection| !connection.is_finished());
        if connections.len() == MOST_CONNECTIONS {
            connections.pop_front().inspect(|oldest| oldest.abort());
        }
        connections.push_back(task::spawn(converse(stream, Arc::clone(&routes))));
        // A client that has sent its request gets its turn before others can crowd it out.
        task::yield_now().await;
    }
}

async fn converse(stream: TcpStream, routes: Arc<Routes>) {
    let service = service_fn(|request| async { Ok::<_, io::Error>(routes.respond(request).await) });
    let mut http = http1::Builder::new();
    http.keep_alive(false)
        .max_buf_size(HEAD_LIMIT)
        .timer(TokioTimer::new())
        .header_read_timeout(HEAD_TIME);
    // A client that breaks off harms only itself.
    drop(http.serve_connection(TokioIo::new(stream), service).await);
}
