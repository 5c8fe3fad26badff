//! No input is known to make inkcast panic, so the guard around every call is given a panic here.

#[allow(dead_code, reason = "only the guard is tested")]
#[path = "../src/status.rs"]
mod status;

use std::ffi::CStr;

use status::{InkcastStatus, guard, inkcast_message};

#[test]
fn a_panic_becomes_a_status_with_its_message() {
    assert!(matches!(guard(|| panic!("out of {}", 3)), InkcastStatus::Internal));
    // SAFETY: The message is never null, and lasts until the next call.
    let message = unsafe { CStr::from_ptr(inkcast_message()) };
    assert_eq!(message, c"a fault in inkcast: out of 3");
}
