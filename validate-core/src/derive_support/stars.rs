//! What `#[validate(debug)]` prints for a secret.

use core::fmt;

/// Takes the place of a secret field. Its length tells nothing of the secret's.
pub struct Stars;

impl fmt::Debug for Stars {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("********")
    }
}
