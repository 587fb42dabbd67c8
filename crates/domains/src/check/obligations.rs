//! Finds the checks of a program, and keeps their verdicts.

use super::{Check, CheckKind, Verdict, proof};
use crate::Inspect;
use crate::sets::{Initialized, surely_evaluated};
use spa_analysis::lang::{location, statement};
use spa_analysis::{Analysis, Flow, Location, NodeId, solve};
use spa_lang::{Expr, ExprKind, Program, Span, Stmt, StmtId, StmtKind, Var, cfg::Cfg};
use spa_lattice::{BitSet, Dual};
use std::collections::BTreeMap;

pub(super) type Key = (Span, CheckKind);

pub(super) struct Obligation {
    pub(super) function: usize,
    pub(super) stmt: StmtId,
    pub(super) verdict: Verdict,
}

impl Obligation {
    pub(super) fn is_open(&self) -> bool {
        matches!(self.verdict, Verdict::Unknown { .. })
    }
}

pub(super) struct Obligations<'p> {
    pub(super) graphs: Vec<Cfg<'p>>,
    pub(super) all: BTreeMap<Key, Obligation>,
}

impl<'p> Obligations<'p> {
    pub(super) fn new(program: &'p Program) -> Self {
        let graphs: Vec<_> = program.functions().iter().map(Cfg::new).collect();
        let mut all = BTreeMap::new();
        for (function, cfg) in graphs.iter().enumerate() {
            let mut add = |stmt: &Stmt, span, kind, verdict| {
                _ = all.insert((span, kind), Obligation { function, stmt: stmt.id(), verdict });
            };
            let open = || Verdict::Unknown { known: Vec::new() };
            for stmt in cfg.all_statements() {
                match stmt.kind() {
                    StmtKind::Assert(_) => add(stmt, stmt.span(), CheckKind::Assertion, open()),
                    StmtKind::Error(_) => add(stmt, stmt.span(), CheckKind::Error, open()),
                    _ => {}
                }
                let parts = stmt.effects().flat_map(|(_, expr)| expr.subexpressions());
                for division in parts
                    .filter(|part| matches!(part.kind(), ExprKind::Arith(op, ..) if op.divides()))
                {
                    add(stmt, division.span(), CheckKind::Division, open());
                }
            }
            let doubtful = doubtful_reads(cfg, &Initialized::new(cfg));
            if !doubtful.is_empty() {
                doubtful.into_iter().for_each(|(stmt, span)| {
                    add(stmt, span, CheckKind::Unassigned, Verdict::Proved);
                });
                let left = doubtful_reads(cfg, &AssignedOrRead(cfg, Initialized::new(cfg)));
                left.into_iter()
                    .for_each(|(stmt, span)| add(stmt, span, CheckKind::Unassigned, open()));
            }
        }
        Self { graphs, all }
    }

    pub(super) fn any_open(&self) -> bool {
        self.all.values().any(Obligation::is_open)
    }

    /// Tries the domain, where there is one, on each function that has an open check.
    pub(super) fn prove<D: Inspect>(&mut self, domain: impl Fn(&Cfg<'_>) -> Option<D>) {
        let open = crate::inspect::sorted(
            self.all.values().filter(|each| each.is_open()).map(|each| (each.function, each.stmt)),
        );
        for in_function in open.chunk_by(|a, b| a.0 == b.0) {
            let cfg = &self.graphs[in_function[0].0];
            if let Some(domain) = domain(cfg) {
                proof::prove(cfg, domain, in_function.iter().map(|(_, stmt)| *stmt), &mut self.all);
            }
        }
    }

    pub(super) fn finish(self) -> Vec<Check> {
        let name = |function: usize| self.graphs[function].function().name().to_owned();
        self.all
            .into_iter()
            .map(|((span, kind), each)| Check {
                kind,
                function: name(each.function),
                span,
                verdict: each.verdict,
            })
            .collect()
    }
}

fn read_of(expr: &Expr) -> Option<Var> {
    if let ExprKind::Var(name) = expr.kind() { Some(name.var()) } else { None }
}

/// The reads of variables that `analysis` does not know to have a value.
fn doubtful_reads<'p>(cfg: &Cfg<'p>, analysis: &impl Known) -> Vec<(&'p Stmt, Span)> {
    // Without a solution nothing is known, and every read is in doubt.
    let solution = solve(cfg, analysis).ok();
    let mut cursor = solution.as_ref().map(|solution| solution.cursor(analysis));
    let mut doubtful = Vec::new();
    for &stmt in cfg.all_statements() {
        let before = cursor.as_mut().map(|cursor| cursor.before(location(cfg, stmt.id())).cloned());
        let Some(Dual(mut known)) =
            before.unwrap_or_else(|| Some(analysis.boundary(cfg.entry().into())))
        else {
            continue;
        };
        for (target, expr) in stmt.effects() {
            let mut sure = Vec::new();
            for (var, read) in
                expr.subexpressions().filter_map(|part| Some((read_of(part)?, part.span())))
            {
                if !known.contains(var.index()) {
                    doubtful.push((stmt, read));
                    if analysis.counts_reads() {
                        if sure.is_empty() {
                            sure = crate::inspect::sorted(surely_evaluated(expr).map(Expr::span));
                        }
                        known.extend(sure.binary_search(&read).ok().map(|_| var.index()));
                    }
                }
            }
            known.extend(target.map(Var::index));
        }
    }
    doubtful
}

/// An analysis of the variables that have a value.
trait Known: Analysis<State = Dual<BitSet>> {
    fn counts_reads(&self) -> bool;
}

impl Known for Initialized<'_> {
    fn counts_reads(&self) -> bool {
        false
    }
}

/// A run that has got past a read had a value to read, and none gets past an `error`.
struct AssignedOrRead<'a>(&'a Cfg<'a>, Initialized<'a>);

impl Known for AssignedOrRead<'_> {
    fn counts_reads(&self) -> bool {
        true
    }
}

impl Analysis for AssignedOrRead<'_> {
    type State = Dual<BitSet>;

    fn bottom(&self) -> Self::State {
        self.1.bottom()
    }

    fn boundary(&self, node: NodeId) -> Self::State {
        self.1.boundary(node)
    }

    fn steps(&self, node: NodeId) -> usize {
        self.1.steps(node)
    }

    fn guard(&self, at: Location, _: &mut Self::State) -> Flow {
        Flow::taken_if(!matches!(statement(self.0, at).kind(), StmtKind::Error(_)))
    }

    fn transfer(&self, at: Location, known: &mut Self::State) {
        let evaluated =
            statement(self.0, at).effects().flat_map(|(_, expr)| surely_evaluated(expr));
        known.0.extend(evaluated.filter_map(read_of).map(Var::index));
        self.1.transfer(at, known);
    }
}
