//! Posts one frame, and works out whether the server stored it.

use std::io::Read;
use std::sync::Arc;
use std::time::Duration;

use anyhow::{Result, bail};
use ureq::tls::{Certificate, RootCerts, TlsConfig};
use ureq::{Agent, SendBody};

const TIMEOUT: Duration = Duration::from_secs(60);
const CONNECT_TIMEOUT: Duration = Duration::from_secs(15);
const SHOWN_OF_ANSWER: u64 = 300;
const TOO_MANY_REQUESTS: u16 = 429;
const SERVICE_UNAVAILABLE: u16 = 503;

/// The result of a POST. Every variant but `Stored` holds the reason.
pub enum Outcome {
    Stored,
    /// It was not stored, and may be tried again.
    Unavailable(String),
    Refused(String),
    /// It may have been stored.
    InDoubt(String),
}

/// A SiDS server.
pub struct SidsServer {
    agent: Agent,
    url: String,
}

impl SidsServer {
    /// Creates a client. It connects only when a frame is posted.
    pub fn new(url: &str) -> Result<Self> {
        #[allow(
            deprecated,
            reason = "the other provider takes minutes to build on a Raspberry Pi"
        )]
        let crypto = Arc::new(rustls::crypto::ring::default_provider());
        let is_secure = url.to_lowercase().starts_with("https:");
        let roots = if is_secure {
            trusted_roots()?
        } else {
            RootCerts::WebPki
        };
        // Connections are not reused: the server may have closed one, and we could not tell if the frame was stored.
        // Redirects are not followed, because they would lose the form.
        let config = Agent::config_builder()
            .tls_config(
                TlsConfig::builder()
                    .unversioned_rustls_crypto_provider(crypto)
                    .root_certs(roots)
                    .build(),
            )
            .max_idle_connections(0)
            .max_redirects(0)
            .proxy(None)
            .http_status_as_error(false)
            .timeout_connect(Some(CONNECT_TIMEOUT))
            .timeout_global(Some(TIMEOUT))
            .user_agent(concat!("sattnc/", env!("CARGO_PKG_VERSION")));
        Ok(Self {
            agent: config.build().into(),
            url: url.to_owned(),
        })
    }

    /// Sends one form, and waits for the answer.
    pub fn post(&self, form: &str) -> Outcome {
        let mut unsent = form.as_bytes();
        let request = self
            .agent
            .post(&self.url)
            .content_type("application/x-www-form-urlencoded")
            .header("Content-Length", form.len());
        let mut response = match request.send(SendBody::from_reader(&mut unsent)) {
            Ok(response) => response,
            Err(error) if unsent.is_empty() => return Outcome::InDoubt(error.to_string()),
            Err(error) => return Outcome::Unavailable(error.to_string()),
        };
        let status = response.status();
        let mut answer = Vec::new();
        // A failure to read the body is ignored, because only the status decides the outcome.
        let _ = response
            .body_mut()
            .as_reader()
            .take(SHOWN_OF_ANSWER)
            .read_to_end(&mut answer);
        let cause = format!("{status} {}", String::from_utf8_lossy(&answer).trim());
        match status.as_u16() {
            200..300 => Outcome::Stored,
            TOO_MANY_REQUESTS | SERVICE_UNAVAILABLE => Outcome::Unavailable(cause),
            // SatNOGS DB can store a frame and then fail, and a proxy may give up on a server that is still working.
            500..600 => Outcome::InDoubt(cause),
            _ => match response.headers().get("location") {
                Some(location) => Outcome::Refused(format!(
                    "{status}, which redirects to {}: if that is right, give it as --url",
                    String::from_utf8_lossy(location.as_bytes())
                )),
                None => Outcome::Refused(cause),
            },
        }
    }
}

/// Loads the system's certificates, or those in `SSL_CERT_FILE` and `SSL_CERT_DIR`. The fallback is Mozilla's list.
fn trusted_roots() -> Result<RootCerts> {
    let found = rustls_native_certs::load_native_certs();
    if !found.certs.is_empty() {
        let roots = found
            .certs
            .iter()
            .map(|root| Certificate::from_der(root).to_owned());
        return Ok(roots.into());
    }
    if let Some(path) = std::env::var_os("SSL_CERT_FILE").filter(|path| !path.is_empty()) {
        bail!(
            "SSL_CERT_FILE names {}, from which no certificate could be read",
            path.display()
        );
    }
    Ok(RootCerts::WebPki)
}
