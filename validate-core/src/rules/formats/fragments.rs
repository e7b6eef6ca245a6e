//! Parts of the patterns from which the generator draws text. They are macros, so that `concat!` can join them.
//!
//! Hosts and phone numbers are from the ranges that are kept for examples, so that a test reaches nobody.

macro_rules! host {
    () => {
        r"(example\.(com|org)|[a-z][a-z0-9]{0,40}(\.[a-z][a-z0-9]{0,40}){0,4}\.test)"
    };
}

macro_rules! date {
    () => {
        r"(19[7-9][0-9]|20[0-9]{2})-(0[1-9]|1[0-2])-(0[1-9]|1[0-9]|2[0-8])"
    };
}

macro_rules! time {
    () => {
        r"([01][0-9]|2[0-3]):[0-5][0-9]:[0-5][0-9]"
    };
}

macro_rules! offset {
    () => {
        r"(Z|[+-]0[1-9]:[03]0)"
    };
}

macro_rules! ipv4 {
    () => {
        r"((25[0-5]|1[0-9]{2}|[1-9]?[0-9])\.){3}(25[0-5]|1[0-9]{2}|[1-9]?[0-9])"
    };
}

macro_rules! ipv6 {
    () => {
        r"(::1|2001:db8::[0-9a-f]{1,4}|2001:db8(:[0-9a-f]{1,4}){6})"
    };
}

macro_rules! email {
    () => {
        concat!("[a-z][a-z0-9_]{0,28}([.+-][a-z0-9]{1,30})?@", host!())
    };
}

macro_rules! uri {
    () => {
        concat!("https?://", host!(), r"(/[a-z0-9]+)*(\?[a-z]{1,4}=[0-9]{1,4})?")
    };
}

pub(crate) use {date, email, host, ipv4, ipv6, offset, time, uri};
