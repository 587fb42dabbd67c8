//! The tree under a dense map. Its depth is logarithmic, so recursion over it is safe.

use core::{array, ops::ControlFlow};
// Without weak references, the test for a sole owner is a plain load and not an atomic exchange.
use triomphe::Arc;

const LEAF_BITS: u32 = 4;
const BRANCH_BITS: u32 = 3;
pub(super) const LEAF_WIDTH: usize = 1 << LEAF_BITS;
pub(super) const BRANCH_WIDTH: usize = 1 << BRANCH_BITS;

/// Maps of one length have trees of one shape. The last leaf is padded with values that no
/// operation reads, and subtrees wholly past the end are absent.
#[derive(Clone)]
pub(super) enum Node<V> {
    Absent,
    Leaf(Arc<[V; LEAF_WIDTH]>),
    Branch(Arc<[Node<V>; BRANCH_WIDTH]>),
}

/// What a subtree does not store about itself: it has room for 2^`bits` values, and holds `len`.
#[derive(Clone, Copy)]
pub(super) struct Extent {
    len: u32,
    bits: u32,
}

impl Extent {
    pub(super) fn of_root(len: usize) -> Self {
        let len = u32::try_from(len).expect("a dense map holds at most u32::MAX values");
        let needed = u32::BITS - len.saturating_sub(1).leading_zeros();
        Self {
            len,
            bits: LEAF_BITS + needed.saturating_sub(LEAF_BITS).next_multiple_of(BRANCH_BITS),
        }
    }

    #[inline]
    pub(super) fn len(self) -> usize {
        self.len as usize
    }

    #[inline]
    pub(super) fn child(self, slot: usize) -> Self {
        let bits = self.bits - BRANCH_BITS;
        let len = u64::from(self.len).saturating_sub((slot as u64) << bits).min(1 << bits);
        Self { len: len as u32, bits }
    }
}

impl<V> Node<V> {
    #[inline]
    pub(super) fn is_shared_with(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Leaf(a), Self::Leaf(b)) => Arc::ptr_eq(a, b),
            (Self::Branch(a), Self::Branch(b)) => Arc::ptr_eq(a, b),
            _ => true,
        }
    }

    #[inline]
    pub(super) fn get(&self, extent: Extent, index: usize) -> Option<&V> {
        let (mut node, mut bits) = (self, extent.bits);
        loop {
            match node {
                Self::Leaf(values) => return Some(&values[index % LEAF_WIDTH]),
                Self::Branch(children) => {
                    bits -= BRANCH_BITS;
                    node = &children[(index >> bits) % BRANCH_WIDTH];
                }
                Self::Absent => return None,
            }
        }
    }

    /// Calls `visit` with the first index and the values of each pair of leaves that is not shared.
    pub(super) fn zip_unshared(
        &self,
        other: &Self,
        extent: Extent,
        start: usize,
        visit: &mut impl FnMut(usize, &[V], &[V]) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        match (self, other) {
            _ if self.is_shared_with(other) => ControlFlow::Continue(()),
            (Self::Leaf(a), Self::Leaf(b)) => visit(start, &a[..extent.len()], &b[..extent.len()]),
            (Self::Branch(a), Self::Branch(b)) => (0..BRANCH_WIDTH).try_for_each(|slot| {
                let child = extent.child(slot);
                a[slot].zip_unshared(&b[slot], child, start.wrapping_add(slot << child.bits), visit)
            }),
            _ => ControlFlow::Continue(()),
        }
    }
}

impl<V: Clone> Node<V> {
    pub(super) fn filled(extent: Extent, value: &V) -> Self {
        if extent.len == 0 {
            Self::Absent
        } else if extent.bits == LEAF_BITS {
            Self::Leaf(Arc::new(array::from_fn(|_| value.clone())))
        } else {
            let first = Self::filled(extent.child(0), value);
            Self::Branch(Arc::new(array::from_fn(|slot| match extent.child(slot) {
                child if child.len == extent.child(0).len => first.clone(),
                child => Self::filled(child, value),
            })))
        }
    }

    pub(super) fn from_slice(extent: Extent, values: &[V]) -> Self {
        if extent.len == 0 {
            Self::Absent
        } else if extent.bits == LEAF_BITS {
            Self::Leaf(Arc::new(array::from_fn(|at| values[at.min(extent.len() - 1)].clone())))
        } else {
            let mut parts = values.chunks(extent.child(0).len());
            Self::Branch(Arc::new(array::from_fn(|slot| {
                Self::from_slice(extent.child(slot), parts.next().unwrap_or_default())
            })))
        }
    }

    /// Writes at `index`, copying those nodes on the way that have another owner.
    #[inline]
    pub(super) fn set(&mut self, extent: Extent, index: usize, value: V) {
        let (mut node, mut bits) = (self, extent.bits);
        loop {
            match node {
                Self::Leaf(values) => return Arc::make_mut(values)[index % LEAF_WIDTH] = value,
                Self::Branch(children) => {
                    bits -= BRANCH_BITS;
                    node = &mut Arc::make_mut(children)[(index >> bits) % BRANCH_WIDTH];
                }
                Self::Absent => return,
            }
        }
    }
}
