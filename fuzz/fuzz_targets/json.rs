//! The JSON reader against serde_json, as many types. The features of this package are serde_json's.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    validate_oracle::agree(bytes);
});
