//! inkcast for C. Each module wraps one kind of handle, and `tests/header.rs` generates the header.
//!
//! Every function runs inside `status::guard`, and takes its pointers through `pointer`. All of them
//! ask the caller for the same thing, the *pointer rules*: a pointer is null, or points to a live
//! value of its type. A string ends with a zero byte, and an array has the stated length. While a
//! call changes a value, nothing else uses it.

mod canvas;
mod font;
mod path;
mod pointer;
mod spans;
mod status;
mod style;
mod text;
