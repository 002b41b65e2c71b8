//! Reading the terminal. We take one byte at a time, so that we never pass the end of a line.

use super::{broken_paste, plain_line};
use crate::config::{Configurable, Setting};
use crate::driver::request::Next;
use crate::driver::session::Session;
use crate::driver::terminal::Console;
use crate::driver::traffic::{Got, Traffic};
use crate::driver::{Call, Job, Outcome};
use crate::editor::{Editor, Effect};
use crate::error::Result;
use crate::keys::Suspicion;
use crate::sys::terminal::SpecialKeys;
use std::time::{Duration, Instant};
use zeroize::Zeroize;

/// The interrupt key of a restricted user. As in a line discipline, it acts whatever is bound, open or half typed.
const INTERRUPT: Next = Next::Perform(Effect::Raise(libc::SIGINT));

/// Binds the keys that stty has set to the actions that do their jobs.
pub fn bind_terminal_keys(editor: &mut Editor, keys: SpecialKeys) {
    // Editing keys that stty made printable, such as "#", are from the age of paper.
    let control = |key: Option<u8>| key.filter(u8::is_ascii_control);
    let binds_editing_keys = editor.settings().is_on(Setting::TerminalKeys);
    let wanted = |key: Option<u8>| if binds_editing_keys { key } else { None };
    let named = [
        (keys.interrupt, "user-interrupt"),
        (keys.quit, "abort"),
        (keys.suspend, "suspend"),
        (keys.start, "start-output"),
        (keys.stop, "stop-output"),
        (wanted(keys.literal), "literal-next"),
        (wanted(control(keys.erase)), "backward-delete-char"),
        (wanted(control(keys.erase_word)), "backward-delete-word"),
        (wanted(control(keys.kill)), "backward-kill-line"),
        (control(keys.end_of_file), "list-or-eof"),
    ];
    editor.bindings().set_terminal_keys(named.into_iter().filter_map(|(key, name)| Some((key?, name))));
}

fn must_wait(traffic: &Traffic, console: &Console) -> bool {
    traffic.readable() == 0 || console.queue().is_backlogged()
}

/// Whether no byte is waiting, even at a second look.
fn has_run_dry(traffic: &mut Traffic, console: &Console) -> bool {
    traffic.readable() == 0 && !traffic.look_ahead(console.link())
}

/// Lets the editor act on the keys that it has, and then reads it some more.
#[inline(never)]
pub fn edit(session: &mut Session, call: &mut Call) -> Result<Next> {
    if session.is_restricted()
        && session.editor.handover().has_typeahead()
        && let next @ Next::Perform(_) = look_for_interrupt(session, call)?
    {
        return Ok(next);
    }
    let has_timer = session.has_timer();
    session.tell_editor_size();
    let Session { editor, archive, source, console, .. } = session;
    let effect = editor.advance(archive.history()).or_else(|| editor.buffer_mut().take_notice());
    if editor.take_bell() {
        console.ring_bell();
    }
    console.shape_cursor(editor.has_command_cursor());
    if editor.bindings().decoder_mut().take_ended_paste_early() {
        source.sieve().start(Suspicion::Certain, true, Instant::now());
    }
    if let Some(effect) = effect {
        return Ok(Next::Perform(effect));
    }
    if let Some(byte) = source.sieve().take() {
        editor.bindings().push(byte);
        source.end_silence();
        return Ok(Next::GoOn);
    }
    let decoder = editor.bindings().decoder_mut();
    if decoder.is_undecided() && (source.is_silent() || has_run_dry(&mut call.traffic, console)) {
        call.key_time_left = decoder.note_silence(source.silence(), has_timer);
        if call.key_time_left == Some(Duration::ZERO) {
            // The silence has decided the key, which the editor can now take.
            call.key_time_left = None;
            return Ok(Next::GoOn);
        }
    }
    if source.sieve().suspicion().is_some() {
        return broken_paste::sift(session, call);
    }
    if must_wait(&call.traffic, console) {
        return Ok(Next::WaitForInput);
    }
    archive.fill_buffer();
    console.shrink_output();
    call.key_time_left = None;
    source.end_silence();
    read_keys(session, call)
}

/// Reads a restricted user's next key before the rows that wait, since a ^C must drop those.
fn look_for_interrupt(session: &mut Session, call: &mut Call) -> Result<Next> {
    let mut byte = [0];
    session.receive();
    if session.source.sieve().is_idle()
        && call.traffic.look_ahead(session.console.link())
        && let Got::Bytes(_) = call.traffic.classify(session.console.link_mut().read(&mut byte), false)?
    {
        if session.console.tenure.signal_for(byte[0]) == Some(libc::SIGINT) {
            return Ok(INTERRUPT);
        }
        session.source.sieve().keep(byte[0]);
    }
    Ok(Next::GoOn)
}

/// Reads on for as long as the bytes are plain text, which the editor takes in one piece.
fn read_keys(session: &mut Session, call: &mut Call) -> Result<Next> {
    let is_restricted = session.is_restricted();
    let Session { editor, console, catcher, .. } = session;
    let (mut run, mut length) = ([0; 256], 0);
    let next = loop {
        // Any byte of a restricted user's may be the interrupt, even in a paste.
        let safe = if is_restricted { 1 } else { editor.bindings().decoder().safe_read() };
        let wanted = safe.min(call.traffic.readable()).min(run.len() - length);
        let count = match call.traffic.classify(console.link_mut().read(&mut run[length..length + wanted]), false) {
            Ok(Got::Bytes(count)) => count,
            Ok(Got::Nothing) => break Ok(Next::GoOn),
            Ok(Got::End) => break Ok(Next::End(Outcome::END_OF_FILE)),
            Err(error) => break Err(error),
        };
        if console.tenure.signal_for(run[length]) == Some(libc::SIGINT) {
            break Ok(INTERRUPT);
        }
        if !editor.is_plain(run[length]) {
            for &byte in &run[length..length + count] {
                editor.bindings().push(byte);
            }
            if matches!(run[length], b'\r' | b'\n') {
                catcher.before_enter(&mut call.signals);
            }
            run[length..length + count].zeroize();
            break Ok(Next::GoOn);
        }
        length += 1;
        if length == run.len() || call.traffic.readable() == 0 || catcher.alert().is_raised() {
            break Ok(Next::GoOn);
        }
    };
    editor.type_plain(&run[..length]);
    run[..length].zeroize();
    next
}

/// Reads a byte for anything but the editor.
pub fn read_byte(session: &mut Session, call: &mut Call) -> Result<Next> {
    let Session { editor, source, console, .. } = session;
    let is_cooked = call.job == Job::Line;
    let mut byte = [0];
    if let Some(waiting) = editor.handover().take_byte().or_else(|| source.sieve().take()) {
        byte[0] = waiting;
    } else if source.sieve().suspicion().is_some() && !is_cooked {
        return broken_paste::sift(session, call);
    } else if must_wait(&call.traffic, console) {
        return Ok(Next::WaitForInput);
    } else {
        let read = match console.terminal() {
            Some(terminal) if is_cooked => terminal.input().read_without_blocking(&mut byte),
            _ => console.link_mut().read(&mut byte),
        };
        let has_text = is_cooked && !source.gathered().is_empty();
        match call.traffic.classify(read, is_cooked)? {
            Got::Bytes(_) => {}
            Got::Nothing => return Ok(Next::GoOn),
            // ^D after some text, with the line discipline editing: the text comes first, as with fgets.
            Got::End if has_text && !call.traffic.has_hung_up() => return Ok(Next::ReturnGathered),
            Got::End => return Ok(Next::End(Outcome::END_OF_FILE)),
        }
    }
    if let Some(signal) = console.tenure.signal_for(byte[0]) {
        return Ok(Next::Perform(Effect::Raise(signal)));
    }
    Ok(match call.job {
        Job::Line if console.is_socket() => plain_line::take(session, byte[0]),
        Job::Line => source.take_cooked(byte[0]),
        Job::Query { .. } => answer(editor, call.job.answer_for(byte[0])),
        Job::Byte => Next::End(Outcome::Byte(byte[0])),
    })
}

/// Shows the answer to a question. The rest of a multi-byte character goes with its first byte.
fn answer(editor: &mut Editor, byte: u8) -> Next {
    let character = [editor.buffer().text(), &[byte]].concat();
    let first = character[0];
    let is_whole = editor.encoding().typed_length(&character).is_some();
    editor.replace(0..editor.buffer().end(), if first == b'\n' { b"" } else { &character }, None);
    if is_whole { Next::End(Outcome::Byte(first)) } else { Next::GoOn }
}
