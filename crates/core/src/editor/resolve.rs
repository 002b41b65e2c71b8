//! What a key means.
//!
//! `resolve` is the one place where a key becomes a `Command`. It looks at the key's binding, the mode, the selection,
//! the settings and whatever waits in `Pending`. The command that it gives is final: nothing rewrites it later.
//!
//! A search, a menu or a page of help has had the key first, and has declined it.

use super::action::{Action, Command, CommandKind, Completing, Dialect, Effect, Motion, Operator, SearchStyle, Walk};
use super::bindings::Bindings;
use super::completion::CompletionSettings;
use super::pending::{Count, Pending};
use super::preset::PresetRules;
use super::vi::{Vi, action_on_selection};
use super::{Buffer, rows};
use crate::config::{Setting, Settings};
use crate::history::Direction;
use crate::keys::{Binding, Character, ESC, Key, Origin};
use zeroize::Zeroizing;

/// What the meaning of a key depends on, besides `Pending`.
pub(super) struct State<'a> {
    pub bindings: &'a Bindings,
    pub buffer: &'a Buffer,
    pub vi: &'a Vi,
    pub settings: &'a Settings,
    /// What the previous key did.
    pub last_command: &'a CommandKind,
    /// There is a search for a character to repeat.
    pub can_refind: bool,
    pub has_history: bool,
}

pub(super) enum Meaning {
    Nothing,
    Escape,
    Unbound,
    /// The key is the driver's business alone.
    Effect(Effect),
    Paste(Zeroizing<Vec<u8>>),
    Type {
        character: Character,
        count: usize,
    },
    /// A digit or a minus of a count.
    AddToCount(u8),
    MultiplyCount,
    /// A count or a register for the next command.
    AwaitCommand(Count),
    AwaitMotion(Operator, Command),
    AwaitCharacter(Command),
    /// The character after vi's `"` names no register.
    UnknownRegister,
    Run(Command),
}

/// What a completion needs to know of the key that asked for it.
#[derive(Clone, Copy, Default)]
pub(super) struct BoundKey {
    pub action: Option<Action>,
    /// The program defined the key, so no setting changes how it completes. Tab is always the user's.
    pub is_programs: bool,
    pub is_tab: bool,
    /// The character on the key, if it has one.
    pub printable: Option<u8>,
}

/// A key's meaning, and what else follows from pressing it.
pub(super) struct Resolved {
    pub meaning: Meaning,
    /// What a completion will need to know of the key, if it has a binding.
    pub bound_key: Option<BoundKey>,
    pub ends_selection: bool,
    pub leaves_insert_mode: bool,
    /// The key may really be a fragment of some character, so it must not end or stop anything.
    pub may_be_fragment: bool,
}

impl From<Meaning> for Resolved {
    fn from(meaning: Meaning) -> Self {
        Self { meaning, bound_key: None, ends_selection: false, leaves_insert_mode: false, may_be_fragment: false }
    }
}

/// Decides what `key` means. A count, an operator or a command that the key completes is taken out of `pending`.
pub(super) fn resolve(key: Key, state: &State, pending: &mut Pending) -> Resolved {
    match key {
        Key::Ignored | Key::NotEscape => Meaning::Nothing.into(),
        Key::Escape => Resolved { ends_selection: state.vi.is_commanding(), ..Meaning::Escape.into() },
        Key::Unbound(_) => Meaning::Unbound.into(),
        Key::Stalled(reason) | Key::Refused(reason) => Meaning::Effect(Effect::Notice(reason)).into(),
        Key::Paste(text) => Resolved { ends_selection: true, ..Meaning::Paste(text).into() },
        Key::Digit(digit) => Meaning::AddToCount(b'0' + digit).into(),
        Key::Text(character) => of_text(character, pending).into(),
        Key::Bound { binding, first, last, is_arrow, vertical, is_meta } => {
            let press = Press { origin: binding.origin, first, last };
            // As in readline, an inputrc cannot take the end of the input from the key that stty has set for it.
            let is_bare = matches!(pending, Pending::Nothing) && state.buffer.end() == 0;
            if press.origin == Origin::Inputrc && is_bare && first == last && state.bindings.is_end_of_file(last) {
                return Meaning::Effect(Effect::EndOfFile).into();
            }
            let mut command = Command { vertical, ..bound_command(binding, state) };
            let mut ends_selection = false;
            if state.vi.is_commanding() {
                command = among_rows(command, press, state, pending);
            }
            if state.vi.is_commanding() && !matches!(pending, Pending::Motion(..)) {
                (command, ends_selection) = in_command_mode(command, press, state);
            }
            let bound_key = press.for_completion(command.action);
            Resolved {
                meaning: of_command(command, press, bound_key, state, pending),
                bound_key: Some(bound_key),
                ends_selection,
                leaves_insert_mode: is_arrow
                    && command.rules().arrows_leave_insert_mode
                    && press.origin != Origin::Inputrc,
                may_be_fragment: is_meta,
            }
        }
    }
}

/// A key that has a binding: who bound it, and the first and the last of its bytes.
#[derive(Clone, Copy)]
struct Press {
    origin: Origin,
    first: u8,
    last: u8,
}

impl Press {
    fn for_completion(self, action: Action) -> BoundKey {
        let is_from_program = matches!(action, Action::Custom(_)) || self.origin == Origin::Program;
        BoundKey {
            action: Some(action),
            is_programs: is_from_program && self.first != b'\t',
            is_tab: self.first == b'\t' && self.last == b'\t',
            printable: (self.first == self.last && self.first.is_ascii_graphic()).then_some(self.first),
        }
    }
}

/// A character that has no binding belongs to a count or to a waiting command, or else is typed.
fn of_text(character: Character, pending: &mut Pending) -> Meaning {
    if character.bytes() == b"-" && pending.takes_minus() {
        return Meaning::AddToCount(b'-');
    }
    if let Pending::Character(command) = *pending {
        *pending = Pending::Nothing;
        if command.action != Action::Register {
            return Meaning::Run(Command { character: Some(character), ..command });
        }
        let name = character.bytes()[0];
        let is_register = name.is_ascii_alphanumeric() || b"\"-_".contains(&name);
        return if is_register {
            Meaning::AwaitCommand(Count::with_register(command, name))
        } else {
            Meaning::UnknownRegister
        };
    }
    // After an operator or a negative count, the character is typed no times.
    let count = match pending.complete(Command::once(Action::LiteralNext, Dialect::Libtecla), false) {
        Some(command) if !command.is_negative => command.count,
        _ => 0,
    };
    Meaning::Type { character, count }
}

/// The command that a binding names. An inputrc's `accept-line` is readline's, though it shares libtecla's action.
fn bound_command(binding: Binding, state: &State) -> Command {
    let command = state.bindings.command(binding.action);
    if binding.origin == Origin::Inputrc && command.action == Action::Newline {
        return Command { dialect: Dialect::Readline, ..command };
    }
    command
}

/// Readline's `G`, `*` and `#` would replace an entry of several rows, fill it with file names, or enter it. There they
/// are vim's motions instead.
fn among_rows(command: Command, press: Press, state: &State, pending: &Pending) -> Command {
    let follows_vim = state.settings.is_on(Setting::Vim);
    let has_no_other_use =
        !state.has_history || matches!(pending, Pending::Motion(..)) || state.vi.selection().is_active();
    let motion = match (command.action, press.last) {
        _ if matches!(press.origin, Origin::User | Origin::Program) => return command,
        (Action::History(Walk::Numbered, _), b'G') if follows_vim && has_no_other_use => {
            Motion::NumberedRow { or_last: true }
        }
        _ if !rows::are_several(state.buffer) => return command,
        (Action::History(Walk::Numbered, _), b'G') => Motion::NumberedRow { or_last: true },
        (Action::Complete(Completing::All), b'*') => Motion::SameWord { forward: true },
        (Action::Comment, b'#') if follows_vim => Motion::SameWord { forward: false },
        _ => return command,
    };
    Command { action: Action::Operate(Operator::Move, motion), ..command }
}

/// What a command means in vi command mode, and whether it ends the selection for want of a use for it.
fn in_command_mode(mut command: Command, press: Press, state: &State) -> (Command, bool) {
    let is_selecting = state.vi.selection().is_active();
    let mut ends_selection = false;
    if is_selecting {
        match action_on_selection(command.action) {
            Some(action) => command.action = action,
            None => ends_selection = true,
        }
    }
    let is_default_key = !matches!(press.origin, Origin::User | Origin::Program);
    let follows_vim = state.settings.is_on(Setting::Vim) && (is_default_key || command.rules().gives_way_to_vim);
    if is_selecting || follows_vim {
        command.action = match command.action {
            // vim's `Y` copies the row.
            Action::Operate(Operator::Copy, Motion::End) if is_default_key => {
                Action::Operate(Operator::Copy, Motion::WholeLine)
            }
            // vim's `^R` redoes, but only straight after an undo, so that the key still searches.
            Action::Search(Direction::Older, SearchStyle::ByMatch) if *state.last_command == CommandKind::Undid => {
                Action::Undo { redo: true }
            }
            action => action,
        };
        if command.action.exists_in_vim() {
            command.dialect = Dialect::Vim;
        }
    }
    (command, ends_selection)
}

/// Whether `action` would complete a word where completion is off, so that its key is typed instead.
fn is_disabled_completion(action: Action, key: BoundKey, state: &State) -> bool {
    let is_hidden = state.buffer.is_secret() && !PresetRules::of(state.settings.preset()).completes_hidden_text;
    match action {
        Action::Complete(Completing::Menu { .. }) => is_hidden,
        Action::Complete(Completing::Patient) | Action::Do(Effect::Complete { list_only: false }) => {
            is_hidden || CompletionSettings::new(state.settings, key.is_programs).is_on(Setting::DisableCompletion)
        }
        _ => false,
    }
}

/// Gives a command what it takes from the bytes of its key, and joins it to the count or the operator before it.
fn of_command(mut command: Command, press: Press, key: BoundKey, state: &State, pending: &mut Pending) -> Meaning {
    let rules = command.rules();
    let is_bare_zero = press.last == b'0' && !pending.is_counting();
    command.action = match command.action {
        action if is_disabled_completion(action, key, state) => Action::SelfInsert { overwrites: false },
        Action::Digit if is_bare_zero && rules.zero_moves_to_start && state.vi.is_commanding() => {
            Action::Operate(Operator::Move, Motion::Start)
        }
        Action::Digit if press.last.is_ascii_digit() || rules.count_takes_any_key => {
            return Meaning::AddToCount(press.last);
        }
        Action::Digit => return Meaning::AwaitCommand(Count::ZERO),
        Action::Universal => return Meaning::MultiplyCount,
        Action::Newline
            if rules.printable_key_ends_line
                && press.first != ESC
                && state.buffer.encoding().is_printable(press.first) =>
        {
            Action::EndWith(press.first)
        }
        action => action,
    };
    if let Action::SelfInsert { .. } = command.action {
        command.character = Some(Character::new(&[press.last]));
    }
    let Some(command) = pending.complete(command, state.settings.is_on(Setting::TextObjects)) else {
        return Meaning::Run(Command::once(Action::Bell, Dialect::Libtecla));
    };
    if let Action::Await(operator) = command.action {
        Meaning::AwaitMotion(operator, command)
    } else if command.needs_character(state.can_refind) {
        Meaning::AwaitCharacter(command)
    } else {
        Meaning::Run(command)
    }
}
