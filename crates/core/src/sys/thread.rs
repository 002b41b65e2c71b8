//! Threads that are cancelled, or that leave in the middle of our code.
//!
//! No cancel may act inside our code, so `CancelSetting` holds them off. A thread can still end in a callback or in the
//! wait. Where that unwinds the stack, destructors tidy up; elsewhere an `ExitWatch` does.

use super::registry::{Registry, Slot};
use libc::{c_int, c_void};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicPtr, AtomicUsize, Ordering::SeqCst};

unsafe extern "C-unwind" {
    fn pthread_setcancelstate(state: c_int, previous: *mut c_int) -> c_int;
    fn pthread_setcanceltype(kind: c_int, previous: *mut c_int) -> c_int;
    pub safe fn pthread_testcancel();
}

const DISABLED: c_int = if cfg!(target_vendor = "apple") { 0 } else { 1 };
const DEFERRED: c_int = if cfg!(target_vendor = "apple") { 2 } else { 0 };

pub fn current() -> usize {
    nix::sys::pthread::pthread_self() as usize
}

/// One of a thread's two settings for cancellation.
#[derive(Clone, Copy)]
pub struct CancelSetting {
    set: unsafe extern "C-unwind" fn(c_int, *mut c_int) -> c_int,
    value: c_int,
}

impl CancelSetting {
    pub const DISABLED: Self = Self { set: pthread_setcancelstate, value: DISABLED };
    /// A cancel acts only at a cancellation point.
    pub const DEFERRED: Self = Self { set: pthread_setcanceltype, value: DEFERRED };

    /// Gives the setting that this replaces. Putting that back may end the thread.
    #[inline]
    pub fn install(self) -> Self {
        let mut value = 0;
        // SAFETY: `self.value` is a constant of the system's for `self.set`, or came from it, and `value` is a writable
        // int.
        unsafe { (self.set)(self.value, &mut value) };
        Self { value, ..self }
    }
}

/// Runs `work` with cancellation held off. A cancel then acts at the next cancellation point.
#[inline]
pub fn uncancelled<T>(work: impl FnOnce() -> T) -> T {
    let found = CancelSetting::DISABLED.install();
    let result = work();
    found.install();
    result
}

/// glibc unwinds the stack of a thread that ends. Other C libraries may run no destructor of ours,
/// and on 32-bit ARM unwinding stops at a C callback, which by default has no tables for it.
const ENDING_UNWINDS: bool = cfg!(all(target_os = "linux", target_env = "gnu", not(target_arch = "arm")));

/// One object's use by a thread.
#[derive(Default)]
struct Errand {
    /// The thread that is in the middle of using `object`, or 0.
    thread: AtomicUsize,
    object: AtomicPtr<c_void>,
}

static ERRANDS: Registry<Errand> = Registry::new();

/// What to do for an object whose thread ends while using it.
pub type Tidy = unsafe fn(*mut c_void);

unsafe extern "C" fn thread_ends(tidy: *mut c_void) {
    for errand in ERRANDS.values().filter(|errand| errand.thread.load(SeqCst) == current()) {
        errand.thread.store(0, SeqCst);
        // SAFETY: `ExitWatch::start` stored a `Tidy` under our key. The object is live, as dropping its watch clears
        // `thread`.
        unsafe { std::mem::transmute::<*mut c_void, Tidy>(tidy)(errand.object.load(SeqCst)) };
    }
}

/// The key whose destructor is `thread_ends`, unless the system had none left.
fn exit_key() -> Option<libc::pthread_key_t> {
    static KEY: OnceLock<Option<libc::pthread_key_t>> = OnceLock::new();
    *KEY.get_or_init(|| {
        let mut key = 0;
        // SAFETY: `key` is writable, and only `ExitWatch::start` stores the values that `thread_ends` will be given.
        let code = unsafe { libc::pthread_key_create(&mut key, Some(thread_ends)) };
        if code == 0 { Some(key) } else { None }
    })
}

/// Tidies one object if a thread ends while using it, where unwinding would not.
pub struct ExitWatch(Option<&'static Slot<Errand>>);

impl ExitWatch {
    pub fn new() -> Self {
        if ENDING_UNWINDS { Self(None) } else { Self(Some(ERRANDS.take())) }
    }

    /// Notes that this thread is using `object`. Gives what to pass to `stop`.
    ///
    /// # Safety
    /// `tidy` must be the same for every object, and sound on `object` for as long as `self` lives.
    pub unsafe fn start(&self, object: *mut c_void, tidy: Tidy) -> usize {
        let Some(slot) = self.0 else { return 0 };
        if let Some(key) = exit_key() {
            // SAFETY: `key` has been created and is never deleted, and its destructor expects a `Tidy`.
            unsafe { libc::pthread_setspecific(key, tidy as *const c_void) };
        }
        slot.value.object.store(object, SeqCst);
        slot.value.thread.swap(current(), SeqCst)
    }

    pub fn stop(&self, outer: usize) {
        if let Some(slot) = self.0 {
            slot.value.thread.store(if outer == current() { outer } else { 0 }, SeqCst);
        }
    }
}

impl Drop for ExitWatch {
    fn drop(&mut self) {
        self.stop(0);
        if let Some(slot) = self.0 {
            ERRANDS.give_back(slot);
        }
    }
}
