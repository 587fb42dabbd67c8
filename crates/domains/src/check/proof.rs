//! Proves checks with a domain: a check holds if no store of the state there could fail it.

use super::obligations::{Key, Obligation};
use super::{CheckKind, Verdict};
use crate::Inspect;
use spa_analysis::lang::{Forward, location, statement};
use spa_analysis::{Analysis, Edge, Flow, Location, NodeId};
use spa_lang::limits::with_stack;
use spa_lang::{Expr, ExprKind, Stmt, StmtId, StmtKind, Var, cfg::Cfg};
use std::collections::{BTreeMap, BTreeSet};

/// The visits for each block after which a domain is given up on.
const VISITS_PER_BLOCK: u64 = 500;

/// The forward analysis, which also learns that a division went through.
struct Checked<'a, D> {
    cfg: &'a Cfg<'a>,
    forward: Forward<'a, D>,
}

/// Is told of each check on the way: its state, its expression, and whether a store could fail it.
type Report<'r, S> = dyn FnMut(Key, &S, &Expr, &dyn Fn() -> bool) + 'r;

fn divides_by_variable(expr: &Expr) -> bool {
    expr.subexpressions().any(|part| match part.kind() {
        ExprKind::Arith(op, _, divisor) => op.divides() && divisor.reads().next().is_some(),
        _ => false,
    })
}

impl<D: Inspect> Checked<'_, D> {
    fn may_be_zero(&self, state: &D::State, expr: &Expr) -> bool {
        self.forward.domain().filter(&mut state.clone(), expr, false).is_taken()
    }

    /// Follows the evaluation of `expr`, and says whether any run gets through it.
    fn evaluate(
        &self,
        state: &mut D::State,
        expr: &Expr,
        report: &mut Report<'_, D::State>,
    ) -> bool {
        let domain = self.forward.domain();
        with_stack(|| match expr.kind() {
            ExprKind::Var(name) => {
                report((expr.span(), CheckKind::Unassigned), state, expr, &|| {
                    domain.may_be_unassigned(state, name.var())
                });
                true
            }
            ExprKind::Logic(op, a, b) => {
                let goes_on = self.evaluate(state, a, report);
                let mut undecided = state.clone();
                if goes_on && domain.filter(&mut undecided, a, !op.short_circuits_on()).is_taken() {
                    self.evaluate(&mut undecided, b, report);
                }
                goes_on
            }
            _ if !expr.operands().all(|operand| self.evaluate(state, operand, report)) => false,
            ExprKind::Arith(op, _, divisor) if op.divides() => {
                let may_fail = self.may_be_zero(state, divisor);
                report((expr.span(), CheckKind::Division), state, divisor, &|| may_fail);
                !may_fail || domain.filter(state, divisor, true).is_taken()
            }
            _ => true,
        })
    }

    /// Follows `stmt`. Its expressions are entered if `thoroughly`, or if they divide.
    fn execute(
        &self,
        state: &mut D::State,
        stmt: &Stmt,
        thoroughly: bool,
        report: &mut Report<'_, D::State>,
    ) -> bool {
        let domain = self.forward.domain();
        stmt.effects().all(|(target, expr)| {
            if (thoroughly || divides_by_variable(expr)) && !self.evaluate(state, expr, report) {
                return false;
            }
            match stmt.kind() {
                StmtKind::Assert(_) => {
                    let may_fail = || self.may_be_zero(state, expr);
                    report((stmt.span(), CheckKind::Assertion), state, expr, &may_fail);
                    domain.filter(state, expr, true).is_taken()
                }
                StmtKind::Assume(_) => domain.filter(state, expr, true).is_taken(),
                StmtKind::Error(_) => {
                    report((stmt.span(), CheckKind::Error), state, expr, &|| true);
                    false
                }
                _ => {
                    target.into_iter().for_each(|target| domain.assign(state, target, expr));
                    true
                }
            }
        })
    }
}

impl<D: Inspect> Analysis for Checked<'_, D> {
    type State = D::State;

    fn bottom(&self) -> D::State {
        self.forward.bottom()
    }

    fn boundary(&self, node: NodeId) -> D::State {
        self.forward.boundary(node)
    }

    fn steps(&self, node: NodeId) -> usize {
        self.forward.steps(node)
    }

    /// A declaration may stop between two of its assignments, so the guard does all the work.
    fn guard(&self, at: Location, state: &mut D::State) -> Flow {
        Flow::taken_if(self.execute(state, statement(self.cfg, at), false, &mut |_, _, _, _| {}))
    }

    fn transfer(&self, _: Location, _: &mut D::State) {}

    fn transfer_edge(&self, edge: Edge, state: &mut D::State) -> Flow {
        self.forward.transfer_edge(edge, state)
    }
}

/// Proves what it can of the open checks in `statements`, and notes what is known at the others.
pub(super) fn prove<D: Inspect>(
    cfg: &Cfg<'_>,
    domain: D,
    statements: &BTreeSet<StmtId>,
    checks: &mut BTreeMap<Key, Obligation>,
) {
    let analysis = Checked { cfg, forward: Forward::new(cfg, domain) };
    let domain = analysis.forward.domain();
    let budget = VISITS_PER_BLOCK * cfg.blocks().len() as u64;
    let Ok(solution) = domain.solver(cfg).budget(budget).solve(cfg, &analysis) else { return };
    let mut cursor = solution.cursor(&analysis);
    for &id in statements {
        let (stmt, mut doubts) = (cfg.all_statements()[id.index()], BTreeMap::new());
        if let Some(mut state) = cursor.before(location(cfg, id)).cloned() {
            analysis.execute(&mut state, stmt, true, &mut |key, state, expr, may_fail| {
                if checks.get(&key).is_some_and(Obligation::is_open) && may_fail() {
                    let about: Vec<Var> = if key.1 == CheckKind::Error {
                        guards_of(cfg, id)
                    } else {
                        expr.reads().collect()
                    };
                    doubts.insert(key, domain.facts(cfg.function(), state, &about));
                }
            });
        }
        let places = stmt
            .effects()
            .flat_map(|(_, expr)| expr.subexpressions())
            .map(Expr::span)
            .chain([stmt.span()]);
        for span in places {
            for (key, check) in
                checks.range_mut((span, CheckKind::Assertion)..=(span, CheckKind::Error))
            {
                match (&mut check.verdict, doubts.remove(key)) {
                    (Verdict::Unknown { known }, Some(facts)) => *known = facts,
                    (Verdict::Unknown { .. }, None) => check.verdict = Verdict::Proved,
                    _ => {}
                }
            }
        }
    }
}

/// The variables of the conditions that lead straight to the block of a statement.
fn guards_of(cfg: &Cfg<'_>, stmt: StmtId) -> Vec<Var> {
    let last_statements = cfg
        .predecessors(cfg.locate(stmt).0)
        .iter()
        .filter_map(|&block| cfg.statements(block).last());
    last_statements.flat_map(|last| last.effects()).flat_map(|(_, expr)| expr.reads()).collect()
}
