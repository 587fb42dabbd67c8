//! The laws of each lattice trait, as tests.

use super::suite::judge;
use super::{Failure, Law, Outcome};
use crate::{Bottom, FiniteHeight, JoinSemilattice, Lattice, Narrow, Thresholds, Top, Widen};
use alloc::{boxed::Box, vec::Vec};
use core::fmt;
use core::hash::{BuildHasher, Hash};
use core::ops::Range;
use foldhash::fast::FixedState;

/// A widening has stabilised once it is fed the terms `n..2 * n` of a chain without a change.
const QUIET_FROM: [u32; 6] = [100, 200, 400, 800, 1_600, 3_200];

/// The laws that a type should obey, gathered trait by trait.
///
/// The type's `==` must follow meaning, as it does for every lattice of this crate. The laws need
/// it as a second opinion: the default ⊑ and ≈ are computed from the flag that `join_assign`
/// returns, so they cannot show that the flag is wrong.
///
/// ```
/// use spa_lattice::AboveBelow::{Bottom, Top, Value};
/// use spa_lattice::laws::Laws;
///
/// let laws = Laws::lattice().bottom().top().finite_height().widening(Value).narrowing().hashing();
/// laws.check(&[Bottom, Value(1), Value(2), Top]).unwrap();
/// ```
pub struct Laws<L> {
    entries: Vec<Entry<L>>,
}

struct Entry<L> {
    law: Law,
    arity: usize,
    holds: Predicate<L>,
}

type Predicate<L> = Box<dyn Fn(&[L]) -> bool>;

impl<L: JoinSemilattice + PartialEq + 'static> Laws<L> {
    /// The laws of [`JoinSemilattice`].
    pub fn semilattice() -> Self {
        Self { entries: Vec::new() }
            .with(Law::JOIN_IDEMPOTENT, |[a]| a.join(a) == *a)
            .with(Law::JOIN_COMMUTATIVE, |[a, b]| a.join(b) == b.join(a))
            .with(Law::JOIN_ASSOCIATIVE, |[a, b, c]| a.join(b).join(c) == a.join(&b.join(c)))
            .with(Law::JOIN_REPORTS_CHANGE, |[a, b]| {
                all_pairs(a, b, |a, b| honest(a, |a| a.join_assign(b)))
            })
            .with(Law::OWNED_JOIN_AGREES, |[a, b]| {
                all_pairs(a, b, |a, b| {
                    let (mut owned, mut borrowed) = (a.clone(), a.clone());
                    owned.join_owned(b.clone()) == borrowed.join_assign(b) && owned == borrowed
                })
            })
            .with(Law::ORDER_AGREES_WITH_JOIN, |[a, b]| {
                all_pairs(a, b, |a, b| a.leq(b) == (a.join(b) == *b))
            })
            .with(Law::EQUIVALENCE_IS_EQUALITY, |[a, b]| {
                all_pairs(a, b, |a, b| a.equivalent(b) == (a == b))
            })
    }

    /// The laws of [`Lattice`]: those of join, those of meet, and absorption.
    pub fn lattice() -> Self
    where
        L: Lattice,
    {
        Self::semilattice()
            .with(Law::MEET_IDEMPOTENT, |[a]| a.meet(a) == *a)
            .with(Law::MEET_COMMUTATIVE, |[a, b]| a.meet(b) == b.meet(a))
            .with(Law::MEET_ASSOCIATIVE, |[a, b, c]| a.meet(b).meet(c) == a.meet(&b.meet(c)))
            .with(Law::MEET_REPORTS_CHANGE, |[a, b]| {
                all_pairs(a, b, |a, b| honest(a, |a| a.meet_assign(b)))
            })
            .with(Law::ABSORPTION, |[a, b]| a.join(&a.meet(b)) == *a && a.meet(&a.join(b)) == *a)
            .with(Law::ORDER_AGREES_WITH_MEET, |[a, b]| {
                all_pairs(a, b, |a, b| a.leq(b) == (a.meet(b) == *a))
            })
    }

    /// Adds the law of [`Bottom`].
    #[must_use]
    pub fn bottom(self) -> Self
    where
        L: Bottom,
    {
        self.with(Law::BOTTOM_IS_LEAST, |[a]| {
            L::bottom().join(a) == *a && a.is_bottom() == (*a == L::bottom())
        })
    }

    /// Adds the law of [`Top`].
    #[must_use]
    pub fn top(self) -> Self
    where
        L: Top,
    {
        self.with(Law::TOP_IS_GREATEST, |[a]| {
            L::top().join(a) == L::top() && a.is_top() == (*a == L::top())
        })
    }

    /// Adds the laws of [`FiniteHeight`]. All samples must have one shape.
    #[must_use]
    pub fn finite_height(self) -> Self
    where
        L: FiniteHeight,
    {
        self.with(Law::CHAIN_WITNESSES_HEIGHT, |[a]| {
            let chain = a.longest_chain();
            chain.len().checked_sub(1) == Some(a.height())
                && chain.windows(2).all(|step| step[0].leq(&step[1]) && step[0] != step[1])
                && chain.first().is_some_and(|least| *least == a.least() && least.leq(a))
                && chain.last().is_some_and(|greatest| a.leq(greatest))
        })
        .with(Law::HEIGHT_BOUNDS_CHAINS, |[a, b, c]| {
            let mut reached = a.least();
            let chain = a.longest_chain();
            let steps =
                [a, b, c].into_iter().chain(&chain).filter(|next| reached.join_assign(next));
            steps.count() <= a.height()
        })
    }

    /// Adds the laws of [`Widen`], with thresholds and without.
    ///
    /// Any join stabilises on finitely many samples, so they cannot show that a widening does.
    /// `growing(0), growing(1), …` must therefore go on growing if the lattice allows it, like the
    /// intervals `[0, n]`. Widened by one after another, a value must stop changing by the 3,200th.
    /// A lattice that is taller than that, and widens by its join, needs a shorter chain.
    #[must_use]
    pub fn widening(self, growing: impl Fn(u32) -> L + 'static) -> Self
    where
        L: Widen,
    {
        let settings = || [Thresholds::default(), Thresholds::from_iter([-7, 0, 1, 10])];
        self.with(Law::WIDENING_COVERS, move |[a, b]| {
            settings().iter().all(|thresholds| {
                all_pairs(a, b, |a, b| {
                    let mut widened = a.clone();
                    widened.widen_assign(b, thresholds);
                    a.leq(&widened) && b.leq(&widened)
                })
            })
        })
        .with(Law::WIDENING_REPORTS_CHANGE, move |[a, b]| {
            settings()
                .iter()
                .all(|stops| all_pairs(a, b, |a, b| honest(a, |a| a.widen_assign(b, stops))))
        })
        .with(Law::WIDENING_STABILISES, move |[a]| {
            settings().iter().all(|thresholds| {
                let mut widened = a.clone();
                let mut changes = |terms: Range<u32>| {
                    terms.filter(|&n| widened.widen_assign(&growing(n), thresholds)).count()
                };
                changes(0..QUIET_FROM[0]);
                QUIET_FROM.into_iter().any(|n| changes(n..2 * n) == 0)
            })
        })
    }

    /// Adds the laws of [`Narrow`].
    #[must_use]
    pub fn narrowing(self) -> Self
    where
        L: Narrow,
    {
        // Every common lower bound must lie below the result. That says "a ⊓ b" without a meet.
        self.with(Law::NARROWING_IS_BETWEEN, |[a, b, c]| {
            let between = |a: &L, b: &L| {
                let narrowed = a.narrow(b);
                narrowed.leq(a)
                    && [a, b, c].iter().all(|low| !(low.leq(a) && low.leq(b)) || low.leq(&narrowed))
            };
            all_pairs(a, b, between) && between(&a.join(c), &b.join(c))
        })
        .with(Law::NARROWING_REPORTS_CHANGE, |[a, b]| {
            all_pairs(a, b, |a, b| honest(a, |a| a.narrow_assign(b)))
        })
    }

    /// Adds the law that two spellings of one element have one hash.
    #[must_use]
    pub fn hashing(self) -> Self
    where
        L: Hash,
    {
        let hash = |value: &L| FixedState::default().hash_one(value);
        self.with(Law::EQUAL_HASHES, move |[a, b]| {
            (a != b || hash(a) == hash(b)) && hash(&a.join(b)) == hash(&b.join(a))
        })
    }

    /// Tries every law on every element, pair or triple of `samples`: O(n³) operations.
    ///
    /// # Errors
    ///
    /// The first law that is broken, with the `a`, `b`, … of its statement; or there is no sample.
    pub fn check(&self, samples: &[L]) -> Result<(), Failure<Vec<L>>> {
        self.entries.iter().try_for_each(|entry| {
            let place = |position: usize| samples.len().saturating_pow(position as u32);
            let outcomes = (0..place(entry.arity)).map(|code| {
                let digits =
                    (0..entry.arity).rev().map(|position| code / place(position) % samples.len());
                entry.outcome(&digits.map(|digit| samples[digit].clone()).collect::<Vec<L>>())
            });
            judge(entry.law, outcomes, None)
        })
    }

    /// Tries every law on values drawn from `values`. *Feature `proptest`.*
    ///
    /// # Errors
    ///
    /// The first law that is broken, with shrunk values.
    #[cfg(feature = "proptest")]
    pub fn check_sampled(
        &self,
        values: impl proptest::strategy::Strategy<Value = L>,
        sampling: super::Sampling,
    ) -> Result<(), Failure<Vec<L>>>
    where
        L: fmt::Debug,
    {
        self.entries.iter().try_for_each(|entry| {
            let cases = proptest::collection::vec(&values, entry.arity);
            super::sampling::sample(
                entry.law,
                |case: &Vec<L>| entry.outcome(case),
                &cases,
                sampling,
            )
        })
    }

    fn with<const N: usize>(mut self, law: Law, holds: impl Fn(&[L; N]) -> bool + 'static) -> Self {
        let holds = Box::new(move |values: &[L]| values.first_chunk().is_some_and(&holds));
        self.entries.push(Entry { law, arity: N, holds });
        self
    }
}

impl<L: Clone> Entry<L> {
    fn outcome(&self, values: &[L]) -> Outcome<Vec<L>> {
        Outcome::of((self.holds)(values), || values.to_vec())
    }
}

/// Tries `a` and `b`, and also ordered pairs made from them, which samples alone seldom give.
fn all_pairs<L: JoinSemilattice>(a: &L, b: &L, holds: impl Fn(&L, &L) -> bool) -> bool {
    let above = a.join(b);
    holds(a, b) && holds(a, &above) && holds(&above, a) && holds(&above, &b.join(a))
}

fn honest<L: Clone + PartialEq>(value: &L, operation: impl FnOnce(&mut L) -> bool) -> bool {
    let mut result = value.clone();
    operation(&mut result) == (result != *value)
}

impl<L> fmt::Debug for Laws<L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.entries.iter().map(|entry| entry.law.name())).finish()
    }
}
