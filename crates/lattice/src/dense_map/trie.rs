//! The tree under a dense map. Its depth is logarithmic, so recursion over it is safe.

use core::{array, iter, ops::ControlFlow};
// Without weak references, the test for a sole owner is a plain load and not an atomic exchange.
use triomphe::Arc;

// Copying a branch counts a reference to each child, which costs more than copying a value.
const LEAF_BITS: u32 = 4;
const BRANCH_BITS: u32 = 3;
const LEAF_WIDTH: usize = 1 << LEAF_BITS;
const BRANCH_WIDTH: usize = 1 << BRANCH_BITS;

/// Maps of one length have trees of one shape, where subtrees wholly past the end are absent.
/// A node is two words, so that a solver can keep a state in registers.
#[derive(Clone)]
pub(super) enum Node<V> {
    Absent,
    Leaf(Arc<Leaf<V>>),
    Branch(Arc<Branch<V>>),
}

#[derive(Clone)]
pub(super) struct Leaf<V> {
    len: u32,
    /// Past `len` it is padded with values that no operation reads.
    pub(super) values: [V; LEAF_WIDTH],
}

#[derive(Clone)]
pub(super) struct Branch<V> {
    len: u32,
    /// Each child has room for 2^`shift` values.
    shift: u32,
    pub(super) children: [Node<V>; BRANCH_WIDTH],
}

/// A set of positions in one node.
#[derive(Clone, Copy, Default)]
pub(super) struct Slots(u32);

impl Slots {
    /// The positions at which `differ` holds of two rows. Takes no branch, like `insert_if`.
    #[inline]
    pub(super) fn of<T>(left: &[T], right: &[T], differ: impl Fn(&T, &T) -> bool) -> Self {
        let pairs = left.iter().zip(right).rev();
        Self(pairs.fold(0, |slots, (a, b)| slots << 1 | u32::from(differ(a, b))))
    }

    /// Takes no branch, since which slots are wanted is hard to predict.
    #[inline]
    pub(super) fn insert_if(&mut self, slot: usize, is_wanted: bool) {
        self.0 |= u32::from(is_wanted) << slot;
    }

    #[inline]
    pub(super) fn is_empty(self) -> bool {
        self.0 == 0
    }

    #[inline]
    pub(super) fn iter(mut self) -> impl Iterator<Item = usize> {
        iter::from_fn(move || {
            let lowest = (!self.is_empty()).then(|| self.0.trailing_zeros() as usize);
            self.0 &= self.0.wrapping_sub(1);
            lowest
        })
    }
}

impl<V> Leaf<V> {
    #[inline]
    pub(super) fn values(&self) -> &[V] {
        &self.values[..(self.len as usize).min(LEAF_WIDTH)]
    }
}

impl<V> Branch<V> {
    #[inline]
    fn slot(&self, index: usize) -> usize {
        (index >> self.shift) % BRANCH_WIDTH
    }

    #[inline]
    pub(super) fn unshared(&self, other: &Self) -> Slots {
        Slots::of(&self.children, &other.children, |a, b| !a.is_shared_with(b))
    }
}

impl<V> Node<V> {
    #[inline]
    pub(super) fn len(&self) -> usize {
        match self {
            Self::Absent => 0,
            Self::Leaf(leaf) => leaf.len as usize,
            Self::Branch(branch) => branch.len as usize,
        }
    }

    #[inline]
    pub(super) fn is_unique(&self) -> bool {
        match self {
            Self::Absent => false,
            Self::Leaf(leaf) => leaf.is_unique(),
            Self::Branch(branch) => branch.is_unique(),
        }
    }

    #[inline]
    pub(super) fn is_shared_with(&self, other: &Self) -> bool {
        let address = |node: &Self| match node {
            Self::Absent => core::ptr::null(),
            Self::Leaf(leaf) => leaf.heap_ptr(),
            Self::Branch(branch) => branch.heap_ptr(),
        };
        address(self) == address(other)
    }

    #[inline]
    pub(super) fn get(&self, index: usize) -> Option<&V> {
        if index >= self.len() {
            return None;
        }
        let mut node = self;
        while let Self::Branch(branch) = node {
            node = &branch.children[branch.slot(index)];
        }
        if let Self::Leaf(leaf) = node { Some(&leaf.values[index % LEAF_WIDTH]) } else { None }
    }

    /// Calls `visit` with the first index and the values of each pair of leaves that is not shared.
    pub(super) fn zip_unshared(
        &self,
        other: &Self,
        start: usize,
        visit: &mut impl FnMut(usize, &[V], &[V]) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        match (self, other) {
            _ if self.is_shared_with(other) => ControlFlow::Continue(()),
            (Self::Leaf(a), Self::Leaf(b)) => visit(start, a.values(), b.values()),
            (Self::Branch(a), Self::Branch(b)) => a.unshared(b).iter().try_for_each(|slot| {
                a.children[slot].zip_unshared(&b.children[slot], start + (slot << a.shift), visit)
            }),
            _ => ControlFlow::Continue(()),
        }
    }
}

/// The `shift` of the root of a tree with more values than a leaf holds.
fn root_shift(len: u32) -> u32 {
    LEAF_BITS + ((len - 1).ilog2() - LEAF_BITS) / BRANCH_BITS * BRANCH_BITS
}

impl<V: Clone> Node<V> {
    pub(super) fn filled(len: u32, value: &V) -> Self {
        if len == 0 {
            Self::Absent
        } else if len as usize <= LEAF_WIDTH {
            Self::Leaf(Arc::new(Leaf { len, values: array::from_fn(|_| value.clone()) }))
        } else {
            let shift = root_shift(len);
            let (full, count) = (Self::filled(1 << shift, value), (len >> shift) as usize);
            let children = array::from_fn(|slot| match slot {
                _ if slot < count => full.clone(),
                _ if slot == count => Self::filled(len % (1 << shift), value),
                _ => Self::Absent,
            });
            Self::Branch(Arc::new(Branch { len, shift, children }))
        }
    }

    /// There are at most `u32::MAX` values.
    pub(super) fn from_slice(values: &[V]) -> Self {
        let len = values.len() as u32;
        match values {
            [] => Self::Absent,
            [.., last] if values.len() <= LEAF_WIDTH => {
                let values = array::from_fn(|at| values.get(at).unwrap_or(last).clone());
                Self::Leaf(Arc::new(Leaf { len, values }))
            }
            _ => {
                let shift = root_shift(len);
                let mut parts = values.chunks(1 << shift);
                let children =
                    array::from_fn(|_| Self::from_slice(parts.next().unwrap_or_default()));
                Self::Branch(Arc::new(Branch { len, shift, children }))
            }
        }
    }

    /// Writes at `index`, copying those nodes on the way that have another owner.
    pub(super) fn set(&mut self, index: usize, value: V) {
        let mut node = self;
        loop {
            match node {
                Self::Leaf(leaf) => return Arc::make_mut(leaf).values[index % LEAF_WIDTH] = value,
                Self::Branch(branch) => {
                    let slot = branch.slot(index);
                    node = &mut Arc::make_mut(branch).children[slot];
                }
                Self::Absent => return,
            }
        }
    }
}
