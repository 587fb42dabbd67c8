//! Builds a graph in one pass over the statements.

use super::{Block, BlockId, Cfg, Edge, Label};
use crate::limits::with_stack;
use crate::{Function, Stmt, StmtKind};

/// Edges are made before their targets exist, and wait on a stack until the next block opens.
struct Builder<'p> {
    cfg: Cfg<'p>,
    /// Whether the last block can take more statements.
    is_open: bool,
    waiting: Vec<usize>,
    /// The waiting edges below this height belong to a branch that is set aside.
    floor: usize,
}

pub(super) fn build(function: &Function) -> Cfg<'_> {
    let cfg = Cfg {
        function,
        statements: Vec::new(),
        blocks: Vec::new(),
        edges: Vec::new(),
        predecessors: Vec::new(),
    };
    let mut builder = Builder { cfg, is_open: false, waiting: Vec::new(), floor: 0 };
    builder.open();
    builder.sequence(function.body());
    builder.open();
    link_predecessors(&mut builder.cfg);
    builder.cfg
}

impl<'p> Builder<'p> {
    fn sequence(&mut self, body: &'p [Stmt]) {
        with_stack(|| body.iter().for_each(|stmt| self.statement(stmt)));
    }

    fn statement(&mut self, stmt: &'p Stmt) {
        match stmt.kind() {
            StmtKind::Block(body) => self.sequence(body),
            StmtKind::If(condition, then, otherwise) => {
                self.append(stmt);
                let [if_true, if_false] =
                    self.close([true, false].map(|truth| Label::Condition(condition, truth)));
                self.branch(if_true, then);
                let floor = std::mem::replace(&mut self.floor, self.waiting.len());
                self.branch(if_false, otherwise);
                self.floor = floor;
            }
            StmtKind::While(condition, body) => {
                self.fall_through();
                let head = self.append(stmt);
                let [if_true, if_false] =
                    self.close([true, false].map(|truth| Label::Condition(condition, truth)));
                self.branch(if_true, body);
                self.connect(head);
                self.cfg.blocks[head.index()].loop_end = Some(self.cfg.exit());
                self.waiting.push(if_false);
            }
            StmtKind::Error(_) => {
                self.append(stmt);
                let onward = self.close([Label::Never]);
                self.waiting.extend(onward);
            }
            _ => _ = self.append(stmt),
        }
    }

    fn branch(&mut self, entered_by: usize, body: &'p [Stmt]) {
        self.waiting.push(entered_by);
        self.sequence(body);
        self.fall_through();
    }

    /// The open block, which is a new one if there was none.
    fn open(&mut self) -> BlockId {
        if !std::mem::replace(&mut self.is_open, true) {
            self.connect(BlockId::new(self.cfg.blocks.len()));
            let next = self.cfg.statements.len() as u32;
            self.cfg.blocks.push(Block { statements: next..next, ..Block::default() });
        }
        self.cfg.exit()
    }

    fn append(&mut self, stmt: &'p Stmt) -> BlockId {
        let block = self.open();
        self.cfg.statements.push(stmt);
        self.cfg.blocks[block.index()].statements.end += 1;
        block
    }

    /// Ends the open block with one edge for each label.
    fn close<const N: usize>(&mut self, labels: [Label<'p>; N]) -> [usize; N] {
        let (block, first) = (self.open(), self.cfg.edges.len());
        self.cfg.edges.extend(labels.map(|label| Edge { target: block, label }));
        self.cfg.blocks[block.index()].edges = first as u32..(first + N) as u32;
        self.is_open = false;
        std::array::from_fn(|at| first + at)
    }

    fn fall_through(&mut self) {
        if self.is_open {
            let onward = self.close([Label::Always]);
            self.waiting.extend(onward);
        }
    }

    fn connect(&mut self, target: BlockId) {
        for edge in self.waiting.drain(self.floor..) {
            self.cfg.edges[edge].target = target;
        }
    }
}

/// A counting sort of the edges by target.
fn link_predecessors(cfg: &mut Cfg<'_>) {
    for edge in &cfg.edges {
        cfg.blocks[edge.target.index()].predecessors.end += 1;
    }
    let mut start = 0;
    for block in &mut cfg.blocks {
        start += std::mem::replace(&mut block.predecessors, start..start).end;
    }
    cfg.predecessors = vec![cfg.entry(); cfg.edges.len()];
    for source in cfg.blocks() {
        for edge in cfg.blocks[source.index()].edges.clone() {
            let filled = &mut cfg.blocks[cfg.edges[edge as usize].target.index()].predecessors.end;
            cfg.predecessors[*filled as usize] = source;
            *filled += 1;
        }
    }
}
