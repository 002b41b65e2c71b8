//! Keymaps as C has them: the built-in ones, and reading and changing any of them.
//!
//! A keymap has an entry for each byte, which holds a function, a macro, or the keymap for the next byte. One more entry at its
//! end holds what the bytes so far mean if no longer key follows.

use super::defaults::{self, Entries};
use crate::ffi::boundary::{allocated, text};
use crate::ffi::editor::program::KeyFunction;
use crate::ffi::editor::types::rl_command_func_t;
use libc::{c_char, c_int, c_void};
use std::ffi::CStr;
use std::ptr::null_mut;
use tecla_core::keys::{ESC, KeymapName};

/// What an entry holds.
pub const ISFUNC: c_int = 0;
pub const ISKMAP: c_int = 1;
pub const ISMACR: c_int = 2;

/// How many entries a keymap has.
pub const KEYMAP_SIZE: usize = 257;
/// The entry for what a key means by itself, where it also starts longer keys.
pub const ANYOTHERKEY: usize = 256;

/// Keys are followed no deeper than this, since keymaps may lead to each other in a circle.
const LONGEST_KEY: usize = 32;
const CONTROL_X: u8 = 0x18;

/// What one byte means. If `type` is ISKMAP or ISMACR, `function` is really a Keymap or a string.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct _keymap_entry {
    pub r#type: c_char,
    pub function: rl_command_func_t,
}

pub type KEYMAP_ENTRY = _keymap_entry;
pub type Keymap = *mut KEYMAP_ENTRY;

pub(super) const UNBOUND: KEYMAP_ENTRY = KEYMAP_ENTRY { r#type: ISFUNC as c_char, function: None };

/// The keys of emacs mode.
#[unsafe(no_mangle)]
pub static mut emacs_standard_keymap: [KEYMAP_ENTRY; KEYMAP_SIZE] = defaults::emacs();
/// The keys of emacs mode that follow Escape.
#[unsafe(no_mangle)]
pub static mut emacs_meta_keymap: [KEYMAP_ENTRY; KEYMAP_SIZE] = defaults::after_escape();
/// The keys of emacs mode that follow ^X.
#[unsafe(no_mangle)]
pub static mut emacs_ctlx_keymap: [KEYMAP_ENTRY; KEYMAP_SIZE] = defaults::after_control_x();
/// The keys of vi's insert mode.
#[unsafe(no_mangle)]
pub static mut vi_insertion_keymap: [KEYMAP_ENTRY; KEYMAP_SIZE] = defaults::vi_insert();
/// The keys of vi's command mode.
#[unsafe(no_mangle)]
pub static mut vi_movement_keymap: [KEYMAP_ENTRY; KEYMAP_SIZE] = defaults::vi_command();

/// The keymap in which the last byte of the running function's key was found.
#[unsafe(no_mangle)]
pub static mut rl_executing_keymap: Keymap = null_mut();

/// The keymap in which the program last bound a key.
#[unsafe(no_mangle)]
pub static mut rl_binding_keymap: Keymap = null_mut();

/// The current keymap. Programs should use rl_get_keymap() and rl_set_keymap().
#[unsafe(no_mangle)]
pub static mut _rl_keymap: Keymap = (&raw mut emacs_standard_keymap).cast();

/// What an entry holds.
#[derive(Clone, Copy)]
pub(super) enum Entry {
    Nothing,
    Function(KeyFunction),
    Macro(*mut c_char),
    Keymap(Table),
}

/// What a whole key does. Functions are kept as their addresses, so that two can be compared.
#[derive(Clone, PartialEq, Eq)]
pub(super) enum Meaning {
    Function(usize),
    Macro(Vec<u8>),
}

/// A keymap that exists.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::ffi) struct Table(Keymap);

fn kind_and_address(entry: KEYMAP_ENTRY) -> (c_char, *mut c_void) {
    (entry.r#type, entry.function.map_or(null_mut(), |function| function as *mut c_void))
}

impl Entry {
    /// # Safety
    /// `data` is NULL, or what `kind` says: a key function, a keymap or a string.
    pub(super) unsafe fn of(kind: c_int, data: *mut c_void) -> Self {
        match kind {
            _ if data.is_null() => Self::Nothing,
            ISKMAP => Self::Keymap(Table(data.cast())),
            ISMACR => Self::Macro(data.cast()),
            // SAFETY: the caller vouches that the address, which is not NULL, is a key function's.
            _ => Self::Function(unsafe { std::mem::transmute::<*mut c_void, KeyFunction>(data) }),
        }
    }

    pub(super) fn of_function(function: rl_command_func_t) -> Self {
        function.map_or(Self::Nothing, Self::Function)
    }

    /// The entry as C has it.
    pub(super) fn raw(self) -> KEYMAP_ENTRY {
        let (kind, data) = match self {
            Self::Nothing => return UNBOUND,
            Self::Function(function) => return KEYMAP_ENTRY { function: Some(function), ..UNBOUND },
            Self::Macro(text) => (ISMACR, text.cast::<c_void>()),
            Self::Keymap(table) => (ISKMAP, table.0.cast()),
        };
        // SAFETY: C keeps the address in a function pointer, which `type` tells everyone not to call.
        let function = unsafe { std::mem::transmute::<*mut c_void, rl_command_func_t>(data) };
        KEYMAP_ENTRY { r#type: kind as c_char, function }
    }

    fn meaning(self) -> Option<Meaning> {
        match self {
            Self::Function(function) => Some(Meaning::Function(function as usize)),
            // SAFETY: an entry of this kind holds a string.
            Self::Macro(keys) => Some(Meaning::Macro(unsafe { text(keys) }?.to_vec())),
            Self::Nothing | Self::Keymap(_) => None,
        }
    }
}

impl Table {
    /// # Safety
    /// `keymap` is NULL, or a keymap that lasts for as long as the result is used.
    pub(super) unsafe fn new(keymap: Keymap) -> Option<Self> {
        (!keymap.is_null()).then_some(Self(keymap))
    }

    /// A new keymap in which nothing is bound. `None` if there is no memory.
    pub(super) fn bare() -> Option<Self> {
        // SAFETY: calloc takes plain numbers, and entries of all zeros are unbound.
        unsafe { Self::new(libc::calloc(KEYMAP_SIZE, size_of::<KEYMAP_ENTRY>()).cast()) }
    }

    pub(super) fn of(keymap: KeymapName) -> Self {
        Self(match keymap {
            KeymapName::Emacs => (&raw mut emacs_standard_keymap).cast(),
            KeymapName::ViInsert => (&raw mut vi_insertion_keymap).cast(),
            KeymapName::ViCommand => (&raw mut vi_movement_keymap).cast(),
        })
    }

    pub(super) fn current() -> Self {
        Self(get!(_rl_keymap))
    }

    pub(super) fn make_current(self) {
        set!(_rl_keymap, self.0);
    }

    pub(super) fn as_raw(self) -> Keymap {
        self.0
    }

    pub(super) fn fingerprint(self) -> u64 {
        // SAFETY: the keymap exists, so it has all its entries, and nothing changes them meanwhile.
        fingerprint(unsafe { &*self.0.cast::<Entries>() })
    }

    fn raw_at(self, index: usize) -> (c_char, *mut c_void) {
        // SAFETY: the keymap exists, and the index is kept within it.
        kind_and_address(unsafe { self.0.add(index.min(ANYOTHERKEY)).read() })
    }

    pub(super) fn get(self, index: usize) -> Entry {
        let (kind, data) = self.raw_at(index);
        // SAFETY: the program vouches that each entry holds what its type says.
        unsafe { Entry::of(kind.into(), data) }
    }

    /// What the entry held before is not freed, since a copy of the keymap may hold it too.
    pub(super) fn put(self, index: usize, entry: Entry) {
        // SAFETY: the keymap exists, and the index is kept within it.
        unsafe { self.0.add(index.min(ANYOTHERKEY)).write(entry.raw()) }
    }

    /// The keymap in which the last of `keys` is looked up, if the others lead to one.
    pub(super) fn for_last_of(self, keys: &[u8]) -> Option<Self> {
        let (_, before) = keys.split_last()?;
        before.iter().try_fold(
            self,
            |table, &key| if let Entry::Keymap(next) = table.get(key.into()) { Some(next) } else { None },
        )
    }

    pub(super) fn find(self, keys: &[u8]) -> Entry {
        match (self.for_last_of(keys), keys.last()) {
            (Some(table), Some(&last)) => table.get(last.into()),
            _ => Entry::Nothing,
        }
    }

    /// Binds a key of any length, and makes the keymaps on its way. Longer keys that start with it stay. Gives the keymap that
    /// has the entry, or `None` if there are no keys or there is no memory.
    pub(super) fn bind(self, keys: &[u8], entry: Entry) -> Option<Self> {
        let (&last, before) = keys.split_last()?;
        let mut table = self;
        for &key in before {
            table = match table.get(key.into()) {
                Entry::Keymap(next) => next,
                // There is nothing to unbind.
                _ if matches!(entry, Entry::Nothing) => return Some(table),
                shorter => {
                    let next = Self::bare()?;
                    next.put(ANYOTHERKEY, shorter);
                    table.put(key.into(), Entry::Keymap(next));
                    next
                }
            };
        }
        match (table.get(last.into()), entry) {
            (_, Entry::Keymap(_)) => table.put(last.into(), entry),
            (Entry::Keymap(longer), _) => longer.put(ANYOTHERKEY, entry),
            _ => table.put(last.into(), entry),
        }
        Some(table)
    }

    /// Every key that does something, in order. Each keymap on the way is added to `visited`.
    pub(super) fn bindings(self, visited: &mut Vec<Self>) -> Vec<(Vec<u8>, Meaning)> {
        let mut bindings = Vec::new();
        self.gather(&mut Vec::new(), &mut vec![self], visited, &mut bindings);
        bindings
    }

    fn gather(
        self,
        keys: &mut Vec<u8>,
        path: &mut Vec<Self>,
        visited: &mut Vec<Self>,
        bindings: &mut Vec<(Vec<u8>, Meaning)>,
    ) {
        visited.push(self);
        if !keys.is_empty() {
            bindings.extend(self.get(ANYOTHERKEY).meaning().map(|meaning| (keys.clone(), meaning)));
        }
        for key in 0..=u8::MAX {
            keys.push(key);
            match self.get(key.into()) {
                Entry::Keymap(next) if !path.contains(&next) && keys.len() < LONGEST_KEY => {
                    path.push(next);
                    next.gather(keys, path, visited, bindings);
                    path.pop();
                }
                entry => bindings.extend(entry.meaning().map(|meaning| (keys.clone(), meaning))),
            }
            keys.pop();
        }
    }

    /// A copy that shares no macro or keymap with this one, so that either can be freed.
    pub(super) fn copy(self, path: &mut Vec<Self>) -> Option<Self> {
        let copy = Self::bare()?;
        path.push(self);
        for index in 0..KEYMAP_SIZE {
            let entry = match self.get(index) {
                Entry::Keymap(next) if path.contains(&next) => Entry::Nothing,
                Entry::Keymap(next) => next.copy(path).map_or(Entry::Nothing, Entry::Keymap),
                // SAFETY: an entry of this kind holds a string.
                Entry::Macro(keys) => Entry::Macro(allocated(unsafe { text(keys) }.unwrap_or_default())),
                other => other,
            };
            copy.put(index, entry);
        }
        path.pop();
        Some(copy)
    }

    pub(super) fn is_built_in(self) -> bool {
        built_in().iter().any(|&(_, table)| table == self)
    }

    /// Frees the macros and the keymaps that the entries hold, apart from the built-in ones.
    ///
    /// # Safety
    /// Those are from malloc, and nothing else refers to them.
    pub(super) unsafe fn discard(self) {
        for index in 0..KEYMAP_SIZE {
            let entry = self.get(index);
            // SAFETY: the caller gives up what the entries hold. Each is unbound first, so a circle ends here.
            unsafe {
                match entry {
                    Entry::Keymap(next) if next != self && !next.is_built_in() => {
                        self.put(index, Entry::Nothing);
                        next.discard();
                        libc::free(next.0.cast());
                    }
                    Entry::Macro(keys) => {
                        self.put(index, Entry::Nothing);
                        libc::free(keys.cast());
                    }
                    Entry::Keymap(_) | Entry::Function(_) | Entry::Nothing => {}
                }
            }
        }
    }
}

fn meta() -> Table {
    Table((&raw mut emacs_meta_keymap).cast())
}

fn after_control_x() -> Table {
    Table((&raw mut emacs_ctlx_keymap).cast())
}

/// Lets Escape and ^X lead to their keymaps, unless the program has bound those keys itself.
pub(super) fn link_built_in() {
    let emacs = Table::of(KeymapName::Emacs);
    for (key, table) in [(ESC, meta()), (CONTROL_X, after_control_x())] {
        if let Entry::Nothing = emacs.get(key.into()) {
            emacs.put(key.into(), Entry::Keymap(table));
        }
    }
}

/// Each built-in keymap with its fingerprint, once it is linked, unless the program has changed it.
pub(super) fn default_fingerprints() -> [(Table, u64); 5] {
    let linked_emacs = || {
        let mut emacs = defaults::emacs();
        emacs[usize::from(ESC)] = Entry::Keymap(meta()).raw();
        emacs[usize::from(CONTROL_X)] = Entry::Keymap(after_control_x()).raw();
        emacs
    };
    let makers: [(Table, fn() -> Entries); 5] = [
        (Table::of(KeymapName::Emacs), linked_emacs),
        (meta(), defaults::after_escape),
        (after_control_x(), defaults::after_control_x),
        (Table::of(KeymapName::ViInsert), defaults::vi_insert),
        (Table::of(KeymapName::ViCommand), defaults::vi_command),
    ];
    makers.map(|(table, make)| (table, fingerprint(&make())))
}

/// A hash of the entries, by which a change can be seen without keeping a copy of them.
fn fingerprint(entries: &Entries) -> u64 {
    const MULTIPLIER: u64 = 0x9e37_79b9_7f4a_7c15;
    entries.iter().fold(0, |hash, &entry| {
        let (kind, address) = kind_and_address(entry);
        (hash ^ address as u64 ^ (kind as u64) << 56).wrapping_mul(MULTIPLIER).rotate_left(29).wrapping_add(1)
    })
}

/// Every key that does something in a built-in keymap which the program has not changed.
pub(super) fn default_bindings(keymap: KeymapName) -> Vec<(Vec<u8>, Meaning)> {
    let after = |prefix: &[u8], entries: Entries| {
        let bound = (0..=u8::MAX).zip(entries).filter_map(|(key, entry)| Some((key, entry.function?)));
        Vec::from_iter(bound.map(|(key, function)| ([prefix, &[key]].concat(), Meaning::Function(function as usize))))
    };
    match keymap {
        KeymapName::Emacs => {
            let after_escape = after(&[ESC], defaults::after_escape());
            [after(b"", defaults::emacs()), after_escape, after(&[CONTROL_X], defaults::after_control_x())].concat()
        }
        KeymapName::ViInsert => after(b"", defaults::vi_insert()),
        KeymapName::ViCommand => after(b"", defaults::vi_command()),
    }
}

/// The first name of each keymap is the one that it goes by.
pub(super) fn built_in() -> [(&'static CStr, Table); 8] {
    let [emacs, insert, command] = [KeymapName::Emacs, KeymapName::ViInsert, KeymapName::ViCommand].map(Table::of);
    [
        (c"emacs", emacs),
        (c"emacs-standard", emacs),
        (c"emacs-meta", meta()),
        (c"emacs-ctlx", after_control_x()),
        (c"vi", command),
        (c"vi-move", command),
        (c"vi-command", command),
        (c"vi-insert", insert),
    ]
}
