//! The fixed-point iteration and its errors.

use spa_lattice::AboveBelow::{self, Bottom, Top, Value};
use spa_lattice::fixed_point::{Symptom, least_fixed_point};
use spa_lattice::laws::check_monotone;
use spa_lattice::{BitSet, FiniteHeight, JoinSemilattice};

#[test]
fn every_monotone_function_on_a_flat_lattice_gets_its_least_fixed_point() {
    let elements: [AboveBelow<u8>; 4] = [Bottom, Value(0), Value(1), Top];
    let mut monotone = 0;
    for table in 0..256 {
        let f = |x: &AboveBelow<u8>| {
            elements[table >> (2 * elements.iter().position(|y| x == y).unwrap()) & 3]
        };
        if check_monotone(&elements, f).is_ok() {
            monotone += 1;
            let least = least_fixed_point(&Top, f).unwrap();
            assert_eq!(f(&least), least);
            assert!(elements.iter().all(|x| f(x) != *x || least.leq(x)));
        }
    }
    assert_eq!(monotone, 36);
}

#[test]
fn a_step_down_is_an_error_with_both_values() {
    let error = least_fixed_point(&false, |x| !x).unwrap_err();
    assert_eq!(
        (error.symptom, error.step, error.value, error.image),
        (Symptom::DoesNotAscend, 2, true, false)
    );
}

#[test]
fn a_climb_past_the_height_is_an_error() {
    let mut applications = 0;
    let grow = |set: &BitSet| {
        applications += 1;
        BitSet::full(set.universe() + 1)
    };
    let shape = BitSet::empty(3);
    assert_eq!(least_fixed_point(&shape, grow).unwrap_err().symptom, Symptom::ExceedsHeight);
    assert_eq!(applications, shape.height() + 1);
}
