//! Derived lattices against the laws.

use proptest::prelude::*;
use spa_lattice::laws::{Laws, Sampling};
use spa_lattice::strategies::{above_below, map};
use spa_lattice::*;

#[derive(
    Clone,
    Debug,
    PartialEq,
    JoinSemilattice,
    MeetSemilattice,
    Bottom,
    Top,
    FiniteHeight,
    Widen,
    Narrow,
)]
struct Named<L> {
    flag: bool,
    inner: L,
}

#[derive(Clone, Debug, PartialEq, JoinSemilattice, MeetSemilattice, Bottom, Widen, Narrow)]
#[lattice(crate = spa_lattice)]
struct Unnamed<K, const N: usize>(Map<K, Max<u32>>, [bool; N])
where
    K: std::hash::Hash + Eq;

#[derive(
    Clone,
    Debug,
    PartialEq,
    JoinSemilattice,
    MeetSemilattice,
    Bottom,
    Top,
    FiniteHeight,
    Widen,
    Narrow,
)]
struct Nothing;

#[test]
fn derived_structs_obey_the_laws() {
    let named =
        (any::<bool>(), above_below(0..3_u32)).prop_map(|(flag, inner)| Named { flag, inner });
    let laws = Laws::lattice().bottom().top().finite_height().narrowing();
    laws.check_sampled(named, Sampling::default()).unwrap();

    let unnamed =
        (map(0..3, (0..9_u32).prop_map(Max)), any::<[bool; 2]>()).prop_map(|(a, b)| Unnamed(a, b));
    let laws = Laws::lattice()
        .bottom()
        .widening(|n| Unnamed(Map::from([(0, Max(n))]), [false; 2]))
        .narrowing();
    laws.check_sampled(unnamed, Sampling::cases(50)).unwrap();

    Laws::lattice().bottom().top().finite_height().check(&[Nothing]).unwrap();
}

#[test]
fn widening_reaches_every_field_with_its_thresholds() {
    let mut value = Named { flag: false, inner: Max(1_u8) };
    assert!(value.widen_assign(&Named { flag: true, inner: Max(2) }, &Thresholds::from_iter([9])));
    assert_eq!(value, Named { flag: true, inner: Max(9) });
}
