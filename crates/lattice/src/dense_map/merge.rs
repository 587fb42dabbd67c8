//! Combines two trees value by value, allocating only where the result is neither operand.

use super::trie::{Leaf, Node, Slots};
use crate::JoinSemilattice;
use triomphe::Arc;

/// Which operands already equal the result.
#[derive(Clone, Copy)]
pub(super) struct Covers {
    pub(super) left: bool,
    pub(super) right: bool,
}

impl Covers {
    const BOTH: Self = Self { left: true, right: true };

    #[inline]
    pub(super) fn of_join<V: JoinSemilattice>(left: &V, right: &V) -> Self {
        Self { left: right.leq(left), right: left.leq(right) }
    }

    #[inline]
    fn and(self, other: Self) -> Self {
        Self { left: self.left & other.left, right: self.right & other.right }
    }
}

/// An idempotent operation on values, and a way to foresee its result without writing anything.
pub(super) struct Operation<C, A> {
    pub(super) covers: C,
    pub(super) apply: A,
}

impl<C, A> Operation<C, A> {
    /// Sets `left` to the combination, in place as far as it is the sole owner of its nodes.
    pub(super) fn merge<V: JoinSemilattice>(&self, left: &mut Node<V>, right: &Node<V>) -> Covers
    where
        C: Fn(&V, &V) -> Covers,
        A: Fn(&mut V, &V) -> bool,
    {
        let covers = self.merge_unless_right(left, right);
        if covers.right {
            *left = right.clone();
        }
        covers
    }

    /// As [`merge`](Self::merge) for a commutative operation, in whichever operand has one owner.
    /// Says whether `left` changed. It spares the atomic counts that are slow on some processors.
    #[inline]
    pub(super) fn merge_owned<V: JoinSemilattice>(
        &self,
        left: &mut Node<V>,
        mut right: Node<V>,
    ) -> bool
    where
        C: Fn(&V, &V) -> Covers,
        A: Fn(&mut V, &V) -> bool,
    {
        let (changed, is_right) = if right.is_unique() {
            let changed = !self.merge_unless_right(&mut right, left).right;
            (changed, changed)
        } else {
            let covers = self.merge_unless_right(left, &right);
            (!covers.left, covers.right)
        };
        if is_right {
            *left = right;
        }
        changed
    }

    /// Sets `left` to the combination, but need not if `right` equals that.
    fn merge_unless_right<V: JoinSemilattice>(&self, left: &mut Node<V>, right: &Node<V>) -> Covers
    where
        C: Fn(&V, &V) -> Covers,
        A: Fn(&mut V, &V) -> bool,
    {
        match (&mut *left, right) {
            (Node::Leaf(own), Node::Leaf(other)) => {
                let (covers, changing) = self.foresee(own, other);
                if !covers.left && !covers.right {
                    self.apply_at(changing, Arc::make_mut(own), other);
                }
                covers
            }
            (Node::Branch(own), Node::Branch(other)) if own.is_unique() => {
                let own = Arc::make_mut(own);
                own.unshared(other).iter().fold(Covers::BOTH, |covers, slot| {
                    covers.and(self.merge(&mut own.children[slot], &other.children[slot]))
                })
            }
            _ => {
                let (covers, fresh) = self.merged(left, right);
                if let Some(fresh) = fresh {
                    *left = fresh;
                }
                covers
            }
        }
    }

    /// Which operands equal the combination, and a new node if neither does.
    fn merged<V: JoinSemilattice>(
        &self,
        left: &Node<V>,
        right: &Node<V>,
    ) -> (Covers, Option<Node<V>>)
    where
        C: Fn(&V, &V) -> Covers,
        A: Fn(&mut V, &V) -> bool,
    {
        match (left, right) {
            (Node::Leaf(left), Node::Leaf(right)) => {
                let (covers, changing) = self.foresee(left, right);
                let fresh = (!covers.left && !covers.right).then(|| {
                    let mut fresh = left.clone();
                    self.apply_at(changing, Arc::make_mut(&mut fresh), right);
                    Node::Leaf(fresh)
                });
                (covers, fresh)
            }
            (Node::Branch(left), Node::Branch(right)) => {
                let (mut covers, mut fresh, mut adopted) = (Covers::BOTH, None, Slots::default());
                for slot in left.unshared(right).iter() {
                    let (child_covers, child) =
                        self.merged(&left.children[slot], &right.children[slot]);
                    covers = covers.and(child_covers);
                    adopted.insert_if(slot, !child_covers.left & child_covers.right);
                    if let Some(child) = child {
                        Arc::make_mut(fresh.get_or_insert_with(|| left.clone())).children[slot] =
                            child;
                    }
                }
                if !covers.right {
                    for slot in adopted.iter() {
                        Arc::make_mut(fresh.get_or_insert_with(|| left.clone())).children[slot] =
                            right.children[slot].clone();
                    }
                }
                (covers, fresh.map(Node::Branch))
            }
            _ => (Covers::BOTH, None),
        }
    }

    /// Which leaves equal the combination, and where the left one does not.
    #[inline]
    fn foresee<V: JoinSemilattice>(&self, left: &Leaf<V>, right: &Leaf<V>) -> (Covers, Slots)
    where
        C: Fn(&V, &V) -> Covers,
    {
        let differing = Slots::of(left.values(), &right.values, |a, b| !a.equivalent(b));
        let (mut changing, mut is_right) = (Slots::default(), true);
        for slot in differing.iter() {
            let covers = (self.covers)(&left.values[slot], &right.values[slot]);
            changing.insert_if(slot, !covers.left);
            is_right &= covers.right;
        }
        (Covers { left: changing.is_empty(), right: is_right }, changing)
    }

    #[inline]
    fn apply_at<V>(&self, slots: Slots, left: &mut Leaf<V>, right: &Leaf<V>)
    where
        A: Fn(&mut V, &V) -> bool,
    {
        for slot in slots.iter() {
            (self.apply)(&mut left.values[slot], &right.values[slot]);
        }
    }
}
