//! Keeps a walk over values within a thread's usual stack.
//!
//! Without optimization, a frame has room for every field of its struct. A cycle of wide structs
//! would then overflow the stack before it reached the limit on depth.

/// Enough for the default depth to stay within 2 MiB, with some left for the caller.
const PER_LEVEL: usize = 6656;

/// How much stack a walk may use. It holds nothing in an optimized build, whose frames are small.
#[derive(Clone, Copy)]
pub(crate) struct Stack([(usize, usize); cfg!(debug_assertions) as usize]);

impl Stack {
    /// An allowance that starts here.
    #[inline]
    pub fn for_levels(levels: usize) -> Self {
        Self(core::array::from_fn(|_| (position(), levels.saturating_mul(PER_LEVEL))))
    }

    #[inline]
    pub fn is_spent(&self) -> bool {
        matches!(self.0[..], [(start, size)] if start.abs_diff(position()) > size)
    }
}

/// An address near the top of the stack.
#[inline(always)]
pub(crate) fn position() -> usize {
    let marker = 0_u8;
    core::ptr::from_ref(core::hint::black_box(&marker)).addr()
}
