//! Chooses how to widen in a function.

use crate::{NodeId, Solver};
use spa_lang::cfg::Cfg;
use spa_lang::{CmpOp, Expr, ExprKind, UnaryOp};
use spa_lattice::{Narrow, Thresholds, Widen};

/// How many comparisons, from its head on, give a loop thresholds. Each can cost two passes.
const NEARBY: usize = 12;

/// The most statements of a function whose nested loops are solved afresh on each pass.
const SMALL: usize = 150;

/// A solver for lattices of infinite height, tuned to the function of `cfg`.
///
/// It widens after a short delay and then narrows. The thresholds of a loop are 0, and the numbers
/// on both sides of the bounds that are tested in the loop and soon after it. So in
/// `while (…) { if (y < 17) y = y + 1; }`, the bound of `y` stops at 17. Narrowing could not bring
/// it back there, since the path that skips the `if` would keep any larger bound.
///
/// A function with loops more than ten deep gets no thresholds, which keeps its visits linear.
pub fn widening_solver<'a, S: Widen + Narrow>(cfg: &Cfg<'_>) -> Solver<'a, S> {
    let mut bounds = Vec::new();
    for block in cfg.blocks() {
        let expressions = cfg
            .statements(block)
            .iter()
            .flat_map(|stmt| stmt.effects())
            .flat_map(|(_, expr)| expr.subexpressions());
        bounds
            .extend(expressions.filter_map(tested_bound).map(|sides| (NodeId::from(block), sides)));
    }
    let thresholds = move |head| {
        let nearby = bounds[bounds.partition_point(|(node, _)| *node < head)..].iter().take(NEARBY);
        Thresholds::from_iter(nearby.flat_map(|(_, sides)| *sides).chain([0]))
    };
    // Each refinement multiplies the work at every level of a nest, so deep nests get fewer.
    let solver = Solver::new().widening(1).thresholds_at(thresholds).narrowing(2);
    match cfg.blocks().map(|block| cfg.loop_depth(block)).max().unwrap_or(0) {
        0..=3 if cfg.all_statements().len() <= SMALL => solver.restart_depth(2),
        0..=5 => solver,
        6..=10 => solver.widening(0).narrowing(1),
        _ => solver.widening(0).narrowing(1).thresholds([]),
    }
}

/// For a comparison with a literal, the last number on one side of the test and the first on the other.
fn tested_bound(expr: &Expr) -> Option<[i128; 2]> {
    let ExprKind::Compare(op, left, right) = expr.kind() else { return None };
    let (bound, toward) =
        literal(right).map(|bound| (bound, 1)).or_else(|| Some((literal(left)?, -1)))?;
    let beside = match op {
        CmpOp::Lt | CmpOp::Ge => -toward,
        CmpOp::Le | CmpOp::Gt => toward,
        CmpOp::Eq | CmpOp::Ne => -bound.signum(),
    };
    Some([bound, bound.saturating_add(beside)])
}

fn literal(expr: &Expr) -> Option<i128> {
    let (sign, magnitude) = match expr.kind() {
        ExprKind::Unary(UnaryOp::Neg, operand) => (-1, operand.kind()),
        kind => (1, kind),
    };
    if let ExprKind::Int(n) = magnitude { Some(sign * n.to_i128()?) } else { None }
}
