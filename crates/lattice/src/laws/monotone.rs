//! Checks that a function between lattices keeps the order.

use super::{Failure, Law, Outcome, Suite};
use crate::JoinSemilattice;

/// Checks that `f` is monotone, on the pair `a ⊑ a ⊔ b` for all `a` and `b` in `samples`.
///
/// Two samples are seldom comparable, so the pairs are made ordered by a join. A function of two
/// arguments is a function on their product.
///
/// # Errors
///
/// A pair `[a, b]` with `a ⊑ b` but not `f(a) ⊑ f(b)`; or no pair was strictly ordered.
///
/// ```
/// use spa_lattice::laws::check_monotone;
/// use spa_lattice::Max;
///
/// let samples = [Max(-2), Max(1), Max(3)];
/// assert!(check_monotone(&samples, |x| Max(x.0 + 1)).is_ok());
///
/// let failure = check_monotone(&samples, |x| Max(x.0 * x.0)).unwrap_err();
/// assert_eq!(failure.witness(), Some(&[Max(-2), Max(1)]));
/// ```
pub fn check_monotone<A: JoinSemilattice, B: JoinSemilattice>(
    samples: &[A],
    f: impl Fn(&A) -> B,
) -> Result<(), Failure<[A; 2]>> {
    monotone(f)
        .check(samples.iter().flat_map(|a| samples.iter().map(move |b| (a.clone(), b.clone()))))
}

/// [`check_monotone`] on generated values. *Feature `proptest`.*
///
/// # Errors
///
/// As there, with a shrunk pair.
#[cfg(feature = "proptest")]
pub fn check_monotone_sampled<A: JoinSemilattice + core::fmt::Debug, B: JoinSemilattice>(
    values: impl proptest::strategy::Strategy<Value = A>,
    f: impl Fn(&A) -> B,
    sampling: super::Sampling,
) -> Result<(), Failure<[A; 2]>> {
    monotone(f).check_sampled((&values, &values), sampling)
}

fn monotone<'a, A: JoinSemilattice, B: JoinSemilattice>(
    f: impl Fn(&A) -> B + 'a,
) -> Suite<'a, (A, A), [A; 2]> {
    Suite::new().law(Law::MONOTONE, move |(low, other): &(A, A)| {
        let mut high = low.clone();
        if !high.join_assign(other) {
            return Outcome::Vacuous;
        }
        Outcome::of(f(low).leq(&f(&high)), || [low.clone(), high])
    })
}
