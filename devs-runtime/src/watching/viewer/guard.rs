//! Decides who may talk to the viewer. Any site in the reader's browser can send it requests.

use std::io;

use hyper::header::{HOST, HeaderName, ORIGIN};
use hyper::{HeaderMap, Uri};

pub(super) struct Guard {
    port: u16,
    token: String,
}

impl Guard {
    pub(super) fn new(port: u16) -> io::Result<Self> {
        let mut secret = [0; 16];
        getrandom::fill(&mut secret).map_err(|error| io::Error::other(error.to_string()))?;
        Ok(Self { port, token: format!("{:032x}", u128::from_le_bytes(secret)) })
    }

    pub(super) fn address(&self) -> String {
        format!("http://127.0.0.1:{}/?token={}", self.port, self.token)
    }

    pub(super) fn admit(&self, uri: &Uri, headers: &HeaderMap) -> Result<(), &'static str> {
        let all = |name: HeaderName| -> Vec<_> {
            headers.get_all(name).iter().map(|value| value.to_str().unwrap_or_default()).collect()
        };
        // A site can point a name of its own at 127.0.0.1, but cannot hide that name.
        let host = match all(HOST)[..] {
            [host] if self.is_own(host) && uri.authority().is_none() => host,
            _ => return Err("the viewer answers only as 127.0.0.1 or localhost, on its own port"),
        };
        if all(ORIGIN).iter().any(|origin| origin.strip_prefix("http://") != Some(host)) {
            return Err("the viewer answers only its own page");
        }
        let mut pairs = uri.query().unwrap_or_default().split('&');
        match pairs.find_map(|pair| pair.strip_prefix("token=")) {
            Some(token) if is_same(token, &self.token) => Ok(()),
            _ => Err("open the address that the program printed, with its token"),
        }
    }

    fn is_own(&self, host: &str) -> bool {
        let (name, port) = host.split_once(':').unwrap_or((host, "80"));
        matches!(name, "127.0.0.1" | "localhost") && port == self.port.to_string()
    }
}

/// Takes as long wherever the two differ.
fn is_same(a: &str, b: &str) -> bool {
    let differences =
        a.bytes().zip(b.bytes()).fold(0, |all, (a, b)| std::hint::black_box(all | (a ^ b)));
    a.len() == b.len() && differences == 0
}
