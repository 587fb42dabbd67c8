//! Proptest strategies for the combinators. *Feature `proptest`.*
//!
//! They nest as the combinators do. Tuples and arrays of strategies are strategies already, and
//! the plain wrappers need only a `prop_map(Dual)` or `prop_map(Max)`. Draw keys and values from
//! small ranges, or two samples will have nothing in common.
//!
//! ```
//! use spa_lattice::laws::{Laws, Sampling};
//! use spa_lattice::strategies::{above_below, map};
//!
//! let maps_of_maps = map(0..3, map(0..3, above_below(0..2)));
//! Laws::lattice().bottom().check_sampled(maps_of_maps, Sampling::cases(50)).unwrap();
//! ```

use crate::{AboveBelow, BitSet, DenseMap, FiniteMap, Map, Set, WithBottom, WithTop};
use alloc::vec::Vec;
use core::{fmt::Debug, hash::Hash};
use proptest::prelude::*;
use proptest::{collection::vec, option, sample::Index};

const MOST_ENTRIES: usize = 6;

/// ⊥, ⊤, or one of `values`.
pub fn above_below<T: Clone + Debug>(
    values: impl Strategy<Value = T>,
) -> impl Strategy<Value = AboveBelow<T>> {
    prop_oneof![
        1 => Just(AboveBelow::Bottom),
        4 => values.prop_map(AboveBelow::Value),
        1 => Just(AboveBelow::Top),
    ]
}

/// The new ⊥, or one of `values`.
pub fn with_bottom<L: Debug>(
    values: impl Strategy<Value = L>,
) -> impl Strategy<Value = WithBottom<L>> {
    option::weighted(0.8, values)
        .prop_map(|value| value.map_or(WithBottom::Bottom, WithBottom::Value))
}

/// The new ⊤, or one of `values`.
pub fn with_top<L: Debug>(values: impl Strategy<Value = L>) -> impl Strategy<Value = WithTop<L>> {
    option::weighted(0.8, values).prop_map(|value| value.map_or(WithTop::Top, WithTop::Value))
}

/// Small partial maps, with their keys in any order.
pub fn map<K: Hash + Eq + Debug, V: Debug>(
    keys: impl Strategy<Value = K>,
    values: impl Strategy<Value = V>,
) -> impl Strategy<Value = Map<K, V>> {
    vec((keys, values), 0..=MOST_ENTRIES).prop_map(Map::from_iter)
}

/// Small sets, with their members in any order.
pub fn set<T: Hash + Eq + Debug>(
    members: impl Strategy<Value = T>,
) -> impl Strategy<Value = Set<T>> {
    vec(members, 0..=MOST_ENTRIES).prop_map(Set::from_iter)
}

/// Maps over exactly `keys`, in any order.
pub fn finite_map<K: Hash + Eq + Clone + Debug + 'static, V: Debug>(
    keys: Vec<K>,
    values: impl Strategy<Value = V>,
) -> impl Strategy<Value = FiniteMap<K, V>> {
    (vec(values, keys.len()), Just(keys).prop_shuffle())
        .prop_map(|(values, keys)| keys.into_iter().zip(values).collect())
}

/// Maps of length `len` that have one value nearly everywhere, as a solver's states do.
pub fn dense_map<V: Clone + PartialEq + Debug>(
    len: usize,
    values: impl Strategy<Value = V>,
) -> impl Strategy<Value = DenseMap<V>> {
    vec((any::<Index>(), values), 1..=2 * MOST_ENTRIES).prop_map(move |writes| {
        let mut map = DenseMap::filled(len, writes[0].1.clone());
        for (index, value) in writes.into_iter().filter(|_| len > 0) {
            map.set(index.index(len), value);
        }
        map
    })
}

/// Subsets of `0..universe` that are nearly empty or nearly full.
pub fn bit_set(universe: usize) -> impl Strategy<Value = BitSet> {
    dense_map(universe, any::<bool>()).prop_map(move |flags| {
        let mut set = BitSet::empty(universe);
        set.extend((0..universe).filter(|&member| flags[member]));
        set
    })
}
