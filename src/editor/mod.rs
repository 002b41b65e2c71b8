//! The editor proper: a state machine that takes keys and changes a line. It never reads or
//! writes; what needs the outside world is returned as an `Effect`.

pub mod actions;
pub mod bindings;
mod buffer;
mod command;
mod completion;
mod dispatch;
mod edits;
mod kill_ring;
mod motions;
mod operators;
mod paste;
mod recall;
mod search;
pub mod settings;
mod trail;
mod typing;
mod undo;
mod vi;
mod view;
mod words;

pub use buffer::Buffer;
pub use command::Effect;
pub use completion::Completed;
pub use settings::{Mode, Settings};
pub use view::Overlay;

use crate::error::Result;
use crate::history::History;
use crate::keys::{ActionId, Decoder, Keymap};
use crate::text::Encoding;
use command::Command;
use trail::{Deed, Trail};

pub struct Editor {
    pub buffer: Buffer,
    pub settings: Settings,
    /// The program lets a line have several rows.
    pub multiline: bool,
    mode: Mode,
    keymap: Keymap,
    decoder: Decoder,
    /// The actions that the program has defined or replaced.
    custom: Vec<(ActionId, Vec<u8>)>,
    terminal_keys: Vec<(u8, bindings::TerminalKey)>,
    count: Option<usize>,
    /// A command that is waiting for its character.
    awaiting: Option<Command>,
    /// The action being run, and what ran before it.
    running: Option<ActionId>,
    trail: Trail,
    typist: typing::Typist,
    bell: bool,
    kills: kill_ring::KillRing,
    vi: vi::Vi,
    navigator: motions::Navigator,
    recall: recall::Recall,
    search: Option<search::Search>,
    last_search: Vec<u8>,
    menu: Option<completion::Menu>,
    paste: paste::Paste,
}

impl Editor {
    /// An editor for lines of up to `limit` bytes.
    pub fn new(limit: usize) -> Result<Self> {
        let mut editor = Self {
            buffer: Buffer::new(limit)?,
            settings: Settings::default(),
            multiline: false,
            mode: Mode::Emacs,
            keymap: Keymap::default(),
            decoder: Decoder::default(),
            custom: Vec::new(),
            terminal_keys: Vec::new(),
            count: None,
            awaiting: None,
            running: None,
            trail: Trail::default(),
            typist: typing::Typist::default(),
            bell: false,
            kills: kill_ring::KillRing::default(),
            vi: vi::Vi::default(),
            navigator: motions::Navigator::default(),
            recall: recall::Recall::default(),
            search: None,
            last_search: Vec::new(),
            menu: None,
            paste: paste::Paste::default(),
        };
        editor.install_bindings();
        Ok(editor)
    }

    pub fn mode(&self) -> Mode {
        self.mode
    }

    pub fn encoding(&self) -> &Encoding {
        self.buffer.encoding()
    }

    /// Starts a line from `text`, with the cursor at byte `cursor` or at the end.
    pub fn begin(&mut self, text: &[u8], cursor: Option<usize>, history: &History) {
        self.finish();
        let resumed = self.recall.take_preload(history).filter(|_| text.is_empty() && !self.buffer.is_secret());
        self.buffer.reset(resumed.unwrap_or(text), cursor.filter(|_| resumed.is_none()));
        self.trail.note(if resumed.is_some() { Deed::Recalled } else { Deed::Other });
    }

    /// Forgets the line, and wipes what was made from it.
    pub fn finish(&mut self) {
        self.buffer.reset(b"", None);
        // As in libtecla, the mark and emacs's overwrite mode outlast the line.
        self.buffer.set_overwrite(self.buffer.overwrites() && self.mode != Mode::Vi);
        (self.count, self.awaiting) = (None, None);
        self.trail.note(Deed::Other);
        self.vi.forget_line();
        (self.search, self.menu) = (None, None);
        self.typist.reset();
        self.recall.stop();
        if self.buffer.is_secret() {
            self.navigator = motions::Navigator::default();
            self.decoder.wipe();
        }
    }

    /// Drops keys and pasted lines that were received and not yet acted on.
    pub fn discard_input(&mut self) {
        self.decoder.reset();
        self.paste = paste::Paste::default();
    }

    /// Replaces the line on the program's behalf, and says whether the text fits.
    pub fn replace_line(&mut self, text: &[u8], cursor: Option<usize>) -> bool {
        self.buffer.begin_step();
        self.vi.checkpoint(&self.buffer);
        if !self.buffer.replace_all(text) {
            return false;
        }
        self.trail.note(Deed::Other);
        (self.search, self.menu) = (None, None);
        self.vi.extend_insertion(0);
        self.place(self.encoding().floor(text, cursor.unwrap_or(text.len())));
        true
    }

    /// Whether the bell should ring. Asking resets it.
    pub fn take_bell(&mut self) -> bool {
        std::mem::take(&mut self.bell) && !self.settings.quiet
    }

    pub fn is_searching(&self) -> bool {
        self.search.is_some()
    }

    fn place(&mut self, at: usize) {
        self.vi.place(&mut self.buffer, at);
    }
}
