//! Runs laws over cases, and insists that each law was tried.

use super::{Failure, Law};
use alloc::{boxed::Box, vec::Vec};
use core::fmt;

/// What one case says about one law. There will never be more outcomes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Outcome<W> {
    /// The law applies and holds.
    Holds,
    /// The case does not meet the law's premise.
    Vacuous,
    /// The law is broken, and this shows how.
    Broken(W),
}

impl<W> Outcome<W> {
    /// [`Holds`](Self::Holds) if `holds`, and otherwise broken by `witness`.
    pub fn of(holds: bool, witness: impl FnOnce() -> W) -> Self {
        if holds { Self::Holds } else { Self::Broken(witness()) }
    }
}

pub(super) type Test<'a, Case, W> = Box<dyn Fn(&Case) -> Outcome<W> + 'a>;

/// Laws about cases of type `Case`, whose failures are shown by witnesses of type `W`.
///
/// Laws are tried in the order in which they were added, and the first failure is returned.
///
/// ```
/// use spa_lattice::laws::{Law, Outcome, Suite};
///
/// let exact = Law::new("halving is exact", "2 · (n / 2) = n for even n");
/// let halving = Suite::new().law(exact, |&n: &u32| {
///     if n % 2 == 1 { Outcome::Vacuous } else { Outcome::of(2 * (n / 2) == n, || n) }
/// });
/// assert!(halving.check(0..10).is_ok());
/// assert_eq!(halving.check([1, 3]).unwrap_err().witness(), None);
/// ```
pub struct Suite<'a, Case, W> {
    pub(super) laws: Vec<(Law, Test<'a, Case, W>)>,
}

impl<'a, Case, W> Suite<'a, Case, W> {
    /// A suite without laws.
    pub fn new() -> Self {
        Self { laws: Vec::new() }
    }

    /// Adds a law and its test.
    #[must_use]
    pub fn law(mut self, law: Law, test: impl Fn(&Case) -> Outcome<W> + 'a) -> Self {
        self.laws.push((law, Box::new(test)));
        self
    }

    /// Tries every law on every case.
    ///
    /// # Errors
    ///
    /// The first law that is broken, or that is vacuous on all cases.
    pub fn check(&self, cases: impl IntoIterator<Item = Case> + Clone) -> Result<(), Failure<W>> {
        self.laws.iter().try_for_each(|(law, test)| {
            judge(*law, cases.clone().into_iter().map(|case| test(&case)), None)
        })
    }
}

pub(super) fn judge<W>(
    law: Law,
    outcomes: impl Iterator<Item = Outcome<W>>,
    seed: Option<u64>,
) -> Result<(), Failure<W>> {
    let mut exercised = false;
    for outcome in outcomes {
        match outcome {
            Outcome::Holds => exercised = true,
            Outcome::Vacuous => {}
            Outcome::Broken(witness) => return Err(Failure::new(law, Some(witness), seed)),
        }
    }
    if exercised { Ok(()) } else { Err(Failure::new(law, None, seed)) }
}

impl<Case, W> Default for Suite<'_, Case, W> {
    fn default() -> Self {
        Self::new()
    }
}

impl<Case, W> fmt::Debug for Suite<'_, Case, W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.laws.iter().map(|(law, _)| law.name())).finish()
    }
}
