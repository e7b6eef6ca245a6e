//! The version of a UUID (RFC 9562).

use super::identifiers::is_uuid;
use crate::report::Issue;
use crate::report::message as m;
use crate::rules::Text;
#[cfg(feature = "uuid")]
use crate::rules::bounds::AsItself;
use crate::rules::bounds::AsText;

/// Checks that a value is a UUID of the given version, and of the variant that RFC 9562 defines.
///
/// It takes a string. With the feature `uuid`, it also takes a `uuid::Uuid`.
///
/// ```
/// use validate_core::rules;
///
/// let id = "919108f7-52d1-4320-9bac-f847db4148a8";
/// assert!(rules::uuid_version(id, 4).is_ok());
/// assert!(rules::uuid_version(id, 7).is_err());
/// ```
///
/// # Errors
/// An issue with the code `uuid`.
#[inline]
pub fn uuid_version<M>(value: &(impl AsUuid<M> + ?Sized), version: u8) -> Result<(), Issue> {
    match value.version() {
        Err(NoUuid) => Err(Issue::of(&m::UUID)),
        Ok(found) if found == Some(version) => Ok(()),
        Ok(_) => Err(Issue::with(&m::UUID_VERSION, version)),
    }
}

/// Text that is no UUID at all.
pub struct NoUuid;

/// A value that may be a UUID.
#[diagnostic::on_unimplemented(
    message = "`uuid(version = …)` is for text or a `Uuid`, and `{Self}` is neither",
    label = "needs a string or a `Uuid`",
    note = "a `Uuid` needs the feature `uuid` of validate-core"
)]
pub trait AsUuid<M> {
    #[doc(hidden)]
    fn version(&self) -> Result<Option<u8>, NoUuid>;
}

#[diagnostic::do_not_recommend]
impl<T: Text + ?Sized> AsUuid<AsText> for T {
    fn version(&self) -> Result<Option<u8>, NoUuid> {
        version_of(self.as_text())
    }
}

#[cfg(feature = "uuid")]
#[diagnostic::do_not_recommend]
impl AsUuid<AsItself> for uuid::Uuid {
    fn version(&self) -> Result<Option<u8>, NoUuid> {
        Ok((self.get_variant() == uuid::Variant::RFC4122).then(|| self.as_bytes()[6] >> 4))
    }
}

/// Only one variant has a version.
pub(crate) const fn version_of(text: &str) -> Result<Option<u8>, NoUuid> {
    let bytes = text.as_bytes();
    if !is_uuid(bytes) {
        return Err(NoUuid);
    }
    match (bytes[14], bytes[19].to_ascii_lowercase()) {
        (digit @ b'0'..=b'9', b'8' | b'9' | b'a' | b'b') => Ok(Some(digit - b'0')),
        _ => Ok(None),
    }
}
