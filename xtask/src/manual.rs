//! Makes doctests of the Rust examples in the README and the manual. The tests of `spa-cli` run
//! their commands.
#![cfg(doctest)]

#[doc = include_str!("../../README.md")]
mod readme {}

#[doc = include_str!("../../docs/writing-a-domain.md")]
mod writing_a_domain {}

#[doc = include_str!("../../docs/own-ir.md")]
mod own_ir {}

#[doc = include_str!("../../docs/checks.md")]
mod checks {}

#[doc = include_str!("../../docs/compatibility.md")]
mod compatibility {}
