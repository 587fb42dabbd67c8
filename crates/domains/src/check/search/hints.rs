//! What the program's text and its invariants say about the inputs worth trying.

use crate::check::obligations::Obligations;
use crate::interval::Interval;
use crate::sets::Live;
use crate::sorted::sorted;
use spa_analysis::lang::{Forward, Values, location};
use spa_analysis::solve;
use spa_lang::{ExprKind, Int, Span, StmtKind, cfg::Cfg};

/// The literals of the program, and 0.
pub(super) fn literals(graphs: &[Cfg<'_>]) -> Vec<Int> {
    let statements = graphs.iter().flat_map(Cfg::all_statements);
    let parts =
        statements.flat_map(|stmt| stmt.effects()).flat_map(|(_, expr)| expr.subexpressions());
    sorted(
        parts
            .filter_map(
                |part| if let ExprKind::Int(n) = part.kind() { Some(n.clone()) } else { None },
            )
            .chain([Int::ZERO]),
    )
}

/// The finite bounds that the variables of each open check have there.
pub(super) fn bounds(checks: &Obligations<'_>) -> Vec<Int> {
    let mut bounds = Vec::new();
    for (function, statements) in checks.open_statements() {
        let cfg = &checks.graphs[function];
        let analysis = Forward::new(cfg, Values::<Interval>::new(cfg));
        let Ok(solution) = analysis.solve() else { continue };
        let mut cursor = solution.cursor(&analysis);
        for stmt in statements {
            let Some(state) = cursor.before(location(cfg, stmt)) else { continue };
            let values = cfg.all_statements()[stmt.index()]
                .effects()
                .flat_map(|(_, expr)| expr.reads())
                .map(|var| &state[var.index()]);
            bounds.extend(
                values
                    .flat_map(|value| [value.low(), value.high()])
                    .filter_map(|bound| bound.finite().cloned()),
            );
        }
    }
    sorted(bounds)
}

/// The `input` expressions whose value goes to a variable that is not live, and so nowhere.
pub(super) fn unused_inputs(graphs: &[Cfg<'_>]) -> Vec<Span> {
    let mut unused = Vec::new();
    for cfg in graphs {
        let live = Live::new(cfg);
        let Ok(solution) = solve(cfg, &live) else { continue };
        let mut cursor = solution.cursor(&live);
        for stmt in cfg.all_statements().iter().rev() {
            if let StmtKind::Assign(name, value) = stmt.kind()
                && *value.kind() == ExprKind::Input
                && cursor
                    .after(location(cfg, stmt.id()))
                    .is_some_and(|live| !live.contains(name.var().index()))
            {
                unused.push(value.span());
            }
        }
    }
    sorted(unused)
}
