//! Lets in only the page that the printed address opens.
//!
//! The token keeps out other users of the machine, and other sites. It is in the path, since a cookie would go to
//! every port. `Host` keeps out a site that has made its own name resolve to this machine.

use hyper::header::{HOST, HeaderMap, ORIGIN};
use sha2::{Digest, Sha256};

use super::Result;
use crate::api::live::fault;

pub(super) struct Guard {
    port: u16,
    token: String,
}

impl Guard {
    pub(super) fn new(port: u16) -> Result<Self> {
        let mut bytes = [0; 16];
        getrandom::fill(&mut bytes).map_err(|cause| fault(format!("cannot make a token: {cause}"), None))?;
        Ok(Self { port, token: format!("{:032x}", u128::from_be_bytes(bytes)) })
    }

    pub(super) fn address(&self) -> String {
        format!("http://127.0.0.1:{}/{}/", self.port, self.token)
    }

    fn is_ours(&self, host: &str) -> bool {
        let (name, port) = host.rsplit_once(':').unwrap_or((host, "80"));
        ["127.0.0.1", "localhost"].contains(&name) && port == self.port.to_string()
    }

    /// What the path has after the token, if the request may pass.
    pub(super) fn admit<'a>(&self, path: &'a str, headers: &HeaderMap) -> Option<&'a str> {
        let [host] = headers.get_all(HOST).iter().collect::<Vec<_>>()[..] else { return None };
        let host = host.to_str().ok().filter(|host| self.is_ours(host))?;
        let is_own_page = headers.get_all(ORIGIN).iter().all(|origin| *origin == format!("http://{host}"));
        let path = path.strip_prefix('/')?;
        let (token, rest) = path.split_at(path.find('/').unwrap_or(path.len()));
        // Digests are compared, so that the time it takes says nothing of the token.
        (is_own_page && Sha256::digest(token) == Sha256::digest(&self.token)).then_some(rest)
    }
}
