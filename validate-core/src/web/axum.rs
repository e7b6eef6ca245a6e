//! Extractors for axum that validate a request before your handler runs.
//!
//! Needs the feature `axum`.
//!
//! Use [`Json`], [`Query`], [`Form`] and [`Path`] in place of axum's own. An invalid request gets a [`Rejection`] that
//! lists every problem. See [Take requests](crate::manual::guides::requests).
//!
//! ```
//! use validate_core::{Validate, axum::Json};
//!
//! #[derive(serde::Deserialize, Validate)]
//! struct Signup {
//!     #[validate(email)]
//!     email: String,
//! }
//!
//! async fn sign_up(Json(signup): Json<Signup>) -> String {
//!     format!("welcome, {}", signup.email)
//! }
//!
//! let app: axum::Router = axum::Router::new().route("/signup", axum::routing::post(sign_up));
//! ```
//!
//! If the rules need a context, it comes from the router's state through `FromRef`. Use [`WithContext`] to take it from
//! the request. Set options with a [`Config`] in an `Extension` layer, and the size limit with axum's
//! `DefaultBodyLimit`.

use super::body::{FormBody, Watched};
pub use super::config::Config;
use super::config::Shared;
use super::content::{FORM, JSON, unread, wrong_type};
pub use super::rejection::Rejection;
use super::request::{Received, Reception};
pub use super::submission::Submission;
use crate::report::message as m;
use crate::report::{Issue, Report};
use crate::validate::{Model, Needed, NotNeeded};
use axum::body::Bytes;
use axum::extract::{
    FromRef, FromRequest, FromRequestParts, OptionalFromRequest, OptionalFromRequestParts, RawForm, RawPathParams,
    Request,
};
use axum::http::header::{ACCEPT_LANGUAGE, CONTENT_LENGTH, CONTENT_TYPE};
use axum::http::request::Parts;
use axum::http::{Extensions, HeaderMap, HeaderValue, Method, StatusCode};
use axum::response::{IntoResponse, Response};
use serde_core::Serialize;
use serde_core::de::DeserializeOwned;
use std::vec::Vec;

super::wrappers::extractors! {
    /// Extracts a JSON body, and sanitizes and validates it.
    ///
    /// Needs the feature `axum`.
    ///
    /// You can also return it from a handler, which sends `T` as JSON without checking it.
    ///
    /// ```
    /// use axum::extract::{FromRequest, Request};
    /// use validate_core::{Validate, axum::Json};
    ///
    /// #[derive(Debug, serde::Deserialize, Validate)]
    /// struct Signup {
    ///     #[validate(email)]
    ///     email: String,
    /// }
    ///
    /// async fn sign_up(Json(signup): Json<Signup>) -> String {
    ///     format!("welcome, {}", signup.email)
    /// }
    ///
    /// # let example = async {
    /// // An invalid request is rejected before the handler runs.
    /// let request = Request::post("/")
    ///     .header("content-type", "application/json")
    ///     .body(r#"{"email": "ada"}"#.into());
    /// let rejection = Json::<Signup>::from_request(request.unwrap(), &()).await.unwrap_err();
    /// assert_eq!(rejection.report().to_string(), "email: must be a valid email address");
    /// # };
    /// # let mut context = std::task::Context::from_waker(std::task::Waker::noop());
    /// # assert!(std::pin::pin!(example).poll(&mut context).is_ready());
    /// ```
    Json,

    /// Extracts the query string, and sanitizes and validates it.
    ///
    /// Needs the feature `axum`.
    ///
    /// [Decoding](crate::manual::reference::decoding) shows how lists and nested fields are written.
    ///
    /// ```
    /// use axum::{extract::FromRequestParts, http::Request};
    /// use validate_core::{Validate, axum::Query};
    ///
    /// #[derive(Debug, serde::Deserialize, Validate)]
    /// struct Page {
    ///     #[validate(max = 100)]
    ///     size: u32,
    /// }
    ///
    /// async fn list(Query(page): Query<Page>) -> String {
    ///     format!("{} results", page.size)
    /// }
    ///
    /// # let example = async {
    /// // An invalid request is rejected before the handler runs.
    /// let (mut parts, ()) = Request::get("/?size=500").body(()).unwrap().into_parts();
    /// let rejection = Query::<Page>::from_request_parts(&mut parts, &()).await.unwrap_err();
    /// assert_eq!(rejection.report().to_string(), "size: must be at most 100");
    /// # };
    /// # let mut context = std::task::Context::from_waker(std::task::Waker::noop());
    /// # assert!(std::pin::pin!(example).poll(&mut context).is_ready());
    /// ```
    Query,

    /// Extracts a URL-encoded form, and sanitizes and validates it.
    ///
    /// Needs the feature `axum`.
    ///
    /// For a GET request, it reads the query string. To show an invalid form to the user again, use [`Submission`].
    ///
    /// ```
    /// use axum::extract::{FromRequest, Request};
    /// use validate_core::{Validate, axum::Form};
    ///
    /// #[derive(Debug, serde::Deserialize, Validate)]
    /// struct Signup {
    ///     #[validate(email)]
    ///     email: String,
    /// }
    ///
    /// async fn sign_up(Form(signup): Form<Signup>) -> String {
    ///     format!("welcome, {}", signup.email)
    /// }
    ///
    /// # let example = async {
    /// // An invalid request is rejected before the handler runs.
    /// let request = Request::post("/")
    ///     .header("content-type", "application/x-www-form-urlencoded")
    ///     .body("email=ada".into());
    /// let rejection = Form::<Signup>::from_request(request.unwrap(), &()).await.unwrap_err();
    /// assert_eq!(rejection.report().to_string(), "email: must be a valid email address");
    /// # };
    /// # let mut context = std::task::Context::from_waker(std::task::Waker::noop());
    /// # assert!(std::pin::pin!(example).poll(&mut context).is_ready());
    /// ```
    Form,

    /// Extracts the route's parameters, and sanitizes and validates them.
    ///
    /// Needs the feature `axum`.
    ///
    /// `T` may be a struct, a tuple or a single value.
    ///
    /// ```
    /// use validate_core::{Validate, axum::Path};
    ///
    /// #[derive(Debug, serde::Deserialize, Validate)]
    /// struct User {
    ///     #[validate(min = 1)]
    ///     id: u32,
    /// }
    ///
    /// // A request for `/users/0` is rejected with "id: must be at least 1".
    /// // The route is `/users/{id}`.
    /// async fn show(Path(user): Path<User>) -> String {
    ///     format!("user {}", user.id)
    /// }
    ///
    /// # let example = async {
    /// assert_eq!(show(Path(User { id: 7 })).await, "user 7");
    /// # };
    /// # let mut context = std::task::Context::from_waker(std::task::Waker::noop());
    /// # assert!(std::pin::pin!(example).poll(&mut context).is_ready());
    /// ```
    Path,

    /// Extracts the headers that `T` declares, and sanitizes and validates them.
    ///
    /// Needs the feature `axum`.
    ///
    /// Header names match in any letter case.
    ///
    /// ```
    /// use axum::{extract::FromRequestParts, http::Request};
    /// use validate_core::{Validate, axum::Headers};
    ///
    /// #[derive(Debug, serde::Deserialize, Validate)]
    /// struct Trace {
    ///     #[serde(rename = "x-request-id")]
    ///     #[validate(uuid)]
    ///     id: String,
    /// }
    ///
    /// async fn show(Headers(trace): Headers<Trace>) -> String {
    ///     format!("request {}", trace.id)
    /// }
    ///
    /// # let example = async {
    /// // An invalid request is rejected before the handler runs.
    /// let request = Request::get("/").header("X-Request-Id", "7").body(()).unwrap();
    /// let (mut parts, ()) = request.into_parts();
    /// let rejection = Headers::<Trace>::from_request_parts(&mut parts, &()).await.unwrap_err();
    /// assert_eq!(rejection.report().to_string(), "x-request-id: must be a valid UUID");
    /// # };
    /// # let mut context = std::task::Context::from_waker(std::task::Waker::noop());
    /// # assert!(std::pin::pin!(example).poll(&mut context).is_ready());
    /// ```
    Headers,

    /// Extracts a `multipart/form-data` body, and sanitizes and validates it.
    ///
    /// Needs the feature `multipart`.
    ///
    /// A file is a field of the type [`Upload`](crate::Upload). Files are held in memory.
    ///
    /// ```
    /// use axum::extract::{FromRequest, Request};
    /// use validate_core::{Upload, Validate, axum::Multipart};
    ///
    /// #[derive(Debug, serde::Deserialize, Validate)]
    /// struct Profile {
    ///     #[validate(bytes(max = 100_000), content_type = ["image/*"])]
    ///     avatar: Upload,
    /// }
    ///
    /// async fn save(Multipart(profile): Multipart<Profile>) -> String {
    ///     format!("{} bytes", profile.avatar.bytes().len())
    /// }
    ///
    /// # let example = async {
    /// // An invalid request is rejected before the handler runs.
    /// let request = Request::post("/")
    ///     .header("content-type", "multipart/form-data; boundary=X")
    ///     .body("--X--\r\n".into());
    /// let rejection = Multipart::<Profile>::from_request(request.unwrap(), &()).await.unwrap_err();
    /// assert_eq!(rejection.report().to_string(), "avatar: is required");
    /// # };
    /// # let mut context = std::task::Context::from_waker(std::task::Waker::noop());
    /// # assert!(std::pin::pin!(example).poll(&mut context).is_ready());
    /// ```
    #[cfg(feature = "multipart")]
    Multipart,
}

super::wrappers::extractors! {
    /// Wraps another extractor, so that its rules get their context from the request, such as the current user.
    ///
    /// Needs the feature `axum`.
    ///
    /// Without it, the context comes from the router's state. The context type must be an extractor itself, by
    /// implementing `FromRequestParts`. It is extracted before the body is read, and if that fails, its rejection is
    /// the response. Your handler gets the context as the second field.
    ///
    /// ```
    /// use axum::extract::FromRequestParts;
    /// use axum::http::{Request, StatusCode, request::Parts};
    /// use validate_core::Validate;
    /// use validate_core::axum::{Query, WithContext};
    ///
    /// // Your authentication middleware puts this in the request's extensions.
    /// #[derive(Clone, Debug)]
    /// struct User {
    ///     max_size: u32,
    /// }
    ///
    /// impl<S: Sync> FromRequestParts<S> for User {
    ///     type Rejection = StatusCode;
    ///
    ///     async fn from_request_parts(parts: &mut Parts, _: &S) -> Result<Self, StatusCode> {
    ///         parts.extensions.get().cloned().ok_or(StatusCode::UNAUTHORIZED)
    ///     }
    /// }
    ///
    /// #[derive(Debug, serde::Deserialize, Validate)]
    /// #[validate(context = User)]
    /// struct Page {
    ///     #[validate(max = ctx.max_size)]
    ///     size: u32,
    /// }
    ///
    /// async fn list(WithContext(Query(page), user): WithContext<Query<Page>>) -> String {
    ///     format!("{} of at most {} results", page.size, user.max_size)
    /// }
    ///
    /// # let example = async {
    /// let request = Request::get("/?size=500").extension(User { max_size: 100 });
    /// let (mut parts, ()) = request.body(()).unwrap().into_parts();
    /// let result = WithContext::<Query<Page>>::from_request_parts(&mut parts, &()).await;
    /// assert_eq!(result.unwrap_err().status(), 422);
    /// # };
    /// # let mut context = std::task::Context::from_waker(std::task::Waker::noop());
    /// # assert!(std::pin::pin!(example).poll(&mut context).is_ready());
    /// ```
    WithContext
}

mod sealed {
    /// A way to get the context `C` from the state `S`.
    #[diagnostic::on_unimplemented(
        message = "the rules need a `{C}`, which the router's state `{S}` does not give",
        note = "make it the state, or implement `axum::extract::FromRef<{S}>` for it"
    )]
    pub trait Provides<C, S> {
        fn context(state: &S) -> C;
    }
}
use sealed::Provides;

impl<S> Provides<(), S> for NotNeeded {
    fn context(_state: &S) {}
}

impl<C: FromRef<S>, S> Provides<C, S> for Needed {
    fn context(state: &S) -> C {
        C::from_ref(state)
    }
}

fn reception(extensions: &Extensions, headers: &HeaderMap) -> Reception {
    Reception::new(extensions.get(), headers.get_all(ACCEPT_LANGUAGE).iter().map(HeaderValue::as_bytes))
}

fn content_type(request: &Request) -> Option<mime::Mime> {
    request.headers().get(CONTENT_TYPE)?.to_str().ok()?.parse().ok()
}

async fn json(request: Request) -> Result<Received<Bytes>, Issue> {
    let is_json = |kind: mime::Mime| {
        kind.type_() == mime::APPLICATION && (kind.subtype() == mime::JSON || kind.suffix() == Some(mime::JSON))
    };
    if !content_type(&request).is_some_and(is_json) {
        return Err(wrong_type(JSON));
    }
    Bytes::from_request(request, &())
        .await
        .map(Received::Json)
        .map_err(|refusal| unread(refusal.status().as_u16(), JSON))
}

async fn form(request: Request) -> Result<Received<Bytes>, Issue> {
    // On a GET, axum gives the query. A content type describes the body, and so says nothing of that.
    // The usual one names no charset, and so need not be parsed.
    let is_plain = request.method() == Method::GET || request.headers().get(CONTENT_TYPE).is_some_and(|it| it == FORM);
    let content_type = if is_plain { None } else { content_type(&request) };
    let RawForm(body) =
        RawForm::from_request(request, &()).await.map_err(|refusal| unread(refusal.status().as_u16(), FORM))?;
    Received::form(body, content_type)
}

/// Has axum read a request's body into `body`, under its limit.
async fn collect(request: Request, body: FormBody, drained: Option<usize>) -> FormBody {
    let (head, stream) = request.into_parts();
    let watched = Watched::new(stream.into_data_stream(), body, || axum::Error::new("the body was refused"));
    let request = Request::from_parts(head, axum::body::Body::from_stream(watched.clone()));
    let read = Bytes::from_request(request, &()).await.map(drop);
    watched.finish(read.map_err(|refusal| unread(refusal.status().as_u16(), FORM)), drained).await
}

async fn submission(reception: &Reception, request: Request) -> Result<FormBody, Issue> {
    if [Method::GET, Method::HEAD].contains(request.method()) {
        return Ok(FormBody::of_query(request.uri().query().unwrap_or_default()));
    }
    let [content_type, length] =
        [CONTENT_TYPE, CONTENT_LENGTH].map(|name| request.headers().get(name).map(HeaderValue::as_bytes));
    let body = FormBody::of_type(content_type, length, reception.max_parts())?;
    Ok(collect(request, body, Some(reception.max_bytes())).await)
}

#[cfg(feature = "multipart")]
async fn parts(reception: &Reception, request: Request) -> Result<FormBody, Issue> {
    let body =
        FormBody::of_parts(request.headers().get(CONTENT_TYPE).map(HeaderValue::as_bytes), reception.max_parts())?;
    Ok(collect(request, body, None).await)
}

async fn route(parts: &mut Parts) -> Result<RawPathParams, Issue> {
    RawPathParams::from_request_parts(parts, &()).await.map_err(|refusal| match refusal.status().is_server_error() {
        true => Issue::unchecked(refusal),
        false => Issue::with(&m::ENCODING, "UTF-8"),
    })
}

type Parameter<'p> = (&'p str, &'p str);

/// The parameters as a slice: of `few` if they fit there, as those of most routes do without an allocation.
fn gathered<'s, 'p>(
    parameters: &'p RawPathParams,
    few: &'s mut [Parameter<'p>],
    many: &'s mut Vec<Parameter<'p>>,
) -> &'s [Parameter<'p>] {
    let mut count = 0;
    for parameter in parameters {
        let Some(place) = few.get_mut(count) else {
            many.extend(parameters);
            return many;
        };
        (*place, count) = (parameter, count + 1);
    }
    &few[..count]
}

/// The parts of a request, or of one whose body is still to be read.
trait Head: Sized + Send {
    /// Has a context's own extractor look at them.
    fn context<C: FromRequestParts<S>, S: Sync>(
        self,
        state: &S,
    ) -> impl Future<Output = Result<(Self, C), Response>> + Send;
}

impl Head for &mut Parts {
    async fn context<C: FromRequestParts<S>, S: Sync>(self, state: &S) -> Result<(Self, C), Response> {
        let context = C::from_request_parts(self, state).await.map_err(IntoResponse::into_response)?;
        Ok((self, context))
    }
}

impl Head for Request {
    async fn context<C: FromRequestParts<S>, S: Sync>(self, state: &S) -> Result<(Self, C), Response> {
        let (mut parts, body) = self.into_parts();
        let (_, context) = Head::context(&mut parts, state).await?;
        Ok((Self::from_parts(parts, body), context))
    }
}

/// Gives each extractor two impls: one with the context from the state, and one in `WithContext`.
macro_rules! extract {
    ($($name:ident: $from:ident fn $method:ident($request:ident: $ty:ty, $context:ident) $body:block)*) => {$(
        impl<T, S> $from<S> for $name<T>
        where
            T: DeserializeOwned + Model<Context: Send + Sync> + Send + Sync,
            T::Need: Provides<T::Context, S>,
            S: Send + Sync,
        {
            type Rejection = Rejection;

            async fn $method($request: $ty, state: &S) -> Result<Self, Rejection> {
                let $context = &T::Need::context(state);
                $body
            }
        }

        impl<T, S> $from<S> for WithContext<$name<T>>
        where
            T: DeserializeOwned + Model<Context: FromRequestParts<S> + Send + Sync> + Send + Sync,
            S: Send + Sync,
        {
            type Rejection = Response;

            async fn $method(request: $ty, state: &S) -> Result<Self, Response> {
                let ($request, context) = Head::context::<T::Context, S>(request, state).await?;
                let $context = &context;
                let extracted: Result<$name<T>, Rejection> = async move { $body }.await;
                Ok(Self(extracted.map_err(IntoResponse::into_response)?, context))
            }
        }
    )*};
}

extract! {
    Json: FromRequest fn from_request(request: Request, context) {
        reception(request.extensions(), request.headers()).decode(json(request).await, context).await.map(Json)
    }
    Form: FromRequest fn from_request(request: Request, context) {
        reception(request.extensions(), request.headers()).decode(form(request).await, context).await.map(Form)
    }
    Submission: FromRequest fn from_request(request: Request, context) {
        let reception = reception(request.extensions(), request.headers());
        reception.submit(submission(&reception, request).await, context).await
    }
    Query: FromRequestParts fn from_request_parts(parts: &mut Parts, context) {
        let query = Received::query(parts.uri.query().unwrap_or_default());
        reception(&parts.extensions, &parts.headers).decode(Ok(query), context).await.map(Query)
    }
    Path: FromRequestParts fn from_request_parts(parts: &mut Parts, context) {
        // A path is so short that to look up the languages beforehand would be a good part of the work.
        let reject = |parts: &Parts, report: Report| reception(&parts.extensions, &parts.headers).reject(report);
        let parameters = route(parts).await.map_err(|issue| reject(parts, issue.into()))?;
        let (mut few, mut many) = ([("", ""); 4], Vec::new());
        let parameters = gathered(&parameters, &mut few, &mut many);
        let decoded = super::route::decode(Shared::of(parts.extensions.get()), parameters, false, context).await;
        decoded.map(Path).map_err(|report| reject(parts, report))
    }
    Headers: FromRequestParts fn from_request_parts(parts: &mut Parts, context) {
        let lines = parts.headers.iter().map(|(name, value)| (name.as_str().into(), value.as_bytes().into())).collect();
        reception(&parts.extensions, &parts.headers).decode_headers(lines, context).await.map(Headers)
    }
}

#[cfg(feature = "multipart")]
extract! {
    Multipart: FromRequest fn from_request(request: Request, context) {
        let reception = reception(request.extensions(), request.headers());
        reception.decode_parts(parts(&reception, request).await, context).await.map(Multipart)
    }
}

impl<T, S: Send + Sync> OptionalFromRequestParts<S> for Path<T>
where
    Self: FromRequestParts<S, Rejection = Rejection>,
{
    type Rejection = Rejection;

    async fn from_request_parts(parts: &mut Parts, state: &S) -> Result<Option<Self>, Rejection> {
        if route(parts).await.is_ok_and(|parameters| parameters.iter().next().is_none()) {
            return Ok(None);
        }
        <Self as FromRequestParts<S>>::from_request_parts(parts, state).await.map(Some)
    }
}

/// `Option<Json<T>>` is `None` if the request has no content type, as with axum's own `Json`.
impl<T, S: Send + Sync> OptionalFromRequest<S> for Json<T>
where
    Self: FromRequest<S, Rejection = Rejection>,
{
    type Rejection = Rejection;

    async fn from_request(request: Request, state: &S) -> Result<Option<Self>, Rejection> {
        if !request.headers().contains_key(CONTENT_TYPE) {
            return Ok(None);
        }
        <Self as FromRequest<S>>::from_request(request, state).await.map(Some)
    }
}

impl<T: Serialize> IntoResponse for Json<T> {
    fn into_response(self) -> Response {
        match serde_json::to_vec(&self.0) {
            Ok(body) => ([(CONTENT_TYPE, JSON)], body).into_response(),
            Err(error) => Report::from(Issue::unchecked(error)).into_response(),
        }
    }
}

/// The response also has the rejection in its extensions, so that middleware can log it or write another body.
///
/// Needs the feature `axum`.
impl IntoResponse for Rejection {
    fn into_response(self) -> Response {
        let (headers, body) = self.response();
        let mut response =
            (StatusCode::from_u16(self.status()).unwrap_or(StatusCode::INTERNAL_SERVER_ERROR), body).into_response();
        for (name, value) in headers {
            if let Ok(value) = HeaderValue::from_str(value) {
                response.headers_mut().insert(name, value);
            }
        }
        response.extensions_mut().insert(self);
        response
    }
}

/// Lets a handler return a report as its error. The response is that of a [`Rejection`], in English.
///
/// Needs the feature `axum`.
impl IntoResponse for Report {
    fn into_response(self) -> Response {
        Rejection::from(self).into_response()
    }
}
