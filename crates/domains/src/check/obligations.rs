//! Finds the checks of a program, and keeps their verdicts.

use super::{Check, CheckKind, Verdict, proof, unassigned};
use crate::Inspect;
use spa_lang::{ExprKind, Program, Span, Stmt, StmtId, StmtKind, cfg::Cfg};
use std::collections::{BTreeMap, BTreeSet};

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
            for read in unassigned::doubtful_reads(cfg) {
                let verdict = if read.is_shielded { Verdict::Proved } else { open() };
                add(read.stmt, read.span, CheckKind::Unassigned, verdict);
            }
        }
        Self { graphs, all }
    }

    pub(super) fn any_open(&self) -> bool {
        self.all.values().any(Obligation::is_open)
    }

    /// By function, the statements that have an open check.
    pub(super) fn open_statements(&self) -> BTreeMap<usize, BTreeSet<StmtId>> {
        let mut open = BTreeMap::<_, BTreeSet<_>>::new();
        for check in self.all.values().filter(|check| check.is_open()) {
            open.entry(check.function).or_default().insert(check.stmt);
        }
        open
    }

    /// Tries the domain, where there is one, on each function that has an open check.
    pub(super) fn prove<D: Inspect>(&mut self, domain: impl Fn(&Cfg<'_>) -> Option<D>) {
        for (function, statements) in self.open_statements() {
            let cfg = &self.graphs[function];
            if let Some(domain) = domain(cfg) {
                proof::prove(cfg, domain, &statements, &mut self.all);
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
