//! The IR: a function as a graph of blocks of assignments.

use crate::arithmetic::{Binary, Unary};
use spa_analysis::lattice::{AboveBelow, JoinSemilattice};
use spa_analysis::{Edge, EdgeList, Graph, NodeId};
use std::{fmt, ops::Range};

/// What is known of an integer. An `i32` is sign-extended.
pub type Value = AboveBelow<i64>;

/// A position in the binary module, in bytes from its start.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Offset(pub u32);

impl fmt::Display for Offset {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:#x}", self.0)
    }
}

/// A local, by its index, or past the locals a place on the operand stack.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Var(pub(crate) u32);

impl Var {
    /// The number, which is below [`Function::variable_count`].
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// An expression of a [`Function`], to [`evaluate`](Function::evaluate).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Expr(pub(crate) Operand);

/// Most expressions have no operator, and are held in place so that reading them costs no look-up.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Operand {
    /// What comes from memory, a global or a call, or is not an integer.
    #[default]
    Unknown,
    Constant(i32),
    Var(Var),
    /// An index into [`Function::operations`].
    Operation(u32),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operation {
    WideConstant(i64),
    Unary(Unary, Expr),
    Binary(Binary, Expr, Expr),
    /// The condition, and the results if it is true and false.
    Select(Expr, Expr, Expr),
}

/// `target = value`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Assignment {
    /// The variable.
    pub target: Var,
    /// Its new value.
    pub value: Expr,
}

/// An instruction that reads or writes a local.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Access {
    /// Which of the two it does.
    pub kind: AccessKind,
    /// The local.
    pub local: Var,
    /// Where the instruction is.
    pub offset: Offset,
    /// How many of its block's assignments come before it.
    pub(crate) preceding: u32,
}

/// What an [`Access`] does. There will never be more kinds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AccessKind {
    /// `local.get`
    Read,
    /// `local.set` or `local.tee`
    Write,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Block {
    pub(crate) assignments: Range<u32>,
    pub(crate) accesses: Range<u32>,
    pub(crate) bytes: Range<Offset>,
    /// Picks the successor by its number, and the last one if there is no such number.
    pub(crate) selector: Expr,
}

/// One function's control-flow graph. Blocks are numbered in the order of the code.
///
/// The operand stack is gone: instructions have become expressions, and a value that stays on the
/// stack from one block to another is assigned to a variable. Only integer arithmetic is kept.
#[derive(Clone, Debug)]
pub struct Function {
    pub(crate) graph: EdgeList,
    pub(crate) blocks: Vec<Block>,
    pub(crate) operations: Vec<Operation>,
    pub(crate) assignments: Vec<Assignment>,
    pub(crate) accesses: Vec<Access>,
    pub(crate) local_count: usize,
    pub(crate) variable_count: usize,
    /// The locals that start at 0: the integers that are not parameters.
    pub(crate) zeroed: Vec<Range<usize>>,
}

impl Graph for Function {
    fn node_count(&self) -> usize {
        self.blocks.len()
    }

    #[inline]
    fn successors(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        self.graph.successors(node)
    }
}

impl Function {
    /// The number of locals, with the parameters.
    pub fn local_count(&self) -> usize {
        self.local_count
    }

    /// The number of locals and of places on the stack that are assigned to.
    pub fn variable_count(&self) -> usize {
        self.variable_count
    }

    /// The variables that are 0 at the entry. All others may be anything there.
    pub fn zeroed(&self) -> impl Iterator<Item = Var> {
        self.zeroed.iter().cloned().flatten().map(|index| Var(index as u32))
    }

    /// The assignments of a block.
    #[inline]
    pub fn assignments(&self, block: NodeId) -> &[Assignment] {
        let range = &self.blocks[block.index()].assignments;
        &self.assignments[range.start as usize..range.end as usize]
    }

    /// The block's reads and writes of locals, in order.
    #[inline]
    pub fn accesses(&self, block: NodeId) -> &[Access] {
        let range = &self.blocks[block.index()].accesses;
        &self.accesses[range.start as usize..range.end as usize]
    }

    /// The block's instructions, without an `end` or `else` at either edge. It may be empty.
    pub fn bytes(&self, block: NodeId) -> Range<Offset> {
        self.blocks[block.index()].bytes.clone()
    }

    /// The value of `expr`, where `variable` gives that of each variable. It is ⊥ if it always traps.
    #[inline(always)]
    pub fn evaluate(&self, expr: Expr, variable: &impl Fn(Var) -> Value) -> Value {
        match expr.0 {
            Operand::Unknown => Value::Top,
            Operand::Constant(n) => Value::Value(n.into()),
            Operand::Var(read) => variable(read),
            Operand::Operation(index) => self.apply(&self.operations[index as usize], variable),
        }
    }

    #[inline(never)]
    fn apply(&self, operation: &Operation, variable: &impl Fn(Var) -> Value) -> Value {
        let value = |operand| self.evaluate(operand, variable);
        let result = |result: Option<i64>| result.map_or(Value::Bottom, Value::Value);
        match *operation {
            Operation::WideConstant(n) => Value::Value(n),
            Operation::Unary(op, a) => match value(a) {
                Value::Value(a) => result(op.apply([a])),
                extreme => extreme,
            },
            Operation::Binary(op, a, b) => match (value(a), value(b)) {
                (Value::Value(a), Value::Value(b)) => result(op.apply([a, b])),
                (Value::Bottom, _) | (_, Value::Bottom) => Value::Bottom,
                (_, Value::Value(0)) if op.divides() => Value::Bottom,
                _ => Value::Top,
            },
            Operation::Select(condition, a, b) => match value(condition) {
                Value::Value(condition) => value(if condition != 0 { a } else { b }),
                Value::Top => value(a).join(&value(b)),
                Value::Bottom => Value::Bottom,
            },
        }
    }

    /// Whether a run may take `edge`, where `variable` gives the values at the end of its source.
    #[inline]
    pub fn may_take(&self, edge: Edge, variable: &impl Fn(Var) -> Value) -> bool {
        match self.evaluate(self.blocks[edge.source.index()].selector, variable) {
            Value::Value(number) => {
                let last = self.successors(edge.source).size_hint().0 - 1;
                edge.index == last.min(number as u32 as usize)
            }
            value => value == Value::Top,
        }
    }
}
