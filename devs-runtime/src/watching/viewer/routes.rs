//! From an HTTP request to a command, and from its answer back.

use std::sync::mpsc::SyncSender;

use http_body_util::{BodyExt, Full, Limited};
use hyper::body::{Body, Bytes, Incoming};
use hyper::header::{self, HeaderValue};
use hyper::{Method, Response, StatusCode};
use serde::Serialize;
use tokio::sync::oneshot;

use super::guard::Guard;
use super::protocol::{Answer, Command, Request};

const BODY_LIMIT: usize = 64 << 10;
const HTML: &str = "text/html; charset=utf-8";
const POLICY: &str = "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; \
                      img-src data:; connect-src 'self'; frame-src 'self'; frame-ancestors 'self'";

/// It holds no text of the model's.
const PAGE: &str = concat!(
    include_str!("page/head.html"),
    "<style>\n",
    include_str!("../report/page/style.css"),
    include_str!("page/style.css"),
    "</style>\n",
    include_str!("page/body.html"),
    "<script>\n'use strict';\n",
    include_str!("../report/page/dom.js"),
    include_str!("page/screen.js"),
    include_str!("page/sidebar.js"),
    include_str!("page/main.js"),
    "</script>\n</html>\n",
);

/// Follows the report's page, to fit it into the viewer's and hand over its panels.
const FRAMING: &str = "<style>header { display: none; } body { min-height: 0; padding: 0; }</style>\n\
                       <script>window.panels = report;</script>\n";

type Reply = Response<Full<Bytes>>;

struct Refusal(StatusCode, String);

pub(super) struct Routes {
    pub(super) guard: Guard,
    pub(super) to_run: SyncSender<Request>,
}

impl Routes {
    pub(super) async fn respond(&self, request: hyper::Request<Incoming>) -> Reply {
        self.route(request).await.unwrap_or_else(|Refusal(status, why)| {
            let mut refusal = reply("text/plain; charset=utf-8", why);
            *refusal.status_mut() = status;
            refusal
        })
    }

    async fn route(&self, request: hyper::Request<Incoming>) -> Result<Reply, Refusal> {
        let (head, body) = request.into_parts();
        self.guard
            .admit(&head.uri, &head.headers)
            .map_err(|why| Refusal(StatusCode::FORBIDDEN, why.into()))?;
        let command = match (head.method, head.uri.path()) {
            (Method::GET, "/") => return Ok(reply(HTML, PAGE)),
            (Method::GET, "/report") => Command::Draw,
            (Method::POST, "/command") => read(body).await?,
            _ => return Err(Refusal(StatusCode::NOT_FOUND, "the viewer has no such page".into())),
        };
        match self.ask(command).await? {
            Answer::Status(status) => json(&status),
            Answer::Inspection(inspection) => json(&inspection),
            Answer::Report(mut page) => {
                page.extend(FRAMING.bytes());
                Ok(reply(HTML, page))
            }
        }
    }

    async fn ask(&self, command: Command) -> Result<Answer, Refusal> {
        let unavailable = |why: &str| Refusal(StatusCode::SERVICE_UNAVAILABLE, why.into());
        let (reply, answer) = oneshot::channel();
        let sent = self.to_run.try_send(Request { command, reply });
        sent.map_err(|_| unavailable("the run is busy with a long step"))?;
        let answer = answer.await.map_err(|_| unavailable("the run has ended"))?;
        answer.map_err(|why| Refusal(StatusCode::UNPROCESSABLE_ENTITY, why))
    }
}

async fn read(body: Incoming) -> Result<Command, Refusal> {
    let too_long = || {
        Refusal(StatusCode::PAYLOAD_TOO_LARGE, format!("a command has at most {BODY_LIMIT} bytes"))
    };
    if body.size_hint().lower() > BODY_LIMIT as u64 {
        return Err(too_long());
    }
    let body = Limited::new(body, BODY_LIMIT).collect().await.map_err(|_| too_long())?;
    serde_json::from_slice(&body.to_bytes())
        .map_err(|error| Refusal(StatusCode::BAD_REQUEST, format!("this is no command: {error}")))
}

fn json(value: &impl Serialize) -> Result<Reply, Refusal> {
    let failed =
        |error: serde_json::Error| Refusal(StatusCode::INTERNAL_SERVER_ERROR, error.to_string());
    Ok(reply("application/json", serde_json::to_vec(value).map_err(failed)?))
}

fn reply(media_type: &'static str, body: impl Into<Bytes>) -> Reply {
    let mut reply = Response::new(Full::new(body.into()));
    let headers = [
        (header::CONTENT_TYPE, media_type),
        (header::CACHE_CONTROL, "no-store"),
        (header::CONTENT_SECURITY_POLICY, POLICY),
        (header::REFERRER_POLICY, "same-origin"),
        (header::X_CONTENT_TYPE_OPTIONS, "nosniff"),
    ];
    reply
        .headers_mut()
        .extend(headers.map(|(name, value)| (name, HeaderValue::from_static(value))));
    reply
}
