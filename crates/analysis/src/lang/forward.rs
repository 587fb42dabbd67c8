//! Runs a domain on the fast solver.

use super::{StateDomain, statement};
use crate::{Analysis, Edge, Flow, Location, NodeId, Solution, SolveError};
use spa_lang::cfg::{Cfg, Label};
use spa_lang::{Stmt, StmtKind};

/// The forward [`Analysis`] of one function in a [`StateDomain`].
///
/// It learns from conditions, `assume` and `assert`, and finds code that no run reaches.
/// [`ValueDomain`](super::ValueDomain) has an example.
#[derive(Clone, Debug)]
pub struct Forward<'a, D> {
    cfg: &'a Cfg<'a>,
    domain: D,
    learns: bool,
}

impl<'a, D: StateDomain> Forward<'a, D> {
    /// The analysis of `cfg` in `domain`, which must have been made for it.
    pub fn new(cfg: &'a Cfg<'a>, domain: D) -> Self {
        Self { cfg, domain, learns: true }
    }

    /// Learns from no condition and takes every edge, as the [reference](super::reference) engine does.
    #[must_use]
    pub fn ignore_conditions(self) -> Self {
        Self { learns: false, ..self }
    }

    /// The domain.
    pub fn domain(&self) -> &D {
        &self.domain
    }

    /// Solves it with the [domain's solver](StateDomain::solver).
    ///
    /// # Errors
    ///
    /// If that solver's budget runs out.
    pub fn solve(&self) -> Result<Solution<D::State>, SolveError> {
        self.domain.solver(self.cfg).solve(self.cfg, self)
    }

    #[cold]
    fn assign_all(&self, stmt: &Stmt, state: &mut D::State) {
        for (target, expr) in stmt.effects() {
            if let Some(target) = target {
                self.domain.assign(state, target, expr);
            }
        }
    }
}

impl<D: StateDomain> Analysis for Forward<'_, D> {
    type State = D::State;

    fn bottom(&self) -> D::State {
        self.domain.bottom()
    }

    fn boundary(&self, _: NodeId) -> D::State {
        self.domain.entry()
    }

    #[inline]
    fn steps(&self, node: NodeId) -> usize {
        self.cfg.statements(node.into()).len()
    }

    #[inline]
    fn guard(&self, at: Location, state: &mut D::State) -> Flow {
        match statement(self.cfg, at).kind() {
            StmtKind::Assume(condition) | StmtKind::Assert(condition) if self.learns => {
                self.domain.filter(state, condition, true)
            }
            StmtKind::Error(_) if self.learns => Flow::Infeasible,
            _ => Flow::Taken,
        }
    }

    #[inline]
    fn transfer(&self, at: Location, state: &mut D::State) {
        match statement(self.cfg, at).kind() {
            StmtKind::Assign(name, value) => self.domain.assign(state, name.var(), value),
            StmtKind::Declare(_) => self.assign_all(statement(self.cfg, at), state),
            _ => {}
        }
    }

    #[inline]
    fn transfer_edge(&self, edge: Edge, state: &mut D::State) -> Flow {
        if self.learns
            && let Label::Condition(condition, truth) =
                self.cfg.successors(edge.source.into())[edge.index].label
            && !self.domain.filter(state, condition, truth).is_taken()
        {
            return Flow::Infeasible;
        }
        self.domain.follow(state, edge.source.into(), edge.target.into());
        Flow::Taken
    }
}
