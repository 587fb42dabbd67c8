//! Lattices in which any two elements are comparable: numbers, and the booleans.

use crate::widening::widen_by_join;
use crate::{
    Bottom, FiniteHeight, JoinSemilattice, MeetSemilattice, Narrow, Thresholds, Top, Widen,
};
use alloc::{vec, vec::Vec};
use core::fmt;

/// A totally ordered type as a lattice: join is the maximum and meet the minimum.
///
/// `Max<u64>` stands for the natural numbers, `0 < 1 < 2 < …`. That chain is too long to climb, so
/// the type has no [`FiniteHeight`]. For the primitive integers it has [`Widen`] instead, which
/// jumps to the next threshold or to the type's largest value.
///
/// ```
/// use spa_lattice::{JoinSemilattice, Max, MeetSemilattice};
///
/// assert_eq!(Max(2).join(&Max(5)), Max(5));
/// assert_eq!(Max(2).meet(&Max(5)), Max(2));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(transparent))]
pub struct Max<T>(pub T);

/// [`Max`] upside down: join is the minimum, so smaller numbers lie higher.
///
/// It suits a guarantee, such as an alignment, that only the weakest path can give.
///
/// ```
/// use spa_lattice::{JoinSemilattice, Min};
/// assert_eq!(Min(8).join(&Min(4)), Min(4));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(transparent))]
pub struct Min<T>(pub T);

fn replace_if<T: Clone>(condition: bool, target: &mut T, value: &T) -> bool {
    if condition {
        target.clone_from(value);
    }
    condition
}

macro_rules! ordered {
    ($lattice:ident, $below:tt, $least:ident, $greatest:ident, $next_threshold:ident) => {
        impl<T: Ord + Clone> JoinSemilattice for $lattice<T> {
            fn join_assign(&mut self, other: &Self) -> bool {
                replace_if(self.0 $below other.0, self, other)
            }
        }

        impl<T: Ord + Clone> MeetSemilattice for $lattice<T> {
            fn meet_assign(&mut self, other: &Self) -> bool {
                replace_if(other.0 $below self.0, self, other)
            }
        }

        impl<T: Ord + Clone> Narrow for $lattice<T> {
            fn narrow_assign(&mut self, other: &Self) -> bool {
                self.meet_assign(other)
            }
        }

        impl<T: fmt::Display> fmt::Display for $lattice<T> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                self.0.fmt(f)
            }
        }

        ordered!(@integers $lattice, $least, $greatest, $next_threshold: u8 u16 u32 u64 usize i8 i16 i32 i64 i128 isize);
    };
    (@integers $lattice:ident, $least:ident, $greatest:ident, $next_threshold:ident: $($int:ty)*) => {$(
        impl Bottom for $lattice<$int> {
            fn bottom() -> Self {
                Self(<$int>::$least)
            }
        }

        impl Top for $lattice<$int> {
            fn top() -> Self {
                Self(<$int>::$greatest)
            }
        }

        impl Widen for $lattice<$int> {
            fn widen_assign(&mut self, other: &Self, thresholds: &Thresholds) -> bool {
                let stop = thresholds.$next_threshold(other.0 as i128).and_then(|at| at.try_into().ok());
                replace_if(!other.leq(self), self, &stop.map_or(Self::top(), Self))
            }
        }
    )*};
}

ordered!(Max, <, MIN, MAX, at_or_above);
ordered!(Min, >, MAX, MIN, at_or_below);

/// `false < true`: join is "or".
impl JoinSemilattice for bool {
    fn join_assign(&mut self, other: &Self) -> bool {
        replace_if(*other && !*self, self, other)
    }
}

impl MeetSemilattice for bool {
    fn meet_assign(&mut self, other: &Self) -> bool {
        replace_if(*self && !*other, self, other)
    }
}

impl Bottom for bool {
    fn bottom() -> Self {
        false
    }
}

impl Top for bool {
    fn top() -> Self {
        true
    }
}

impl FiniteHeight for bool {
    fn longest_chain(&self) -> Vec<Self> {
        vec![false, true]
    }
}

widen_by_join!([] bool);
