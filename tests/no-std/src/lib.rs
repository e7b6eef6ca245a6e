//! Defines a panic handler, which would clash with the standard library's if anything linked that.

#![no_std]
#![deny(warnings)]

extern crate alloc;

use alloc::string::String;
use alloc::vec::Vec;
use validate_core::{Report, Valid, Validate};

#[derive(Validate)]
pub struct Reading {
    #[validate(max = 12)]
    pub month: u8,
    #[validate(unique, each(trim, hostname))]
    #[cfg_attr(feature = "missing-feature", validate(each(url)))]
    pub sensors: Vec<String>,
    pub earlier: Vec<Reading>,
}

/// `Debug` with stars.
#[derive(Validate)]
#[validate(debug)]
pub struct Login {
    #[validate(secret)]
    pub password: String,
    pub earlier: Vec<Login>,
}

pub fn describe(login: &Login) -> String {
    alloc::format!("{login:#?}")
}

pub fn check(reading: Reading) -> Result<Valid<Reading>, Report> {
    Valid::new(reading)
}

#[cfg(not(test))]
#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    loop {}
}

/// A newtype whose field is private.
#[derive(validate_core::Validate)]
#[validate(min = 1024)]
pub struct Port(u16);

/// A constant that the compiler has checked.
pub const PORT: validate_core::Valid<Port> = validate_core::valid!(Port(8080));
