//! The domains that can hold each variable's own value beside the relations.

use crate::congruence::Congruence;
use crate::constant::Constant;
use crate::interval::Interval;
use crate::reduced::Strided;
use spa_analysis::lang::ValueDomain;
use spa_lattice::{Bottom, Narrow, Top, Widen};

/// A domain of values that can exchange what it knows with a relational one, as [`Strided`] elements.
pub trait Scalar: ValueDomain + Widen + Narrow {
    /// An element that holds all of `self`.
    fn to_strided(&self) -> Strided;

    /// An element that holds all of `value`.
    fn from_strided(value: Strided) -> Self;
}

impl Scalar for Strided {
    fn to_strided(&self) -> Strided {
        self.clone()
    }

    fn from_strided(value: Strided) -> Self {
        value
    }
}

impl Scalar for Interval {
    fn to_strided(&self) -> Strided {
        Strided::new(self.clone(), Congruence::top())
    }

    fn from_strided(value: Strided) -> Self {
        value.first().clone()
    }
}

impl Scalar for Constant {
    fn to_strided(&self) -> Strided {
        self.value().map_or_else(
            || if self.is_bottom() { Strided::bottom() } else { Strided::top() },
            Strided::constant,
        )
    }

    fn from_strided(value: Strided) -> Self {
        value.first().value().map_or_else(
            || if value.is_bottom() { Self::bottom() } else { Self::top() },
            Self::constant,
        )
    }
}
