//! A lock that refuses the thread which holds it, where a mutex would hang: a signal handler may ask for it. It
//! stands on the C library's mutex, so that a program's race checker understands it.
//!
//! A thread has the value only while it is the `owner` and also holds the mutex. Whenever a handler can run on a thread
//! that holds the mutex, that thread is the owner, so the handler is refused and never waits.

use super::signals::Mask;
use super::thread;
use std::cell::UnsafeCell;
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};

pub struct Lock<T> {
    /// The thread that has the value, or 0. Unlike the mutex, it is claimed in one step.
    owner: AtomicUsize,
    mutex: UnsafeCell<libc::pthread_mutex_t>,
    value: UnsafeCell<T>,
}

// SAFETY: the value is reached only through `with`, by the one thread that is the owner, and `T` may move between
// threads.
unsafe impl<T: Send> Sync for Lock<T> {}

/// Gives the lock back, even after a panic.
struct Held<'a, T>(&'a Lock<T>);

impl<T> Drop for Held<'_, T> {
    fn drop(&mut self) {
        // SAFETY: `acquire` makes a `Held` only once this thread has locked the mutex.
        unsafe { libc::pthread_mutex_unlock(self.0.mutex.get()) };
        self.0.owner.store(0, SeqCst);
    }
}

impl<T> Lock<T> {
    pub const fn new(value: T) -> Self {
        let mutex = UnsafeCell::new(libc::PTHREAD_MUTEX_INITIALIZER);
        Self { owner: AtomicUsize::new(0), mutex, value: UnsafeCell::new(value) }
    }

    /// Takes the lock, or gives `None` if this thread has it already.
    fn acquire(&self) -> Option<Held<'_, T>> {
        let claim = || self.owner.compare_exchange(0, thread::current(), SeqCst, SeqCst);
        match claim() {
            Ok(_) => {
                // SAFETY: `new` initialised the mutex, and it cannot move while `self` is borrowed.
                if unsafe { libc::pthread_mutex_trylock(self.mutex.get()) } == 0 {
                    return Some(Held(self));
                }
                // A thread that was waiting has the mutex, and must be able to become the owner.
                self.owner.store(0, SeqCst);
            }
            Err(owner) if owner == thread::current() => return None,
            Err(_) => {}
        }
        // No handler may run while we have the mutex and are not yet the owner.
        let mask = Mask::asynchronous().block();
        // SAFETY: `new` initialised the mutex, and this thread is not the owner and so does not hold it.
        unsafe { libc::pthread_mutex_lock(self.mutex.get()) };
        while claim().is_err() {
            std::thread::yield_now();
        }
        mask.install();
        Some(Held(self))
    }

    /// Runs `work` alone among threads. Gives `None`, and does not run it, if this thread is in the middle of other
    /// work on the value.
    #[inline]
    pub fn with<R>(&self, work: impl FnOnce(&mut T) -> R) -> Option<R> {
        let _held = self.acquire()?;
        // SAFETY: this thread has only now become the owner, so no other reference to the value exists.
        Some(work(unsafe { &mut *self.value.get() }))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn its_holder_is_refused_a_second_reference() {
        let lock = Lock::new(1);
        assert_eq!(lock.with(|_| lock.with(|value| *value)), Some(None));
        assert_eq!(lock.with(|value| *value), Some(1));
    }
}
