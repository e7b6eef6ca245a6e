//! Keeps a walk over values within a thread's usual stack, however large the compiler has made its frames.

/// Enough for the default depth to stay within 2 MiB, with some left for the caller.
const PER_LEVEL: usize = 6656;

/// The addresses that a walk's frames may have.
#[derive(Clone, Copy)]
pub(crate) struct Stack {
    lowest: usize,
    span: usize,
}

impl Stack {
    /// An allowance that starts here, whichever way the stack grows.
    #[inline]
    pub fn for_levels(levels: usize) -> Self {
        let size = levels.saturating_mul(PER_LEVEL).min(usize::MAX / 2);
        Self { lowest: position().wrapping_sub(size), span: 2 * size }
    }

    #[inline]
    pub fn is_spent(&self) -> bool {
        position().wrapping_sub(self.lowest) > self.span
    }
}

/// An address near the top of the stack.
#[inline(always)]
pub(crate) fn position() -> usize {
    let marker = core::mem::MaybeUninit::<u8>::uninit();
    marker.as_ptr().addr()
}

/// How much deeper a walk that reports nothing may go: the one that sanitizes, and the one that starts async rules.
pub struct Depth {
    /// How many more derived types may be entered.
    room: usize,
    stack: Stack,
    /// The room that was left where the walk first had to turn back.
    pub(crate) stopped_at: Option<usize>,
}

impl Depth {
    #[inline]
    pub(crate) fn new(room: usize, stack: Stack) -> Self {
        Self { room, stack, stopped_at: None }
    }

    #[inline]
    pub(crate) fn of(levels: usize) -> Self {
        Self::new(levels, Stack::for_levels(levels))
    }

    /// Enters the fields of a derived type, if there is room for it.
    #[inline]
    pub(crate) fn enter(&mut self) -> bool {
        if self.room == 0 || self.stack.is_spent() {
            self.stopped_at = self.stopped_at.or(Some(self.room));
            return false;
        }
        self.room -= 1;
        true
    }

    #[inline]
    pub(crate) fn leave(&mut self) {
        self.room += 1;
    }
}
