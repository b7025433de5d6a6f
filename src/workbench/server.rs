//! The routes, and the guards that keep other sites and machines away from them.

use std::io;
use std::net::TcpListener;
use std::sync::{Arc, Mutex, PoisonError};

use axum::body::Bytes;
use axum::extract::{DefaultBodyLimit, Path, Query, Request, State};
use axum::http::header::{self, HeaderName, HeaderValue};
use axum::http::{Method, StatusCode};
use axum::middleware::{self, Next};
use axum::response::{IntoResponse, Response};
use axum::routing::{get, post};
use axum::{Json, Router};
use include_dir::{Dir, include_dir};
use serde::Deserialize;
use serde_json::{Value, json};

use super::editing::Edit;
use super::rules::RuleEdit;
use super::saving::SavedFormat;
use super::search::Search;
use super::sentences::Decisions;
use super::sweep::STACK_BYTES;
use super::{Cutting, Workbench};
use crate::error::Error;
use crate::formats::input::Input;
use crate::formats::script::Script;
use crate::job::drawing::Sketch;
use crate::rules::JobKind;

static PAGE: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/src/workbench/page");

const MAX_BODY_BYTES: usize = 8 << 20;
const SAFETY_HEADERS: [(HeaderName, &str); 3] = [
    (
        header::CONTENT_SECURITY_POLICY,
        "default-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
    ),
    (header::X_CONTENT_TYPE_OPTIONS, "nosniff"),
    (header::CACHE_CONTROL, "no-store"),
];

type Shared = State<Arc<Mutex<Workbench>>>;

#[derive(Deserialize)]
struct Shown {
    /// The script to show Sanskrit in.
    show: Option<Script>,
}

#[derive(Deserialize)]
struct Upload {
    name: Option<String>,
    script: Option<Script>,
    #[serde(default)]
    sentences: Cutting,
}

#[derive(Deserialize)]
struct Sweeping {
    #[serde(default)]
    from: usize,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Question {
    arc: String,
}

#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
enum RuleStep {
    Open,
    Check,
    Try,
    Keep,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Saving {
    format: SavedFormat,
}

/// Answers requests until the process is stopped.
pub(crate) fn serve(listener: TcpListener, bench: Workbench) -> io::Result<()> {
    let port = listener.local_addr()?.port();
    listener.set_nonblocking(true)?;
    let routes = Router::new()
        .route("/", get(|| file(Path("index.html".to_owned()))))
        .route("/{file}", get(file))
        .route("/vendor/{file}", get(|Path(name): Path<String>| file(Path(format!("vendor/{name}")))))
        .route("/api/packs", get(|bench: Shared| answer(bench, |bench| Ok(bench.packs.refresh()))))
        .route("/api/sentences", get(list).post(add))
        .route("/api/sentences/{number}", get(show).post(decide))
        .route("/api/sentences/{number}/reading", get(reading))
        .route("/api/sentences/{number}/splits", get(splits))
        .route("/api/sentences/{number}/edit", get(source).post(edit))
        .route("/api/sentences/{number}/undo", post(undo))
        .route("/api/sentences/{number}/why-not", post(why_not))
        .route("/api/doubts", get(doubts))
        .route(
            "/api/search",
            post(|bench: Shared, Json(it): Json<Search>| answer(bench, move |bench| bench.search(&it))),
        )
        .route("/api/rules/{step}", post(rule))
        .route(
            "/api/save",
            post(|bench: Shared, Json(saving): Json<Saving>| answer(bench, move |bench| bench.save(saving.format))),
        )
        .route("/api/draw/{job}", post(draw))
        .layer(DefaultBodyLimit::max(MAX_BODY_BYTES))
        .layer(middleware::from_fn_with_state(port, guard))
        .with_state(Arc::new(Mutex::new(bench)));
    // One request is worked on at a time, so one thread for the work is enough.
    let runtime = tokio::runtime::Builder::new_current_thread()
        .enable_all()
        .max_blocking_threads(1)
        .thread_stack_size(STACK_BYTES)
        .build()?;
    runtime.block_on(async { axum::serve(tokio::net::TcpListener::from_std(listener)?, routes).await })
}

/// Checking Host stops DNS rebinding. Checking Origin and the type of the body stops forms and scripts of other sites.
fn refusal_of(request: &Request, port: u16) -> Option<Response> {
    let header = |name: HeaderName| request.headers().get(name).map(|value| value.to_str().unwrap_or_default());
    let is_own = |host: &str| {
        ["127.0.0.1", "localhost"].iter().any(|name| host == format!("{name}:{port}") || (port == 80 && host == *name))
    };
    let is_own_origin = header(header::ORIGIN).is_none_or(|origin| origin.strip_prefix("http://").is_some_and(is_own));
    if !header(header::HOST).is_some_and(is_own) || !is_own_origin {
        return Some(refusal(StatusCode::FORBIDDEN, "the workbench answers only its own page"));
    }
    let kind = header(header::CONTENT_TYPE).and_then(|kind| kind.split(';').next());
    let is_foreign =
        request.method() == Method::POST && !matches!(kind, Some("application/json" | "application/octet-stream"));
    is_foreign.then(|| {
        refusal(StatusCode::UNSUPPORTED_MEDIA_TYPE, "send application/json, or application/octet-stream for a file")
    })
}

async fn guard(State(port): State<u16>, request: Request, next: Next) -> Response {
    let mut response = match refusal_of(&request, port) {
        Some(refusal) => refusal,
        None => next.run(request).await,
    };
    response.headers_mut().extend(SAFETY_HEADERS.map(|(name, value)| (name, HeaderValue::from_static(value))));
    response
}

fn refusal(status: StatusCode, message: &str) -> Response {
    (status, Json(json!({ "error": message }))).into_response()
}

type Work = Box<dyn FnOnce(&mut Workbench) -> Result<Value, Error> + Send>;

async fn answer(bench: Shared, work: impl FnOnce(&mut Workbench) -> Result<Value, Error> + Send + 'static) -> Response {
    answer_boxed(bench, Box::new(work)).await
}

/// With the work in a box, tokio's machinery is compiled once and not for each route.
async fn answer_boxed(State(bench): Shared, work: Work) -> Response {
    match tokio::task::spawn_blocking(move || work(&mut bench.lock().unwrap_or_else(PoisonError::into_inner))).await {
        Ok(Ok(value)) => Json(value).into_response(),
        Ok(Err(error)) => refusal(StatusCode::UNPROCESSABLE_ENTITY, &error.to_string()),
        Err(cause) => refusal(StatusCode::INTERNAL_SERVER_ERROR, &cause.to_string()),
    }
}

async fn file(Path(name): Path<String>) -> Response {
    let kinds = [
        ("html", "text/html"),
        ("css", "text/css"),
        ("js", "text/javascript"),
        ("svg", "image/svg+xml"),
        ("txt", "text/plain"),
    ];
    let kind = kinds.iter().find(|(extension, _)| name.rsplit('.').next() == Some(extension));
    match PAGE.get_file(&name).zip(kind) {
        Some((file, (_, kind))) => {
            ([(header::CONTENT_TYPE, format!("{kind}; charset=utf-8"))], file.contents()).into_response()
        }
        None => refusal(StatusCode::NOT_FOUND, "there is no such page"),
    }
}

async fn list(bench: Shared, Query(shown): Query<Shown>) -> Response {
    answer(bench, move |bench| bench.list(shown.show)).await
}

async fn add(bench: Shared, Query(Upload { name, script, sentences }): Query<Upload>, bytes: Bytes) -> Response {
    // The name is a label, and is never used as a path.
    let name: String =
        name.unwrap_or_else(|| "typed".to_owned()).chars().filter(|c| !c.is_control()).take(200).collect();
    let input = move || Input::new(&name, io::Cursor::new(bytes));
    answer(bench, move |bench| Ok(json!(bench.add_checked(input(), script, sentences)?))).await
}

async fn show(bench: Shared, Path(number): Path<usize>, Query(shown): Query<Shown>) -> Response {
    answer(bench, move |bench| bench.show(number, shown.show)).await
}

async fn decide(
    bench: Shared,
    Path(number): Path<usize>,
    Query(shown): Query<Shown>,
    Json(decisions): Json<Decisions>,
) -> Response {
    answer(bench, move |bench| bench.decide(number, decisions).and_then(|()| bench.show(number, shown.show))).await
}

async fn reading(bench: Shared, Path(number): Path<usize>, Query(shown): Query<Shown>) -> Response {
    answer(bench, move |bench| bench.reading(number, shown.show)).await
}

async fn splits(bench: Shared, Path(number): Path<usize>, Query(shown): Query<Shown>) -> Response {
    answer(bench, move |bench| bench.splits(number, shown.show)).await
}

async fn source(bench: Shared, Path(number): Path<usize>) -> Response {
    answer(bench, move |bench| bench.source(number)).await
}

async fn edit(
    bench: Shared,
    Path(number): Path<usize>,
    Query(shown): Query<Shown>,
    Json(edit): Json<Edit>,
) -> Response {
    answer(bench, move |bench| bench.edit(number, edit, shown.show).and_then(|()| bench.entry(number, shown.show)))
        .await
}

async fn undo(bench: Shared, Path(number): Path<usize>, Query(shown): Query<Shown>) -> Response {
    answer(bench, move |bench| bench.undo(number).and_then(|()| bench.entry(number, shown.show))).await
}

async fn why_not(bench: Shared, Path(number): Path<usize>, Json(question): Json<Question>) -> Response {
    answer(bench, move |bench| bench.why_not(number, &question.arc)).await
}

async fn doubts(bench: Shared, Query(sweeping): Query<Sweeping>) -> Response {
    answer(bench, move |bench| bench.doubts(sweeping.from)).await
}

async fn rule(bench: Shared, Path(step): Path<RuleStep>, Json(edit): Json<RuleEdit>) -> Response {
    answer(bench, move |bench| match step {
        RuleStep::Open => bench.open_rule(&edit),
        RuleStep::Check => bench.check_rule(&edit),
        RuleStep::Try => bench.try_rule(&edit),
        RuleStep::Keep => bench.keep_rule(&edit),
    })
    .await
}

async fn draw(
    bench: Shared,
    Path(job): Path<JobKind>,
    Query(shown): Query<Shown>,
    Json(request): Json<Sketch>,
) -> Response {
    answer(bench, move |bench| bench.draw(job, &request, shown.show)).await
}
