//! Decides which variables are worth relating.

use crate::sorted::sorted;
use spa_lang::cfg::{BlockId, Cfg};
use spa_lang::{StmtKind, Var};

/// Disjoint groups of at least two variables.
#[derive(Clone, Debug)]
pub(super) struct Packs {
    pub(super) members: Vec<Vec<Var>>,
    /// By variable: its pack, and the variable that stands for it there.
    places: Vec<Option<(usize, Var)>>,
}

/// Why two variables may be related, from the best reason down.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Reason {
    Asserted,
    LoopCondition,
    /// Both step from their own last value in one loop, as `i = i + 1; j = j - 2;` do.
    CountTogether,
    OneStatement,
    OneLoop,
    /// One is assigned soon after the other is tested.
    Guarded,
}

impl Packs {
    /// Merges groups for each reason in turn, unless that would give more than `size` variables.
    pub(super) fn new(cfg: &Cfg<'_>, size: usize) -> Self {
        let mut groups: Vec<Vec<Var>> = cfg.function().variables().map(|var| vec![var]).collect();
        let mut group_of: Vec<usize> = (0..groups.len()).collect();
        let mut pairs = related_pairs(cfg);
        pairs.sort_by_key(|(reason, ..)| *reason);
        for (_, a, b) in pairs {
            let (a, b) = (group_of[a.index()], group_of[b.index()]);
            if a != b && groups[a].len() + groups[b].len() <= size {
                let moved = std::mem::take(&mut groups[b]);
                moved.iter().for_each(|var| group_of[var.index()] = a);
                groups[a].extend(moved);
            }
        }
        let mut places = vec![None; groups.len()];
        groups.retain(|group| group.len() > 1);
        for (pack, group) in groups.iter_mut().enumerate() {
            group.sort_unstable();
            for (position, var) in group.iter().enumerate() {
                places[var.index()] = Some((pack, Var::new(position)));
            }
        }
        Self { members: groups, places }
    }

    pub(super) fn pack_of(&self, var: Var) -> Option<usize> {
        self.places[var.index()].map(|(pack, _)| pack)
    }

    /// The variable that stands for `var` in its pack.
    pub(super) fn local(&self, var: Var) -> Var {
        self.places[var.index()].map_or(var, |(_, local)| local)
    }

    pub(super) fn packs_of(&self, vars: impl IntoIterator<Item = Var>) -> Vec<usize> {
        sorted(vars.into_iter().filter_map(|var| self.pack_of(var)))
    }
}

fn related_pairs(cfg: &Cfg<'_>) -> Vec<(Reason, Var, Var)> {
    let mut pairs = Vec::new();
    // The loops around the current block: where each ends, and its latest counter.
    let mut loops: Vec<(BlockId, Option<Var>)> = Vec::new();
    let mut tested = None;
    for block in cfg.blocks() {
        while loops.pop_if(|(end, _)| *end < block).is_some() {}
        let enclosing = loops.last().and_then(|(_, counter)| *counter);
        loops.extend(cfg.loop_end(block).map(|end| (end, None)));
        for stmt in cfg.statements(block) {
            for (target, expr) in stmt.effects() {
                let reason = match stmt.kind() {
                    StmtKind::Assert(_) => Reason::Asserted,
                    StmtKind::While(..) => Reason::LoopCondition,
                    StmtKind::Output(_) | StmtKind::Return(_) => continue,
                    _ => Reason::OneStatement,
                };
                let Some(first) = target.or_else(|| expr.reads().next()) else { continue };
                pairs.extend(
                    expr.reads().filter(|&var| var != first).map(|var| (reason, first, var)),
                );
                if target.is_none() {
                    tested = Some(first);
                }
                pairs.extend(target.and(tested).map(|tested| (Reason::Guarded, first, tested)));
                if let Some((_, counter)) = loops.last_mut() {
                    if reason == Reason::LoopCondition {
                        pairs.extend(enclosing.map(|outer| (Reason::OneLoop, first, outer)));
                        *counter = Some(first);
                    } else if target.is_some() && expr.reads().any(|var| var == first) {
                        pairs.extend(
                            counter
                                .replace(first)
                                .map(|other| (Reason::CountTogether, first, other)),
                        );
                    } else {
                        pairs.extend(
                            target.and(*counter).map(|other| (Reason::OneLoop, first, other)),
                        );
                    }
                }
            }
        }
    }
    pairs
}
