//! Extractors for actix-web that validate a request before your handler runs.
//!
//! Needs the feature `actix`.
//!
//! Use [`Json`], [`Query`], [`Form`] and [`Path`] in place of actix-web's own. An invalid request gets a [`Rejection`]
//! that lists every problem. See [Take requests](crate::manual::guides::requests).
//!
//! ```
//! use validate_core::{Validate, actix::Json};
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
//! let app = actix_web::App::new().route("/signup", actix_web::web::post().to(sign_up));
//! ```
//!
//! If the rules need a context, it comes from `app_data`, either directly or inside a `web::Data`. So does the
//! [`Config`]. Use [`WithContext`] to take the context from the request.
//!
//! Size limits and content types come from actix-web's `JsonConfig` and `FormConfig`. The limit for a multipart body
//! comes from `PayloadConfig`.
//!
//! Do not wrap these extractors in an `Option`: actix-web would turn every invalid request into `None`.

use super::body::{FormBody, Watched};
pub use super::config::Config;
use super::content::{FORM, JSON, unread};
pub use super::rejection::Rejection;
use super::request::{Received, Reception};
pub use super::submission::Submission;
use crate::report::message as m;
use crate::report::{Issue, Report};
use crate::validate::Model;
use crate::validate::tasks::context_as;
use actix_web::dev::Payload;
use actix_web::error::PayloadError;
use actix_web::http::header::{ACCEPT_LANGUAGE, CONTENT_ENCODING, CONTENT_LENGTH, CONTENT_TYPE, HeaderValue};
use actix_web::http::{Method, StatusCode};
use actix_web::web::{self, Bytes, BytesMut};
use actix_web::{FromRequest, HttpMessage, HttpRequest, HttpResponse, Responder, ResponseError};
use core::cell::RefCell;
use core::pin::Pin;
use core::task::{Context, Poll, ready};
use futures_core::Stream;
use serde_core::Serialize;
use serde_core::de::{DeserializeOwned, IgnoredAny};
use std::borrow::Cow;
use std::boxed::Box;
use std::rc::Rc;
use std::vec::Vec;

super::wrappers::extractors! {
    /// Extracts a JSON body, and sanitizes and validates it.
    ///
    /// Needs the feature `actix`.
    ///
    /// You can also return it from a handler, which sends `T` as JSON without checking it.
    ///
    /// ```
    /// use actix_web::{FromRequest, test::TestRequest};
    /// use validate_core::{Validate, actix::Json};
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
    /// let request = TestRequest::post()
    ///     .insert_header(("content-type", "application/json"))
    ///     .set_payload(r#"{"email": "ada"}"#);
    /// let (request, mut body) = request.to_http_parts();
    /// let rejection = Json::<Signup>::from_request(&request, &mut body).await.unwrap_err();
    /// assert_eq!(rejection.report().to_string(), "email: must be a valid email address");
    /// # };
    /// # let mut context = std::task::Context::from_waker(std::task::Waker::noop());
    /// # assert!(std::pin::pin!(example).poll(&mut context).is_ready());
    /// ```
    Json,

    /// Extracts the query string, and sanitizes and validates it.
    ///
    /// Needs the feature `actix`.
    ///
    /// [Decoding](crate::manual::reference::decoding) shows how lists and nested fields are written.
    ///
    /// ```
    /// use actix_web::{FromRequest, test::TestRequest};
    /// use validate_core::{Validate, actix::Query};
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
    /// let request = TestRequest::get().uri("/?size=500").to_http_request();
    /// let rejection = Query::<Page>::extract(&request).await.unwrap_err();
    /// assert_eq!(rejection.report().to_string(), "size: must be at most 100");
    /// # };
    /// # let mut context = std::task::Context::from_waker(std::task::Waker::noop());
    /// # assert!(std::pin::pin!(example).poll(&mut context).is_ready());
    /// ```
    Query,

    /// Extracts a URL-encoded form, and sanitizes and validates it.
    ///
    /// Needs the feature `actix`.
    ///
    /// To show an invalid form to the user again, use [`Submission`].
    ///
    /// ```
    /// use actix_web::{FromRequest, test::TestRequest};
    /// use validate_core::{Validate, actix::Form};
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
    /// let request = TestRequest::post()
    ///     .insert_header(("content-type", "application/x-www-form-urlencoded"))
    ///     .set_payload("email=ada");
    /// let (request, mut body) = request.to_http_parts();
    /// let rejection = Form::<Signup>::from_request(&request, &mut body).await.unwrap_err();
    /// assert_eq!(rejection.report().to_string(), "email: must be a valid email address");
    /// # };
    /// # let mut context = std::task::Context::from_waker(std::task::Waker::noop());
    /// # assert!(std::pin::pin!(example).poll(&mut context).is_ready());
    /// ```
    Form,

    /// Extracts the route's parameters, and sanitizes and validates them.
    ///
    /// Needs the feature `actix`.
    ///
    /// `T` may be a struct, a tuple or a single value.
    ///
    /// ```
    /// use actix_web::{FromRequest, test::TestRequest};
    /// use validate_core::{Validate, actix::Path};
    ///
    /// #[derive(Debug, serde::Deserialize, Validate)]
    /// struct User {
    ///     #[validate(min = 1)]
    ///     id: u32,
    /// }
    ///
    /// // For the route `/users/{id}`.
    /// async fn show(Path(user): Path<User>) -> String {
    ///     format!("user {}", user.id)
    /// }
    ///
    /// # let example = async {
    /// // An invalid request is rejected before the handler runs.
    /// let request = TestRequest::get().param("id", "0").to_http_request();
    /// let rejection = Path::<User>::extract(&request).await.unwrap_err();
    /// assert_eq!(rejection.report().to_string(), "id: must be at least 1");
    /// # };
    /// # let mut context = std::task::Context::from_waker(std::task::Waker::noop());
    /// # assert!(std::pin::pin!(example).poll(&mut context).is_ready());
    /// ```
    Path,

    /// Extracts the headers that `T` declares, and sanitizes and validates them.
    ///
    /// Needs the feature `actix`.
    ///
    /// Header names match in any letter case.
    ///
    /// ```
    /// use actix_web::{FromRequest, test::TestRequest};
    /// use validate_core::{Validate, actix::Headers};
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
    /// let request = TestRequest::get().insert_header(("X-Request-Id", "7")).to_http_request();
    /// let rejection = Headers::<Trace>::extract(&request).await.unwrap_err();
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
    /// use actix_web::{FromRequest, test::TestRequest};
    /// use validate_core::{Upload, Validate, actix::Multipart};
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
    /// let request = TestRequest::post()
    ///     .insert_header(("content-type", "multipart/form-data; boundary=X"))
    ///     .set_payload("--X--\r\n");
    /// let (request, mut body) = request.to_http_parts();
    /// let rejection = Multipart::<Profile>::from_request(&request, &mut body).await.unwrap_err();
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
    /// Needs the feature `actix`.
    ///
    /// Without it, the context comes from `app_data`. The context type must be an extractor itself, by implementing
    /// `FromRequest`. It is extracted before the body is read, and if that fails, its rejection is the response. Your
    /// handler gets the context as the second field.
    ///
    /// ```
    /// use actix_web::{Error, FromRequest, HttpMessage, HttpRequest};
    /// use actix_web::{dev::Payload, error::ErrorUnauthorized, test::TestRequest};
    /// use std::future::{Ready, ready};
    /// use validate_core::Validate;
    /// use validate_core::actix::{Query, WithContext};
    ///
    /// // Your authentication middleware puts this in the request's extensions.
    /// #[derive(Clone, Debug)]
    /// struct User {
    ///     max_size: u32,
    /// }
    ///
    /// impl FromRequest for User {
    ///     type Error = Error;
    ///     type Future = Ready<Result<Self, Error>>;
    ///
    ///     fn from_request(request: &HttpRequest, _: &mut Payload) -> Self::Future {
    ///         let found = request.extensions().get().cloned();
    ///         ready(found.ok_or_else(|| ErrorUnauthorized("sign in first")))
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
    /// let request = TestRequest::get().uri("/?size=500").to_http_request();
    /// request.extensions_mut().insert(User { max_size: 100 });
    /// let result = WithContext::<Query<Page>>::extract(&request).await;
    /// assert_eq!(result.unwrap_err().as_response_error().status_code(), 422);
    /// # };
    /// # let mut context = std::task::Context::from_waker(std::task::Waker::noop());
    /// # assert!(std::pin::pin!(example).poll(&mut context).is_ready());
    /// ```
    WithContext
}

fn data<T: 'static>(request: &HttpRequest) -> Option<&T> {
    request.app_data::<T>().or_else(|| request.app_data::<web::Data<T>>().map(web::Data::get_ref))
}

fn reception(request: &HttpRequest) -> Reception {
    Reception::new(data(request), request.headers().get_all(ACCEPT_LANGUAGE).map(HeaderValue::as_bytes))
}

/// What has passed through a [`Tee`].
#[derive(Default)]
struct Copied {
    bytes: BytesMut,
    is_complete: bool,
    is_broken: bool,
}

struct Tee(Payload, Rc<RefCell<Copied>>);

impl Stream for Tee {
    type Item = Result<Bytes, PayloadError>;

    fn poll_next(mut self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<Option<Self::Item>> {
        let chunk = ready!(Pin::new(&mut self.0).poll_next(cx));
        let mut copied = self.1.borrow_mut();
        match &chunk {
            Some(Ok(bytes)) => copied.bytes.extend_from_slice(bytes),
            Some(Err(_)) => copied.is_broken = true,
            None => copied.is_complete = true,
        }
        Poll::Ready(chunk)
    }
}

/// actix-web keeps its limits and content types private. So its own extractor `E` reads the body,
/// and we keep a copy of what it let through.
async fn body<E: FromRequest>(
    request: &HttpRequest,
    payload: Payload,
    expected: &'static str,
    has_type: bool,
) -> Result<Bytes, Issue> {
    let copied = Rc::new(RefCell::new(Copied::default()));
    let mut tee =
        Payload::Stream { payload: Box::pin(Tee(payload, Rc::clone(&copied))) as Pin<Box<dyn Stream<Item = _>>> };
    let refusal =
        E::from_request(request, &mut tee).await.err().map(|error| error.into().as_response_error().status_code());
    let Copied { bytes, is_complete, is_broken } = copied.take();
    let is_encoded = request.headers().contains_key(CONTENT_ENCODING);
    // An application's error handler may have replaced the status, so it is not relied on alone.
    let status = match refusal {
        Some(StatusCode::PAYLOAD_TOO_LARGE) => 413,
        _ if is_complete && !is_encoded => return Ok(bytes.freeze()),
        _ if is_complete => match Bytes::from_request(request, &mut bytes.freeze().into()).await {
            Ok(bytes) => return Ok(bytes),
            Err(error) => error.as_response_error().status_code().as_u16(),
        },
        _ if is_broken || is_encoded && !bytes.is_empty() => 400,
        _ if bytes.is_empty() && !has_type => 415,
        _ => 413,
    };
    Err(unread(status, expected))
}

async fn json(request: &HttpRequest, payload: Payload) -> Result<Received<Bytes>, Issue> {
    let is_json = |kind: mime::Mime| kind.subtype() == mime::JSON || kind.suffix() == Some(mime::JSON);
    body::<web::Json<IgnoredAny>>(request, payload, JSON, request.mime_type().ok().flatten().is_some_and(is_json))
        .await
        .map(Received::Json)
}

async fn form(request: &HttpRequest, payload: Payload) -> Result<Received<Bytes>, Issue> {
    let has_type = request.content_type().eq_ignore_ascii_case(FORM) && request.encoding().is_ok();
    Received::form(
        body::<web::Form<IgnoredAny>>(request, payload, FORM, has_type).await?,
        request.mime_type().ok().flatten(),
    )
}

/// Has actix-web read a request's body into `form`, under the limit for its encoding.
async fn collect(request: &HttpRequest, payload: Payload, mut form: FormBody, drained: Option<usize>) -> FormBody {
    let is_multipart = form.is_multipart();
    let read = async |mut payload: Payload| match is_multipart {
        true => (Bytes::from_request(request, &mut payload).await)
            .map_err(|error| unread(error.as_response_error().status_code().as_u16(), FORM)),
        false => body::<web::Form<IgnoredAny>>(request, payload, FORM, true).await,
    };
    // A compressed body can be parsed only after actix-web has unpacked it.
    if request.headers().contains_key(CONTENT_ENCODING) {
        let read = read(payload).await.map(|bytes| form.push(&bytes));
        return form.ended(read.map(drop));
    }
    let watched = Watched::new(payload, form, || PayloadError::Incomplete(None));
    let read = read(Payload::Stream { payload: Box::pin(watched.clone()) as Pin<Box<dyn Stream<Item = _>>> }).await;
    watched.finish(read.map(drop), drained).await
}

async fn submission(reception: &Reception, request: &HttpRequest, payload: Payload) -> Result<FormBody, Issue> {
    if [Method::GET, Method::HEAD].contains(request.method()) {
        return Ok(FormBody::of_query(request.query_string()));
    }
    let [content_type, length] =
        [CONTENT_TYPE, CONTENT_LENGTH].map(|name| request.headers().get(name).map(HeaderValue::as_bytes));
    let form = FormBody::of_type(content_type, length, reception.max_parts())?;
    Ok(collect(request, payload, form, Some(reception.max_bytes())).await)
}

#[cfg(feature = "multipart")]
async fn parts(reception: &Reception, request: &HttpRequest, payload: Payload) -> Result<FormBody, Issue> {
    let form =
        FormBody::of_parts(request.headers().get(CONTENT_TYPE).map(HeaderValue::as_bytes), reception.max_parts())?;
    Ok(collect(request, payload, form, None).await)
}

async fn headers(request: &HttpRequest, _payload: Payload) -> super::headers::Lines {
    request.headers().iter().map(|(name, value)| (name.as_str().into(), value.as_bytes().into())).collect()
}

async fn query(request: &HttpRequest, _payload: Payload) -> Result<Received<&str>, Issue> {
    Ok(Received::query(request.query_string()))
}

type Parameters<'r> = Vec<(&'r str, Cow<'r, str>)>;

async fn route(request: &HttpRequest, _payload: Payload) -> Result<Parameters<'_>, Issue> {
    // The router leaves `%`, `/` and `+` escaped, and has replaced any bytes that are not UTF-8.
    let unescape =
        |text| percent_encoding::percent_decode_str(text).decode_utf8().map_err(|_| Issue::with(&m::ENCODING, "UTF-8"));
    unescape(request.uri().path())?;
    request.match_info().iter().map(|(name, value)| Ok((name, unescape(value)?))).collect()
}

impl Reception {
    async fn decode_parameters<T: DeserializeOwned + Model<Context: Sync>>(
        &self,
        parameters: Result<Parameters<'_>, Issue>,
        context: &T::Context,
    ) -> Result<T, Rejection> {
        let parameters = parameters.map_err(|issue| self.reject(issue))?;
        let parameters = Vec::from_iter(parameters.iter().map(|(name, text)| (*name, &**text)));
        super::route::decode(self.config(), &parameters, true, context).await.map_err(|report| self.reject(report))
    }
}

macro_rules! extract {
    ($($name:ident $decode:ident($input:expr, $payload:expr) => $wrap:expr;)*) => {$(
        impl<T: DeserializeOwned + Model<Context: Sync> + 'static> FromRequest for $name<T> {
            type Error = Rejection;
            type Future = Pin<Box<dyn Future<Output = Result<Self, Rejection>>>>;

            fn from_request(request: &HttpRequest, payload: &mut Payload) -> Self::Future {
                let request = request.clone();
                let payload = $payload(payload);
                Box::pin(async move {
                    let reception = reception(&request);
                    let context = data(&request).or_else(|| context_as(&())).ok_or_else(|| {
                        reception.reject(Issue::unchecked(std::format!("`app_data` has no `{}`", core::any::type_name::<T::Context>())))
                    })?;
                    reception.$decode($input(&reception, &request, payload).await, context).await.map($wrap)
                })
            }
        }

        impl<T: DeserializeOwned + Model<Context: FromRequest + Sync> + 'static> FromRequest for WithContext<$name<T>> {
            type Error = actix_web::Error;
            type Future = Pin<Box<dyn Future<Output = Result<Self, actix_web::Error>>>>;

            fn from_request(request: &HttpRequest, payload: &mut Payload) -> Self::Future {
                let request = request.clone();
                let payload = $payload(payload);
                Box::pin(async move {
                    let context = T::Context::extract(&request).await.map_err(Into::into)?;
                    let reception = reception(&request);
                    let extracted = reception.$decode($input(&reception, &request, payload).await, &context).await;
                    Ok(Self(extracted.map($wrap)?, context))
                })
            }
        }
    )*};
}

extract! {
    Json decode(|_, request, payload| json(request, payload), Payload::take) => Json;
    Submission submit(submission, Payload::take) => core::convert::identity;
    Form decode(|_, request, payload| form(request, payload), Payload::take) => Form;
    Query decode(|_, request, payload| query(request, payload), |_| Payload::None) => Query;
    Path decode_parameters(|_, request, payload| route(request, payload), |_| Payload::None) => Path;
    Headers decode_headers(|_, request, payload| headers(request, payload), |_| Payload::None) => Headers;
}

#[cfg(feature = "multipart")]
extract! {
    Multipart decode_parts(parts, Payload::take) => Multipart;
}

impl<T: Serialize> Responder for Json<T> {
    type Body = <web::Json<T> as Responder>::Body;

    fn respond_to(self, request: &HttpRequest) -> HttpResponse<Self::Body> {
        web::Json(self.0).respond_to(request)
    }
}

/// The response also has the rejection in its extensions, so that middleware can log it or write another body.
///
/// Needs the feature `actix`.
impl ResponseError for Rejection {
    fn status_code(&self) -> StatusCode {
        StatusCode::from_u16(self.status()).unwrap_or(StatusCode::INTERNAL_SERVER_ERROR)
    }

    fn error_response(&self) -> HttpResponse {
        let mut response = HttpResponse::build(self.status_code());
        let (headers, body) = self.response();
        for header in headers {
            response.insert_header(header);
        }
        response.extensions_mut().insert(self.clone());
        response.body(body)
    }
}

/// Lets a handler return a report as its error. The response is that of a [`Rejection`], in English.
///
/// Needs the feature `actix`.
impl ResponseError for Report {
    fn status_code(&self) -> StatusCode {
        Rejection::from(self.clone()).status_code()
    }

    fn error_response(&self) -> HttpResponse {
        Rejection::from(self.clone()).error_response()
    }
}
