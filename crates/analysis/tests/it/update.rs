//! Generalized update is monotone when its parts are.

use proptest::strategy::Strategy;
use spa_analysis::generalized_update;
use spa_analysis::lattice::laws::{Law, Sampling, check_monotone_sampled};
use spa_analysis::lattice::{FiniteMap, Max, strategies::finite_map};

type Counts = FiniteMap<u8, Max<i32>>;

fn counts() -> impl Strategy<Value = Counts> {
    finite_map(vec![0, 1, 2], (-5..5).prop_map(Max))
}

#[test]
fn monotone_parts_give_a_monotone_update() {
    let f = generalized_update(Counts::clone, [0], |_, x| Max(x[&2].0 * 2));
    let h = generalized_update(f, [1, 2, 9], |key, x| Max(x[&0].0 + x[&(key % 3)].0));
    check_monotone_sampled(counts(), h, Sampling::default()).unwrap();
}

#[test]
fn an_updater_that_is_not_monotone_is_found_out() {
    let h = generalized_update(Counts::clone, [1], |_, x| Max(-x[&0].0));
    assert_eq!(
        check_monotone_sampled(counts(), h, Sampling::default()).unwrap_err().law(),
        Law::MONOTONE
    );
}
