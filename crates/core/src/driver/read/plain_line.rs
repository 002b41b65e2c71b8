//! What a line discipline would do, for a socket whose terminal cannot be edited on.
//!
//! Text is added at the end and erased from there. We echo it, unless the client edits by itself and sends whole lines.

use crate::config::{Configurable, Mode};
use crate::driver::Outcome;
use crate::driver::request::Next;
use crate::driver::session::Session;
use crate::driver::socket::Connection;

const ERASE_KEYS: [u8; 2] = [0x7f, 0x08];
const KILL: u8 = b'U' & 0x1f;
const END_OF_FILE: u8 = b'D' & 0x1f;

pub fn take(session: &mut Session, key: u8) -> Next {
    let line = session.source.gathered();
    let shown_before = shown(session);
    match key {
        b'\r' => {
            if echoes(session) {
                session.console.echo(b"\r\n");
            } else if echoes_bare_line_feed(session) {
                session.console.echo(b"\r");
            }
            return Next::Accept(b'\n');
        }
        END_OF_FILE if line.is_empty() => return Next::End(Outcome::END_OF_FILE),
        KILL => session.source.erase_from(0),
        _ if ERASE_KEYS.contains(&key) && !line.is_empty() => {
            let start = session.editor.encoding().previous(line, line.len());
            session.source.erase_from(start);
        }
        _ if key.is_ascii_control() && key != b'\t' => session.ring_bell(),
        _ => {
            if !session.source.gather(key) {
                session.ring_bell();
            }
        }
    }
    if echoes(session) {
        let shown = shown(session);
        match shown.strip_prefix(&shown_before[..]) {
            Some(added) => session.console.echo(added),
            None => {
                let width = |text| session.editor.encoding().width(text);
                let erased = width(&shown_before).saturating_sub(width(&shown));
                session.console.echo(&b"\x08 \x08".repeat(erased));
            }
        }
    }
    Next::GoOn
}

/// Until the prompt is on the screen nothing is echoed, as the text is then drawn with it.
fn echoes(session: &Session) -> bool {
    session.console.screen().is_showing() && !session.console.client_echoes() && session.editor.mode() != Mode::None
}

/// For binary output a telnet client stops its terminal from adding carriage returns, even to its own echo of Enter.
fn echoes_bare_line_feed(session: &Session) -> bool {
    let telnet = session.console.link().connection().and_then(Connection::telnet);
    telnet.is_some_and(|telnet| telnet.client_echoes() && telnet.sends_binary())
}

/// The line as the terminal shows it, less a last character that has not come whole.
fn shown(session: &Session) -> Vec<u8> {
    let (line, encoding) = (session.source.gathered(), session.editor.encoding());
    let mut shown = Vec::new();
    let mut rest = line;
    while !rest.is_empty()
        && let Some(length) = encoding.typed_length(rest)
    {
        let (character, after) = rest.split_at(length);
        if session.source.echo() {
            encoding.show(character, &mut shown);
        } else {
            shown.extend_from_slice(session.decorations.mask());
        }
        rest = after;
    }
    shown
}
