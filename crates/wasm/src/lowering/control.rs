//! Turns structured control flow into edges.

use super::Lowering;
use super::blocks::Label;
use super::stack::{Entry, Stack};
use crate::Expr;
use std::collections::BTreeMap;
use wasmparser::Catch;

/// A `block`, `loop`, `if` or `try` that has not ended, or the function's body.
#[derive(Default)]
pub(super) struct Frame {
    height: usize,
    results: usize,
    /// How many values a branch to it carries.
    arity: usize,
    /// Where such a branch leads, once there is one.
    label: Option<Label>,
    is_loop: bool,
    /// For an `if` before its `else`: where that begins, and with which values.
    otherwise: Option<(Label, Vec<Entry>)>,
    /// Where an exception thrown in it goes.
    handler: Option<Label>,
    /// For a `try` without a `catch_all` so far: the block that chooses a `catch`.
    dispatch: Option<Label>,
}

impl Lowering {
    fn frame(&mut self, depth: u32) -> &mut Frame {
        let index = self.frames.len() - 1 - depth as usize;
        &mut self.frames[index]
    }

    fn handler(&self, depth: u32) -> Option<Label> {
        self.frames.iter().rev().nth(depth as usize)?.handler
    }

    pub(super) fn open(&mut self, (parameters, results): (usize, usize)) {
        self.stack.pad(self.stack.floor + parameters);
        self.stack.settle(&mut self.blocks);
        self.stack.floor = self.stack.entries.len() - parameters;
        self.frames.push(Frame {
            height: self.stack.floor,
            results,
            arity: results,
            handler: self.handler(0),
            ..Frame::default()
        });
    }

    pub(super) fn open_loop(&mut self, signature: (usize, usize)) {
        self.open(signature);
        (self.frame(0).arity, self.frame(0).is_loop) = (signature.0, true);
        let head = self.go_to(0, false);
        self.blocks.begin(head);
        self.stack.receive(&mut self.blocks, signature.0);
    }

    pub(super) fn open_if(&mut self, signature: (usize, usize)) {
        let condition = self.stack.pop();
        self.open(signature);
        let [otherwise, then] = [(); 2].map(|()| self.blocks.label());
        self.frame(0).otherwise = Some((otherwise, self.stack.top(signature.0).collect()));
        self.blocks.select(condition.expr);
        self.blocks.jump(otherwise);
        self.blocks.jump(then);
        self.blocks.begin(then);
    }

    pub(super) fn begin_else(&mut self) {
        if let Some((otherwise, parameters)) = self.frame(0).otherwise.take() {
            self.go_to(0, false);
            self.blocks.begin(otherwise);
            self.stack.truncate(0);
            self.stack.entries.extend(parameters);
        }
    }

    /// Everything that throws inside leads to one block, which leads to each handler. A legacy `try`
    /// has no `catches`, and its handlers come later.
    pub(super) fn open_try(&mut self, signature: (usize, usize), catches: &[Catch]) {
        self.open(signature);
        let body = self.blocks.label();
        self.blocks.jump(body);
        let dispatch = self.blocks.begin_new();
        self.frame(0).dispatch = Some(dispatch);
        for catch in catches {
            let (Catch::One { label, .. }
            | Catch::OneRef { label, .. }
            | Catch::All { label }
            | Catch::AllRef { label }) = *catch;
            let landing = self.blocks.begin_new();
            self.blocks.edge(dispatch, landing);
            self.go_to(label + 1, true);
            if matches!(catch, Catch::All { .. } | Catch::AllRef { .. }) {
                self.frame(0).dispatch = None;
                break;
            }
        }
        self.frame(0).handler = Some(dispatch);
        self.blocks.begin(body);
    }

    pub(super) fn begin_catch(&mut self, catches_all: bool) {
        self.go_to(0, false);
        let landing = self.blocks.begin_new();
        self.frame(0).handler = self.handler(1);
        if let Some(dispatch) = self.frame(0).dispatch {
            self.blocks.edge(dispatch, landing);
        }
        self.frame(0).dispatch.take_if(|_| catches_all);
        self.stack.truncate(0);
    }

    /// Ends the innermost frame. What it does not catch is thrown at `depth`, counted from outside it.
    pub(super) fn close(&mut self, depth: u32) {
        if let Some((dispatch, handler)) = self.frame(0).dispatch.zip(self.handler(depth + 1)) {
            self.blocks.edge(dispatch, handler);
        }
        match self.frame(0) {
            // An empty `else` with no values needs no block of its own.
            frame @ Frame { otherwise: Some(_), arity: 0, label: None, .. } => {
                frame.label = frame.otherwise.take().map(|(label, _)| label);
            }
            _ => self.begin_else(),
        }
        let Frame { label, is_loop, results, height, .. } = *self.frame(0);
        if let Some(label) = label.filter(|_| !is_loop) {
            self.go_to(0, false);
            self.blocks.begin(label);
            self.stack.receive(&mut self.blocks, results);
        }
        self.stack.truncate(height + results);
        self.frames.pop();
        self.stack.floor = self.frames.last().map_or(0, |frame| frame.height);
    }

    fn label(&mut self, depth: u32) -> Label {
        let label = self.frame(depth).label.unwrap_or_else(|| self.blocks.label());
        *self.frame(depth).label.insert(label)
    }

    /// Ends the open block with a branch, whose values are on the stack unless they `were_thrown`.
    pub(super) fn go_to(&mut self, depth: u32, were_thrown: bool) -> Label {
        let (label, Frame { arity, height, .. }) = (self.label(depth), &*self.frame(depth));
        let (arity, height) = (*arity, *height);
        Stack::send(
            &mut self.blocks,
            self.stack.top(arity).map(|entry| if were_thrown { Entry::UNKNOWN } else { entry }),
            height,
        );
        self.blocks.jump(label);
        label
    }

    /// Ends the open block with an edge for each of `depths`, after one to the next instruction if
    /// it `falls_through`. A branch that carries values gets a block to assign them in.
    pub(super) fn branch(
        &mut self,
        selector: Expr,
        falls_through: bool,
        depths: impl IntoIterator<Item = u32>,
    ) {
        let (source, next, mut carriers) =
            (self.blocks.current, self.blocks.label(), BTreeMap::new());
        self.blocks.select(selector);
        if falls_through {
            self.blocks.jump(next);
        }
        for depth in depths {
            let target = match self.frame(depth).arity {
                0 => self.label(depth),
                _ => *carriers.entry(depth).or_insert_with(|| {
                    let carrier = self.blocks.begin_new();
                    self.go_to(depth, false);
                    carrier
                }),
            };
            self.blocks.edge(source, target);
        }
        self.blocks.begin(next);
    }

    /// After an instruction that may throw, and that goes on otherwise if it `returns`.
    pub(super) fn throw(&mut self, returns: bool) {
        let handler = self.handler(0);
        handler.into_iter().for_each(|handler| self.blocks.jump(handler));
        if handler.is_some() || !returns {
            self.branch(Entry::UNKNOWN.expr, returns, []);
        }
    }
}
