//! Statements.

use crate::{Expr, Name, Span, Var};

/// A statement of a function, by number. They count from 0 in source order.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct StmtId(pub(crate) u32);

impl StmtId {
    /// The number.
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A statement and its place. Match on its [`kind`](Self::kind).
///
/// `Display` prints it whole. The alternate form `{:#}` prints an `if` or a `while` without its body.
pub struct Stmt {
    pub(crate) kind: StmtKind,
    pub(crate) span: Span,
    pub(crate) id: StmtId,
}

super::tree_node!(Stmt, leaf: StmtKind::Noop, branches: StmtKind::Block(_) | StmtKind::If(..) | StmtKind::While(..));

/// The forms of a statement.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum StmtKind {
    /// `var x, y = 1;`
    Declare(Box<[Declaration]>),
    /// `x = e;`
    Assign(Name, Expr),
    /// `noop;`
    Noop,
    /// `{ … }` on its own. The braces of a branch or a loop belong to that statement.
    Block(Box<[Stmt]>),
    /// `if (e) … else …`, with its two branches. A missing `else` is an empty one.
    If(Expr, Box<[Stmt]>, Box<[Stmt]>),
    /// `while (e) …`
    While(Expr, Box<[Stmt]>),
    /// `output e;`
    Output(Expr),
    /// `error e;`, which stops the run.
    Error(Expr),
    /// `assume e;`: runs in which `e` is false are of no interest, and stop.
    Assume(Expr),
    /// `assert e;`: a run in which `e` is false shows a bug, and stops.
    Assert(Expr),
    /// `return e;`, only at the end of a function.
    Return(Expr),
}

/// One variable of a `var` statement.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Declaration {
    /// The variable.
    pub name: Name,
    /// Its first value.
    pub value: Option<Expr>,
}

impl Stmt {
    /// The form of the statement.
    #[inline]
    pub fn kind(&self) -> &StmtKind {
        &self.kind
    }

    /// Its place in the text. That of an `if` or a `while` ends with its condition.
    pub fn span(&self) -> Span {
        self.span
    }

    /// Its number in its function. A block is not counted, and has the number of what follows `{`.
    pub fn id(&self) -> StmtId {
        self.id
    }

    /// What the statement itself does, in order: each expression that it evaluates, and the variable
    /// that gets the value, if any. The statements inside it are not included.
    ///
    /// Most analyses need no more than this to know a statement.
    ///
    /// ```
    /// let program = spa_lang::Program::parse("var a, b = 1, c = b + 2;")?;
    /// let stmt = &program.functions()[0].body()[0];
    /// let effects: Vec<_> = stmt.effects().map(|(var, e)| (var.unwrap().index(), e.to_string())).collect();
    /// assert_eq!(effects, [(1, "1".into()), (2, "b + 2".into())]);
    /// # Ok::<(), spa_lang::Error>(())
    /// ```
    #[inline]
    pub fn effects(&self) -> impl DoubleEndedIterator<Item = (Option<Var>, &Expr)> {
        use StmtKind::*;
        let (single, declarations): (_, &[Declaration]) = match &self.kind {
            Declare(declarations) => (None, declarations),
            Assign(name, value) => (Some((Some(name.var), value)), &[]),
            Noop | Block(_) => (None, &[]),
            If(e, ..) | While(e, _) | Output(e) | Error(e) | Assume(e) | Assert(e) | Return(e) => {
                (Some((None, e)), &[])
            }
        };
        single.into_iter().chain(
            declarations
                .iter()
                .filter_map(|each| Some((Some(each.name.var), each.value.as_ref()?))),
        )
    }
}
