//! Listening on the loopback address, for the one page that knows the token.

mod assets;
mod one_recipe;
mod start;

use std::io;
use std::net::{Ipv4Addr, TcpListener};
use std::path::Path;
use std::time::Duration;

use oxhttp::model::header::{CONTENT_LENGTH, HOST, TRANSFER_ENCODING};
use oxhttp::model::{Body, Method, Request, Response, StatusCode};
use oxhttp::{ListeningServer, Server};

use super::reply::Reply;
use super::routes::Routes;
use crate::error::{Error, ErrorKind, Result};
use crate::recipe::Recipe;
use one_recipe::Answer;
use start::Start;

/// A browser opens six, and keeps them for some minutes.
const MOST_CONNECTIONS: usize = 64;
/// A connection that has been idle for so long is closed, so that it holds no thread.
const IDLE: Duration = Duration::from_secs(600);

const HEADERS: [(&str, &str); 4] = [
    (
        "content-security-policy",
        "default-src 'self'; img-src 'self' data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
    ),
    ("referrer-policy", "no-referrer"),
    ("x-content-type-options", "nosniff"),
    ("cache-control", "no-store"),
];

/// A page on which every change to a pattern or a set shows at once. It is served until the process ends.
///
/// The server listens on the loopback address only, and answers only under the random token in its
/// [address](Self::address). No request reads or writes a file.
pub struct LivePreview {
    address: String,
    server: ListeningServer,
}

impl LivePreview {
    /// Starts to serve, with a recipe as the form's first values. Port 0 picks a free one.
    ///
    /// # Errors
    /// If the port cannot be opened.
    pub fn start(recipe: &Recipe, port: u16) -> Result<Self> {
        one_recipe::check(recipe)?;
        Self::serve(Routes::new(recipe), port)
    }

    /// As [`start`](Self::start), from whatever [`Slides::read`](crate::Slides::read) takes. The page
    /// opens the whole set, with the options of `changes` in every pattern that they apply to.
    ///
    /// # Errors
    /// If the path describes no frames of ours, or the port cannot be opened.
    pub fn start_from(path: impl AsRef<Path>, changes: &Recipe, port: u16) -> Result<Self> {
        match Start::read(path.as_ref())? {
            Start::Frame(stored) => Self::start(&changes.over(&stored), port),
            Start::Set(opened) => {
                let mut routes = Routes::new(changes);
                routes.form["start"] = opened;
                Self::serve(routes, port)
            }
        }
    }

    fn serve(routes: Routes, port: u16) -> Result<Self> {
        let failed = |error: io::Error| {
            Error::new(
                ErrorKind::Device,
                format!("cannot listen on port {port}: {error}; choose another port"),
            )
        };
        // The server cannot say which port it got, so a free one is found first.
        let free =
            TcpListener::bind((Ipv4Addr::LOCALHOST, port)).and_then(|socket| socket.local_addr());
        let socket = free.map_err(failed)?;
        let mut random = [0; 16];
        getrandom::fill(&mut random)
            .map_err(|error| failed(io::Error::other(error.to_string())))?;
        let token = format!("{:032x}", u128::from_le_bytes(random));

        let address = format!("http://{socket}/{token}/");
        let serve =
            move |request: &mut Request<Body>| match admitted(request, socket.port(), &token) {
                Ok(path) => answer(&routes, path, request.uri().query().unwrap_or_default()),
                Err((status, text)) => plain(status, text),
            };
        let server = Server::new(serve).bind(socket).with_global_timeout(IDLE);
        Ok(Self {
            address,
            server: server
                .with_max_concurrent_connections(MOST_CONNECTIONS)
                .spawn()
                .map_err(failed)?,
        })
    }

    /// What to open in a browser: `http://127.0.0.1:PORT/TOKEN/`.
    pub fn address(&self) -> &str {
        &self.address
    }

    /// Waits for as long as the server runs.
    ///
    /// # Errors
    /// If the server has failed.
    pub fn wait(self) -> Result<()> {
        self.server.join().map_err(|error| Error::new(ErrorKind::Device, error.to_string()))
    }
}

/// The name that a request asks for, after the token.
fn admitted<'a>(
    request: &'a Request<Body>,
    port: u16,
    token: &str,
) -> Result<&'a str, (StatusCode, &'static str)> {
    let header = |name| request.headers().get(name).map(|value| value.to_str().unwrap_or_default());
    // Another site could point its own name at this address.
    let is_local = |host: &str| {
        let (name, own_port) = host.split_once(':').unwrap_or((host, "80"));
        matches!(name, "127.0.0.1" | "localhost") && own_port.parse() == Ok(port)
    };
    let (given, name) =
        request.uri().path().trim_start_matches('/').split_once('/').unwrap_or_default();
    // Every byte is compared, so that the time taken tells nothing.
    let differences = given.bytes().zip(token.bytes()).fold(0, |all, (a, b)| all | (a ^ b));
    if !header(HOST).is_some_and(is_local) || given.len() != token.len() || differences != 0 {
        return Err((StatusCode::FORBIDDEN, "open the address that fringehop printed"));
    }
    if header(CONTENT_LENGTH).is_some_and(|length| length != "0")
        || header(TRANSFER_ENCODING).is_some()
    {
        return Err((StatusCode::PAYLOAD_TOO_LARGE, "a request may have no body"));
    }
    if request.method() != Method::GET {
        return Err((StatusCode::METHOD_NOT_ALLOWED, "only GET is allowed"));
    }
    Ok(name)
}

fn answer(routes: &Routes, path: &str, query: &str) -> Response<Body> {
    if let Some(reply) = assets::file(path).or_else(|| routes.answer(path, query)) {
        return response(reply, None);
    }
    match one_recipe::answer(&routes.sets, path, query) {
        Some(Ok(Answer { reply, verdict })) => response(reply, verdict),
        Some(Err(refusal)) => response(refusal, None),
        None => plain(StatusCode::NOT_FOUND, "there is no such page"),
    }
}

fn plain(status: StatusCode, text: &str) -> Response<Body> {
    let mut response = response(Reply::new("text/plain; charset=utf-8", text), None);
    *response.status_mut() = status;
    response
}

fn response(reply: Reply, verdict: Option<String>) -> Response<Body> {
    let status = if reply.is_refusal { StatusCode::BAD_REQUEST } else { StatusCode::OK };
    let mut builder = Response::builder().status(status).header("content-type", reply.media_type);
    for (name, value) in HEADERS {
        builder = builder.header(name, value);
    }
    if let Some(name) = reply.file_name {
        builder =
            builder.header("content-disposition", format!(r#"attachment; filename="{name}""#));
    }
    if let Some(verdict) = verdict {
        let encoded: String = form_urlencoded::byte_serialize(verdict.as_bytes()).collect();
        builder = builder.header("x-verdict", encoded);
    }
    builder.body(reply.body.into()).unwrap_or_default()
}
