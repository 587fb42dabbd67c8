//! Reading a state as a list of facts.

use crate::sorted::sorted;
use spa_analysis::lang::{StateDomain, ValueDomain, Values};
use spa_lang::{Function, Var};

/// A domain that can say what a state knows, for people and for the [checker](crate::check).
pub trait Inspect: StateDomain {
    /// What `state` knows of the variables `about`, sorted. The wording may change between versions.
    fn facts(&self, function: &Function, state: &Self::State, about: &[Var]) -> Vec<String>;

    /// Whether some store of `state` may lack a value for `var`. The default cannot rule that out.
    fn may_be_unassigned(&self, state: &Self::State, var: Var) -> bool {
        let _ = (state, var);
        true
    }
}

impl<V: ValueDomain> Inspect for Values<V> {
    fn facts(&self, function: &Function, state: &Self::State, about: &[Var]) -> Vec<String> {
        let known = about.iter().filter(|var| !state[var.index()].is_top());
        sorted(known.map(|&var| format!("{} is {}", function.name_of(var), state[var.index()])))
    }
}
