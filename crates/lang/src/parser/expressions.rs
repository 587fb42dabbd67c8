//! The grammar of expressions, by precedence climbing.

use super::lexer::{Keyword, Kind};
use super::{Parsed, Parser};
use crate::limits::with_stack;
use crate::syntax::operators::{Infix, Precedence};
use crate::{ArithOp, Error, ErrorKind, Expr, ExprKind, ParseIntError, UnaryOp};

/// An expression, and the number of levels below its root. A chain like `a + b + c` grows at the
/// root, so the depth of its first operand is known only at the end.
struct Measured {
    expr: Expr,
    levels: usize,
}

impl Parser<'_> {
    pub(super) fn expression(&mut self) -> Parsed<Expr> {
        Ok(self.infix(Precedence::Lowest)?.expr)
    }

    /// An expression whose operators all bind more tightly than `floor`.
    fn infix(&mut self, floor: Precedence) -> Parsed<Measured> {
        let start = self.token.span;
        let mut left = self.prefix()?;
        while let Kind::Infix(op) = self.token.kind
            && op.precedence() > floor
        {
            let operator = self.advance()?;
            let right = self.nested(|parser| parser.infix(op.precedence()))?;
            let levels = left.levels.max(right.levels) + 1;
            self.check_depth(levels, operator.span)?;
            left = Measured {
                expr: Expr::infix(op, left.expr, right.expr, start.to(self.previous.span)),
                levels,
            };
        }
        Ok(left)
    }

    fn prefix(&mut self) -> Parsed<Measured> {
        let first = self.token;
        let (kind, levels) = match first.kind {
            Kind::OpenParen => return self.parenthesised(),
            Kind::Number => (self.number()?, 0),
            Kind::Keyword(Keyword::Input) => (self.advance().map(|_| ExprKind::Input)?, 0),
            Kind::Name => self.variable_or_call()?,
            Kind::Bang | Kind::Infix(Infix::Arith(ArithOp::Sub)) => {
                let op =
                    if self.advance()?.kind == Kind::Bang { UnaryOp::Not } else { UnaryOp::Neg };
                let operand = self.nested(Self::prefix)?;
                (ExprKind::Unary(op, Box::new(operand.expr)), operand.levels + 1)
            }
            _ => return Err(self.not_an_expression()),
        };
        Ok(Measured { expr: Expr { kind, span: first.span.to(self.previous.span) }, levels })
    }

    fn parenthesised(&mut self) -> Parsed<Measured> {
        let open = self.advance()?;
        // Parentheses around an operator share its level, so they are counted once it is known what
        // they hold. Each pair stands for a level either way, which refuses an endless run early.
        self.open_parentheses += 1;
        self.check_depth(self.open_parentheses.saturating_sub(self.depth), open.span)?;
        let mut inner = with_stack(|| self.infix(Precedence::Lowest))?;
        self.open_parentheses -= 1;
        let bare_operator =
            inner.expr.as_infix().is_some() && inner.expr.span.end == self.previous.span.end;
        inner.levels += usize::from(!bare_operator);
        self.check_depth(inner.levels, open.span)?;
        let close = self.expect(Kind::CloseParen, "`)`")?;
        if self.token.kind == Kind::OpenParen {
            return Err(Error::unsupported(
                open.span.to(close.span),
                "function values",
                "this calls the value of an expression",
            ));
        }
        Ok(inner)
    }

    fn number(&mut self) -> Parsed<ExprKind> {
        let token = self.advance()?;
        self.text(token).parse().map(ExprKind::Int).map_err(|error| match error {
            ParseIntError::TooLarge => {
                Error::new(ErrorKind::Limit, token.span, format!("this number is {error}"))
            }
            _ => Error::syntax(token.span, format!("this number is {error}"))
                .with_help("write it with the digits 0 to 9 alone"),
        })
    }

    fn variable_or_call(&mut self) -> Parsed<(ExprKind, usize)> {
        let name = self.advance()?;
        let text = self.text(name);
        if text == "alloc"
            && !self.names.is_variable(text)
            && !matches!(self.token.kind, Kind::OpenParen | Kind::Semicolon)
        {
            return Err(Error::unsupported(name.span, "pointers", "`alloc` makes one"));
        }
        if self.token.kind != Kind::OpenParen {
            return Ok((ExprKind::Var(self.names.read(text, name.span)), 0));
        }
        let (mut arguments, mut levels) = (Vec::new(), 0);
        self.list(|parser| {
            let argument = parser.nested(|parser| parser.infix(Precedence::Lowest))?;
            levels = levels.max(argument.levels + 1);
            arguments.push(argument.expr);
            Ok(())
        })?;
        let callee = self.names.call(text, arguments.len(), name.span);
        Ok((ExprKind::Call(Box::new(callee), arguments.into()), levels))
    }
}
