//! A gallery of broken lattices, each caught by the law that it breaks.

use proptest::prelude::*;
use spa_lattice::laws::{Law, Laws, Sampling, check_monotone, check_monotone_sampled};
use spa_lattice::*;
use std::hash::{Hash, Hasher};

#[derive(Clone, Copy, Debug, PartialEq)]
enum Fault {
    None,
    JoinAdds,
    JoinKeepsLeft,
    JoinAverages,
    NeverReportsChange,
    AlwaysReportsChange,
    OwnedJoinOverwrites,
    MeetIsJoin,
    MeetHidesChange,
    HeightTooLow,
    ChainStalls,
    WideningIsJoin,
    WideningForgetsLeft,
    WideningHidesChange,
    NarrowingIsBottom,
    NarrowingGrows,
}

/// The numbers up to `LIMIT` under max, with one fault planted.
#[derive(Clone, Debug, PartialEq)]
struct Level(u32, Fault);

const LIMIT: u32 = 300;

impl Level {
    fn set(&mut self, level: u32) -> bool {
        std::mem::replace(&mut self.0, level) != level
    }
}

impl JoinSemilattice for Level {
    fn join_assign(&mut self, other: &Self) -> bool {
        let changed = self.set(match self.1 {
            Fault::JoinAdds => self.0 + other.0,
            Fault::JoinKeepsLeft => self.0,
            Fault::JoinAverages => self.0.midpoint(other.0),
            _ => self.0.max(other.0),
        });
        (changed || self.1 == Fault::AlwaysReportsChange) && self.1 != Fault::NeverReportsChange
    }

    fn join_owned(&mut self, other: Self) -> bool {
        if self.1 == Fault::OwnedJoinOverwrites {
            self.set(other.0)
        } else {
            self.join_assign(&other)
        }
    }
}

impl MeetSemilattice for Level {
    fn meet_assign(&mut self, other: &Self) -> bool {
        let level =
            if self.1 == Fault::MeetIsJoin { self.0.max(other.0) } else { self.0.min(other.0) };
        self.set(level) && self.1 != Fault::MeetHidesChange
    }
}

impl FiniteHeight for Level {
    fn longest_chain(&self) -> Vec<Self> {
        let levels = match self.1 {
            Fault::HeightTooLow => vec![0, 1, LIMIT],
            Fault::ChainStalls => vec![0, 0, LIMIT],
            _ => (0..=LIMIT).collect(),
        };
        levels.into_iter().map(|level| Self(level, self.1)).collect()
    }
}

impl Widen for Level {
    fn widen_assign(&mut self, other: &Self, _: &Thresholds) -> bool {
        self.set(match self.1 {
            Fault::WideningIsJoin => self.0.max(other.0),
            _ if other.0 > self.0 => LIMIT,
            Fault::WideningForgetsLeft => other.0,
            _ => self.0,
        }) && self.1 != Fault::WideningHidesChange
    }
}

impl Narrow for Level {
    fn narrow_assign(&mut self, other: &Self) -> bool {
        self.set(match self.1 {
            Fault::NarrowingIsBottom => 0,
            Fault::NarrowingGrows => other.0,
            _ => self.0.min(other.0),
        })
    }
}

#[test]
fn each_planted_fault_breaks_its_law_on_samples_and_on_generated_values() {
    for (fault, law) in [
        (Fault::None, None),
        (Fault::JoinAdds, Some(Law::JOIN_IDEMPOTENT)),
        (Fault::JoinKeepsLeft, Some(Law::JOIN_COMMUTATIVE)),
        (Fault::JoinAverages, Some(Law::JOIN_ASSOCIATIVE)),
        (Fault::NeverReportsChange, Some(Law::JOIN_REPORTS_CHANGE)),
        (Fault::AlwaysReportsChange, Some(Law::JOIN_REPORTS_CHANGE)),
        (Fault::OwnedJoinOverwrites, Some(Law::OWNED_JOIN_AGREES)),
        (Fault::MeetIsJoin, Some(Law::ABSORPTION)),
        (Fault::MeetHidesChange, Some(Law::MEET_REPORTS_CHANGE)),
        (Fault::HeightTooLow, Some(Law::HEIGHT_BOUNDS_CHAINS)),
        (Fault::ChainStalls, Some(Law::CHAIN_WITNESSES_HEIGHT)),
        (Fault::WideningIsJoin, Some(Law::WIDENING_STABILISES)),
        (Fault::WideningForgetsLeft, Some(Law::WIDENING_COVERS)),
        (Fault::WideningHidesChange, Some(Law::WIDENING_REPORTS_CHANGE)),
        (Fault::NarrowingIsBottom, Some(Law::NARROWING_IS_BETWEEN)),
        (Fault::NarrowingGrows, Some(Law::NARROWING_IS_BETWEEN)),
    ] {
        let level = move |level| Level(level, fault);
        let laws = Laws::lattice().finite_height().widening(level).narrowing();
        let exhaustive = laws.check(&[0, 1, 4, 9].map(level));
        let sampled = laws.check_sampled((0..20_u32).prop_map(level), Sampling::cases(60));
        for result in [exhaustive, sampled] {
            assert_eq!(result.as_ref().err().map(|failure| failure.law()), law, "{fault:?}");
            assert!(result.err().is_none_or(|failure| failure.witness().is_some()));
        }
    }
}

/// A map that compares values by position, hashes in key order, and has its bounds mixed up.
#[derive(Clone, Debug, PartialEq)]
struct Careless<const ORDER_IGNORES_KEYS: bool>(Map<u8, bool>);

impl<const ORDER_IGNORES_KEYS: bool> JoinSemilattice for Careless<ORDER_IGNORES_KEYS> {
    fn join_assign(&mut self, other: &Self) -> bool {
        self.0.join_assign(&other.0)
    }

    fn leq(&self, other: &Self) -> bool {
        if ORDER_IGNORES_KEYS {
            self.0.len() <= other.0.len()
                && self.0.iter().zip(other.0.iter()).all(|(a, b)| a.1.leq(b.1))
        } else {
            self.0.leq(&other.0)
        }
    }
}

impl Hash for Careless<false> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.iter().for_each(|entry| entry.hash(state));
    }
}

impl Bottom for Careless<false> {
    fn bottom() -> Self {
        Self(Map::from([(0, false)]))
    }
}

impl Top for Careless<false> {
    fn top() -> Self {
        Self(Map::new())
    }
}

#[test]
fn careless_maps_are_caught() {
    let maps = || [Map::from([(0, true)]), Map::from([(1, true)])];
    let failure = Laws::semilattice().check(&maps().map(Careless::<true>)).unwrap_err();
    assert_eq!(failure.law(), Law::ORDER_AGREES_WITH_JOIN);

    let broken = |laws: Laws<_>| laws.check(&maps().map(Careless::<false>)).unwrap_err().law();
    assert_eq!(broken(Laws::semilattice().hashing()), Law::EQUAL_HASHES);
    assert_eq!(broken(Laws::semilattice().bottom()), Law::BOTTOM_IS_LEAST);
    assert_eq!(broken(Laws::semilattice().top()), Law::TOP_IS_GREATEST);
}

#[test]
fn a_witness_is_shrunk() {
    let dips = |x: &Max<u32>| Max(if x.0 >= 500 { 0 } else { x.0 + 1 });
    let failure =
        check_monotone_sampled((0..1000_u32).prop_map(Max), dips, Sampling::default()).unwrap_err();
    assert_eq!(failure.witness(), Some(&[Max(0), Max(500)]));
}

#[test]
fn a_check_that_nothing_exercised_does_not_pass() {
    assert_eq!(Laws::<bool>::lattice().check(&[]).unwrap_err().witness(), None);
    let failure = check_monotone(&[true], |x| !x).unwrap_err();
    assert!(failure.to_string().contains("was not exercised"));
}
