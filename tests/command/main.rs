//! Tests of the `inkcast` command, run as a user runs it.

mod run;
mod usage;
