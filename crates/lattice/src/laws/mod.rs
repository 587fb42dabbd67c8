//! Checks that a type is the lattice that it claims to be, and that a function is monotone.
//!
//! Rust's types cannot demand that a join is associative, and a solver that is given a lawless one
//! returns a wrong answer without complaint. One call in a test finds most such mistakes:
//!
//! ```
//! use spa_lattice::JoinSemilattice;
//! use spa_lattice::laws::{Law, Laws};
//!
//! #[derive(Clone, Debug, PartialEq)]
//! struct Average(u8);
//!
//! impl JoinSemilattice for Average {
//!     fn join_assign(&mut self, other: &Self) -> bool {
//!         let old = self.0;
//!         self.0 = old.midpoint(other.0);
//!         self.0 != old
//!     }
//! }
//!
//! let failure = Laws::semilattice().check(&[Average(0), Average(8)]).unwrap_err();
//! assert_eq!(failure.law(), Law::JOIN_ASSOCIATIVE);
//! assert_eq!(failure.witness().unwrap(), &[Average(0), Average(0), Average(8)]);
//! ```
//!
//! Every check comes in two forms. One takes a slice and tries every combination of its elements,
//! which for a small lattice is all there are. The other ends in `_sampled`, needs the feature
//! `proptest`, draws from a strategy and shrinks what fails. Both are tests, not proofs.
//!
//! [`Laws`] checks a lattice and [`check_monotone`] a function. [`Suite`] is the engine under both,
//! for laws of your own.

mod catalogue;
mod failure;
mod lattice;
mod monotone;
#[cfg(feature = "proptest")]
mod sampling;
mod suite;

pub use catalogue::Law;
pub use failure::Failure;
pub use lattice::Laws;
pub use monotone::check_monotone;
#[cfg(feature = "proptest")]
pub use monotone::check_monotone_sampled;
#[cfg(feature = "proptest")]
pub use sampling::Sampling;
pub use suite::{Outcome, Suite};
