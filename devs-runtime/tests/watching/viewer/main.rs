//! The viewer's server, as a client meets it. `browser` holds the tests of its page.
//!
//! Each test starts this program again as a `stage`, and talks only to the address that it prints.
#![cfg(feature = "viewer")]

mod guards;
mod models;
mod steering;

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, ChildStderr, Command, Stdio};
use std::time::{Duration, Instant};
use std::{env, thread};

use serde_json::{Value, json};

const PATIENCE: Duration = Duration::from_secs(60);

#[test]
#[ignore = "it serves until a client ends it; other tests start it"]
fn stage() {
    if let Ok(line) = env::var("STAGE") {
        models::play(&line);
    }
}

struct Stage {
    child: Child,
    said: BufReader<ChildStderr>,
    host: String,
    token: String,
}

impl Stage {
    /// `line` is the name of a model, and options for the runner.
    fn start(line: &str) -> Self {
        let mut command = Command::new(env::current_exe().unwrap());
        command.args(["--exact", "stage", "--ignored", "--nocapture"]).env("STAGE", line);
        let mut child = command.stdout(Stdio::null()).stderr(Stdio::piped()).spawn().unwrap();
        let (mut said, mut first) = (BufReader::new(child.stderr.take().unwrap()), String::new());
        said.read_line(&mut first).unwrap();
        let address = first.trim_end().strip_prefix("the viewer is at http://");
        let (host, token) = address.and_then(|it| it.split_once("/?token=")).expect(&first);
        Self { child, said, host: host.into(), token: token.into() }
    }

    fn connect(&self) -> TcpStream {
        let stream = TcpStream::connect(&self.host).unwrap();
        stream.set_read_timeout(Some(PATIENCE)).unwrap();
        stream
    }

    /// Sends `request` with `HOST` and `TOKEN` filled in.
    fn send(&self, request: &str) -> TcpStream {
        let mut stream = self.connect();
        // The server may refuse before it has read all.
        drop(stream.write_all(
            request.replace("HOST", &self.host).replace("TOKEN", &self.token).as_bytes(),
        ));
        stream
    }

    /// The status and the body of the answer.
    fn exchange(&self, request: &str) -> (u16, String) {
        let mut answer = Vec::new();
        drop(self.send(request).read_to_end(&mut answer));
        let answer = String::from_utf8(answer).unwrap();
        let (head, body) = answer.split_once("\r\n\r\n").unwrap();
        (head[9..12].parse().unwrap(), body.into())
    }

    fn try_ask(&self, command: &Value) -> Result<Value, String> {
        match self.exchange(&post("Host: HOST", &command.to_string())) {
            (200, body) => Ok(serde_json::from_str(&body).unwrap()),
            (_, why) => Err(why),
        }
    }

    #[track_caller]
    fn ask(&self, command: &Value) -> Value {
        self.try_ask(command).unwrap()
    }

    #[track_caller]
    fn press(&self, button: &str) -> Value {
        self.ask(&json!({ "do": button }))
    }

    fn wait_for(&self, holds: impl Fn(&Value) -> bool) -> Value {
        let started = Instant::now();
        loop {
            let status = self.press("look");
            if holds(&status) {
                return status;
            }
            assert!(started.elapsed() < PATIENCE, "{status}");
            thread::sleep(Duration::from_millis(10));
        }
    }

    /// Runs until it pauses.
    fn run(&self, until: Option<f64>) -> Value {
        self.ask(&json!({ "do": "run", "until": until }));
        self.wait_for(|status| status["running"] == false)
    }

    fn report(&self) -> String {
        self.exchange("GET /report?token=TOKEN HTTP/1.1\r\nHost: HOST\r\n\r\n").1
    }

    /// Whether the program succeeded, and what it said.
    fn outcome(mut self) -> (bool, String) {
        let mut said = String::new();
        self.said.read_to_string(&mut said).unwrap();
        (self.child.wait().unwrap().success(), said)
    }
}

impl Drop for Stage {
    fn drop(&mut self) {
        drop(self.child.kill().and_then(|()| self.child.wait()));
    }
}

fn post(headers: &str, body: &str) -> String {
    let length = body.len();
    format!(
        "POST /command?token=TOKEN HTTP/1.1\r\n{headers}\r\nContent-Length: {length}\r\n\r\n{body}"
    )
}
