//! Makes failing inputs short and small, for a person to read.

use spa_lang::Int;

/// The tries at leaving inputs out that one search may spend on all its refutations.
pub(super) const DELETIONS: u32 = 1_000;
/// The inputs at the front whose values are made smaller.
const SIMPLIFIED: usize = 8;
/// So few inputs are readable as they are, and none is left out.
const FEW: usize = 4;

/// `fails` runs on some inputs, and if that fails in the same way returns those that were read.
pub(super) fn shrunk(
    mut inputs: Vec<Int>,
    deletions: &mut u32,
    fails: impl Fn(&[Int]) -> Option<Vec<Int>>,
) -> Vec<Int> {
    let mut length = inputs.len() / 2;
    while length > 0 && inputs.len() > FEW {
        let mut start = 0;
        while start + length <= inputs.len() && *deletions > 0 {
            *deletions -= 1;
            match fails(&[&inputs[..start], &inputs[start + length..]].concat()) {
                Some(shorter) => inputs = shorter,
                None => start += length.div_ceil(2),
            }
        }
        // An iteration reads a few inputs, so each short length is tried.
        length = if length > 8 { length / 2 } else { length - 1 };
    }
    for position in 0..SIMPLIFIED {
        for simple in [0, 1, -1].map(Int::from) {
            if inputs.get(position).is_some_and(|old| old.abs() > simple.abs()) {
                let mut simpler = inputs.clone();
                simpler[position] = simple;
                inputs = fails(&simpler).unwrap_or(inputs);
            }
        }
    }
    inputs
}
