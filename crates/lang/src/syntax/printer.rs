//! Prints trees as text that parses back to them.

use super::operators::Precedence;
use crate::limits::with_stack;
use crate::{Expr, ExprKind, Program, Stmt, StmtKind};
use std::fmt::{self, Display, Formatter};

/// Deeper statements are indented no further, so that the text stays linear in the tree.
const DEEPEST_INDENT: usize = 16;

impl Display for Expr {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        with_stack(|| match (&self.kind, self.as_infix()) {
            (_, Some((op, left, right))) => {
                operand(f, left, precedence(left) < op.precedence())?;
                write!(f, " {op} ")?;
                operand(f, right, precedence(right) <= op.precedence())
            }
            (ExprKind::Int(value), _) => write!(f, "{value}"),
            (ExprKind::Var(name), _) => write!(f, "{name}"),
            (ExprKind::Call(callee, arguments), _) => {
                write!(f, "{callee}({})", commas(arguments.iter()))
            }
            (ExprKind::Unary(op, inner), _) => {
                write!(f, "{op}")?;
                operand(f, inner, precedence(inner) < Precedence::Prefix)
            }
            _ => f.write_str("input"),
        })
    }
}

fn precedence(expr: &Expr) -> Precedence {
    expr.as_infix().map_or(Precedence::Prefix, |(op, ..)| op.precedence())
}

fn operand(f: &mut Formatter<'_>, expr: &Expr, parenthesised: bool) -> fmt::Result {
    if parenthesised { write!(f, "({expr})") } else { expr.fmt(f) }
}

fn commas<T: Display>(items: impl Iterator<Item = T> + Clone) -> impl Display {
    fmt::from_fn(move |f| {
        items
            .clone()
            .enumerate()
            .try_for_each(|(at, item)| write!(f, "{}{item}", if at == 0 { "" } else { ", " }))
    })
}

impl Display for Stmt {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if f.alternate() { head(f, self) } else { statement(f, self, 0) }
    }
}

fn head(f: &mut Formatter<'_>, stmt: &Stmt) -> fmt::Result {
    match &stmt.kind {
        StmtKind::Declare(declarations) => {
            let each = declarations.iter().map(|each| {
                fmt::from_fn(|f| match &each.value {
                    Some(value) => write!(f, "{} = {value}", each.name),
                    None => write!(f, "{}", each.name),
                })
            });
            write!(f, "var {};", commas(each))
        }
        StmtKind::Assign(name, value) => write!(f, "{name} = {value};"),
        StmtKind::Noop => f.write_str("noop;"),
        StmtKind::Block(_) => f.write_str("{ … }"),
        StmtKind::If(condition, ..) => write!(f, "if ({condition})"),
        StmtKind::While(condition, _) => write!(f, "while ({condition})"),
        StmtKind::Output(value) => write!(f, "output {value};"),
        StmtKind::Error(value) => write!(f, "error {value};"),
        StmtKind::Assume(condition) => write!(f, "assume {condition};"),
        StmtKind::Assert(condition) => write!(f, "assert {condition};"),
        StmtKind::Return(value) => write!(f, "return {value};"),
    }
}

fn statement(f: &mut Formatter<'_>, stmt: &Stmt, depth: usize) -> fmt::Result {
    with_stack(|| match &stmt.kind {
        StmtKind::Block(body) => block(f, body, depth),
        StmtKind::While(_, body) => {
            write!(f, "{stmt:#} ")?;
            block(f, body, depth)
        }
        StmtKind::If(_, then, otherwise) => {
            write!(f, "{stmt:#} ")?;
            block(f, then, depth)?;
            f.write_str(if otherwise.is_empty() { "" } else { " else " })?;
            match &**otherwise {
                [] => Ok(()),
                [only] if matches!(only.kind, StmtKind::If(..)) => statement(f, only, depth),
                _ => block(f, otherwise, depth),
            }
        }
        _ => head(f, stmt),
    })
}

fn block(f: &mut Formatter<'_>, body: &[Stmt], depth: usize) -> fmt::Result {
    f.write_str("{\n")?;
    lines(f, body, depth + 1)?;
    indent(f, depth)?;
    f.write_str("}")
}

fn indent(f: &mut Formatter<'_>, depth: usize) -> fmt::Result {
    (0..depth.min(DEEPEST_INDENT)).try_for_each(|_| f.write_str("    "))
}

fn lines(f: &mut Formatter<'_>, body: &[Stmt], depth: usize) -> fmt::Result {
    body.iter().try_for_each(|stmt| {
        indent(f, depth)?;
        statement(f, stmt, depth)?;
        f.write_str("\n")
    })
}

pub(crate) fn script(body: &[Stmt]) -> impl Display {
    fmt::from_fn(|f| lines(f, body, 0))
}

pub(crate) fn function(name: &str, parameters: &[impl Display], body: &[Stmt]) -> impl Display {
    fmt::from_fn(move |f| {
        write!(f, "{name}({}) ", commas(parameters.iter()))?;
        block(f, body, 0)?;
        f.write_str("\n")
    })
}

impl Display for Program {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.functions.iter().enumerate().try_for_each(|(at, each)| {
            f.write_str(if at == 0 { "" } else { "\n" })?;
            if self.is_script {
                script(&each.body).fmt(f)
            } else {
                function(&each.name, &each.variables[..each.parameter_count], &each.body).fmt(f)
            }
        })
    }
}
