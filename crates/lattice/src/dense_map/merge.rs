//! Combines two trees value by value, allocating only where the result is neither operand.

use super::trie::{BRANCH_WIDTH, Extent, Node};
use crate::product::pointwise;
use core::array;
use triomphe::Arc;

/// Which operands already equal the result.
#[derive(Clone, Copy)]
pub(super) struct Covers {
    pub(super) left: bool,
    pub(super) right: bool,
}

impl Covers {
    const BOTH: Self = Self { left: true, right: true };
    const NEITHER: Self = Self { left: false, right: false };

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

impl<V: Clone> Node<V> {
    /// Sets `self` to the combination, and says whether that changed it.
    #[inline]
    pub(super) fn merge<C, A>(
        &mut self,
        other: &Self,
        extent: Extent,
        operation: &Operation<C, A>,
    ) -> bool
    where
        C: Fn(&V, &V) -> Covers,
        A: Fn(&mut V, &V) -> bool,
    {
        if self.is_shared_with(other) {
            return false;
        }
        let (covers, fresh) = self.merged(other, extent, operation);
        if !covers.left {
            *self = fresh.unwrap_or_else(|| other.clone());
        }
        !covers.left
    }

    /// Which operands equal the combination, and a new node if neither does.
    fn merged<C, A>(
        &self,
        other: &Self,
        extent: Extent,
        operation: &Operation<C, A>,
    ) -> (Covers, Option<Self>)
    where
        C: Fn(&V, &V) -> Covers,
        A: Fn(&mut V, &V) -> bool,
    {
        match (self, other) {
            (Self::Leaf(left), Self::Leaf(right)) => {
                let right = &right[..extent.len()];
                let each = left.iter().zip(right).map(|(a, b)| (operation.covers)(a, b));
                let covers = each.fold(Covers::BOTH, Covers::and);
                if covers.left || covers.right {
                    return (covers, None);
                }
                let mut values = (**left).clone();
                pointwise(&mut values, right, &operation.apply);
                (Covers::NEITHER, Some(Self::Leaf(Arc::new(values))))
            }
            (Self::Branch(left), Self::Branch(right)) => {
                let mut parts: [_; BRANCH_WIDTH] = array::from_fn(|slot| {
                    if left[slot].is_shared_with(&right[slot]) {
                        (Covers::BOTH, None)
                    } else {
                        left[slot].merged(&right[slot], extent.child(slot), operation)
                    }
                });
                let covers = parts.iter().map(|part| part.0).fold(Covers::BOTH, Covers::and);
                if covers.left || covers.right {
                    return (covers, None);
                }
                let children = array::from_fn(|slot| {
                    let (covers, fresh) = &mut parts[slot];
                    fresh.take().unwrap_or_else(|| {
                        if covers.right { &right[slot] } else { &left[slot] }.clone()
                    })
                });
                (Covers::NEITHER, Some(Self::Branch(Arc::new(children))))
            }
            _ => (Covers::BOTH, None),
        }
    }
}
