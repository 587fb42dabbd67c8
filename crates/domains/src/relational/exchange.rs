//! Lets a pack and its variables' own values sharpen each other.
//!
//! This happens inside assignments and tests only. The state that is stored at a loop head stays as
//! widening left it, or the iteration might not end.

use super::{Relational, Relations, Scalar};
use crate::linear::{Constraint, Linear, NumericDomain};
use crate::reduced::Strided;
use spa_lang::Var;
use spa_lattice::JoinSemilattice;

impl<N: NumericDomain, V: Scalar> Relations<N, V> {
    /// The value of `linear`, from those of its variables alone.
    pub(super) fn estimate(&self, linear: &Linear) -> Strided {
        linear.estimate(|var| self.values[var.index()].to_strided())
    }

    /// Learns that `var` lies in `value`. False if it cannot.
    pub(super) fn restrict(&mut self, var: Var, value: Strided) -> bool {
        let left = self.values[var.index()].meet(&V::from_strided(value));
        let is_possible = !left.is_bottom();
        self.values.set(var.index(), left);
        is_possible
    }

    pub(super) fn update_pack(&mut self, pack: usize, change: impl FnOnce(&mut N)) {
        let mut relation = self.packs[pack].clone();
        change(&mut relation);
        self.packs.set(pack, relation);
    }
}

impl<N: NumericDomain, V: Scalar> Relational<N, V> {
    /// The constraints of a pack, in the function's variables.
    pub(super) fn constraints(
        &self,
        state: &Relations<N, V>,
        pack: usize,
    ) -> impl Iterator<Item = Constraint> {
        let global = move |local: Var| self.packs.members[pack][local.index()];
        state.packs[pack]
            .constraints()
            .into_iter()
            .map(move |each| Constraint { expression: each.expression.renamed(global), ..each })
    }

    /// Exchanges bounds both ways. False if that leaves no store.
    pub(super) fn exchange(&self, state: &mut Relations<N, V>, pack: usize) -> bool {
        // What the pack is told of one variable may move the bounds of another, so it is asked again.
        (0..2)
            .try_for_each(|_| {
                let mut is_settled = true;
                for &var in &self.packs.members[pack] {
                    let local = Linear::variable(self.packs.local(var));
                    let related = state.packs[pack].bounds(&local);
                    if !state.restrict(var, related.to_strided()) {
                        return Err(false);
                    }
                    let own = state.values[var.index()].to_strided();
                    if !related.leq(own.first()) {
                        let old = state.packs[pack].clone();
                        state.update_pack(pack, |relation| {
                            local.within(own.first()).for_each(|bound| relation.assume(&bound));
                        });
                        is_settled &= state.packs[pack] == old;
                    }
                }
                if is_settled { Err(true) } else { Ok(()) }
            })
            .err()
            .unwrap_or_else(|| !state.packs[pack].is_empty())
    }

    /// Uses that variables are integers: rounds each constraint of the pack, and carries residues
    /// through its equalities, as from `y = 2x + 1` to "`y` is odd". Then it [exchanges](Self::exchange).
    pub(super) fn settle(&self, state: &mut Relations<N, V>, pack: usize) -> bool {
        for constraint in state.packs[pack].constraints() {
            if constraint.tightened() != constraint {
                state.update_pack(pack, |relation| relation.assume(&constraint));
            }
        }
        if !self.exchange(state, pack) {
            return false;
        }
        let equalities: Vec<_> = self
            .constraints(state, pack)
            .filter(|each| each.is_equality() && each.expression.terms().len() > 1)
            .collect();
        equalities.iter().all(|Constraint { expression, .. }| {
            expression.terms().all(|(var, coefficient)| {
                let rest = Linear::variable(var) * coefficient - expression.clone();
                state.restrict(var, state.estimate(&rest).divided_exactly(coefficient))
            })
        })
    }
}
