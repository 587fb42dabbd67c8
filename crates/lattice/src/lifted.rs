//! A lattice with one new element below or above all the others.

use crate::{
    Bottom, FiniteHeight, JoinSemilattice, MeetSemilattice, Narrow, Thresholds, Top, Widen,
};
use alloc::vec::Vec;
use core::{fmt, iter};

/// `L` with a new least element, strictly below even the ⊥ of `L`. The height grows by one.
///
/// ```
/// use spa_lattice::{JoinSemilattice, Set, WithBottom};
///
/// let nothing_yet = WithBottom::Value(Set::<char>::new());
/// assert!(!nothing_yet.leq(&WithBottom::Bottom));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "lowercase")
)]
pub enum WithBottom<L> {
    /// The new ⊥.
    Bottom,
    /// An element of `L`.
    Value(L),
}

/// `L` with a new greatest element. The height grows by one.
///
/// It lets a [`Set`](crate::Set) say "anything at all":
///
/// ```
/// use spa_lattice::{JoinSemilattice, Set, WithTop};
///
/// let callees = WithTop::Value(Set::from(["f", "g"]));
/// assert_eq!(callees.join(&WithTop::Top), WithTop::Top);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "lowercase")
)]
pub enum WithTop<L> {
    /// An element of `L`.
    Value(L),
    /// The new ⊤.
    Top,
}

macro_rules! lifted {
    ($lifted:ident, $new:ident, $symbol:literal, up: $up:ident, down: $down:ident) => {
        impl<L: Clone> $lifted<L> {
            /// Extends `operation` so that the new element leaves the other operand as it is.
            fn neutral(
                &mut self,
                other: &Self,
                operation: impl FnOnce(&mut L, &L) -> bool,
            ) -> bool {
                match (&mut *self, other) {
                    (_, Self::$new) => false,
                    (Self::Value(a), Self::Value(b)) => operation(a, b),
                    (Self::$new, _) => {
                        *self = other.clone();
                        true
                    }
                }
            }

            /// Extends `operation` so that the new element swallows the other operand.
            fn absorbing(
                &mut self,
                other: &Self,
                operation: impl FnOnce(&mut L, &L) -> bool,
            ) -> bool {
                match (&mut *self, other) {
                    (Self::$new, _) => false,
                    (Self::Value(a), Self::Value(b)) => operation(a, b),
                    (_, Self::$new) => {
                        *self = Self::$new;
                        true
                    }
                }
            }
        }

        impl<L: JoinSemilattice> JoinSemilattice for $lifted<L> {
            fn join_assign(&mut self, other: &Self) -> bool {
                self.$up(other, L::join_assign)
            }
        }

        impl<L: MeetSemilattice> MeetSemilattice for $lifted<L> {
            fn meet_assign(&mut self, other: &Self) -> bool {
                self.$down(other, L::meet_assign)
            }
        }

        impl<L: Widen> Widen for $lifted<L> {
            fn widen_assign(&mut self, other: &Self, thresholds: &Thresholds) -> bool {
                self.$up(other, |a, b| a.widen_assign(b, thresholds))
            }
        }

        impl<L: Narrow> Narrow for $lifted<L> {
            fn narrow_assign(&mut self, other: &Self) -> bool {
                self.$down(other, L::narrow_assign)
            }
        }

        impl<L: fmt::Display> fmt::Display for $lifted<L> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                match self {
                    Self::$new => f.pad($symbol),
                    Self::Value(value) => value.fmt(f),
                }
            }
        }
    };
}

lifted!(WithBottom, Bottom, "⊥", up: neutral, down: absorbing);
lifted!(WithTop, Top, "⊤", up: absorbing, down: neutral);

impl<L: JoinSemilattice> Bottom for WithBottom<L> {
    fn bottom() -> Self {
        Self::Bottom
    }
}

impl<L: Top> Top for WithBottom<L> {
    fn top() -> Self {
        Self::Value(L::top())
    }
}

impl<L: Bottom> Bottom for WithTop<L> {
    fn bottom() -> Self {
        Self::Value(L::bottom())
    }
}

impl<L: JoinSemilattice> Top for WithTop<L> {
    fn top() -> Self {
        Self::Top
    }
}

/// The new element has no shape to read a height from, so `L` must have one shape, that of its ⊥.
impl<L: FiniteHeight + Bottom> FiniteHeight for WithBottom<L> {
    fn longest_chain(&self) -> Vec<Self> {
        iter::once(Self::Bottom)
            .chain(L::bottom().longest_chain().into_iter().map(Self::Value))
            .collect()
    }
}

/// The new element has no shape to read a height from, so `L` must have one shape, that of its ⊥.
impl<L: FiniteHeight + Bottom> FiniteHeight for WithTop<L> {
    fn longest_chain(&self) -> Vec<Self> {
        L::bottom().longest_chain().into_iter().map(Self::Value).chain([Self::Top]).collect()
    }
}
