//! Tests of `spa-lang` through its public API.

mod diagnostics;
mod generated;
mod limits;
mod semantics;
mod syntax;
