//! Live variables.

use super::{SetAnalysis, variable_names};
use spa_analysis::{Analysis, Direction, Location, NodeId, lang::statement};
use spa_lang::{Var, cfg::Cfg};
use spa_lattice::BitSet;

/// The variables whose current value may yet be read. A member is a [`Var::index`].
///
/// ```text
/// before(x = e) = after \ {x} ∪ vars(e)
/// after(v)      = ⋃ before(successors)
/// after(exit)   = ∅
/// ```
///
/// An assignment to a variable that is not live after it is a *dead store*.
#[derive(Clone, Debug)]
pub struct Live<'a>(&'a Cfg<'a>);

impl<'a> Live<'a> {
    /// The analysis of `cfg`.
    pub fn new(cfg: &'a Cfg<'a>) -> Self {
        Self(cfg)
    }
}

impl Analysis for Live<'_> {
    type State = BitSet;

    fn direction(&self) -> Direction {
        Direction::Backward
    }

    fn bottom(&self) -> BitSet {
        BitSet::empty(self.0.function().variables().len())
    }

    fn boundary(&self, _: NodeId) -> BitSet {
        self.bottom()
    }

    #[inline]
    fn steps(&self, node: NodeId) -> usize {
        self.0.statements(node.into()).len()
    }

    #[inline]
    fn transfer(&self, at: Location, live: &mut BitSet) {
        for (target, expr) in statement(self.0, at).effects().rev() {
            if let Some(target) = target {
                live.remove(target.index());
            }
            live.extend(expr.reads().map(Var::index));
        }
    }
}

impl SetAnalysis for Live<'_> {
    fn members(&self, live: &BitSet) -> Vec<String> {
        variable_names(self.0, live)
    }
}
