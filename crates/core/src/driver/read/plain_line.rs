//! What a line discipline would do, for a socket whose terminal cannot be edited on.
//!
//! Text is added at the end and erased from there. We echo it, unless the client edits by itself and sends whole lines.

use crate::config::{Configurable, Mode};
use crate::driver::Outcome;
use crate::driver::request::Next;
use crate::driver::session::Session;

const ERASE_KEYS: [u8; 2] = [0x7f, 0x08];
const KILL: u8 = b'U' & 0x1f;
const END_OF_FILE: u8 = b'D' & 0x1f;

pub fn take(session: &mut Session, key: u8) -> Next {
    let line = session.source.gathered();
    match key {
        b'\r' => {
            if echoes(session) && session.source.echo() {
                session.console.echo(b"\r\n");
            }
            return Next::Accept(b'\n');
        }
        END_OF_FILE if line.is_empty() => return Next::End(Outcome::END_OF_FILE),
        KILL => erase_from(session, 0),
        _ if ERASE_KEYS.contains(&key) && !line.is_empty() => {
            erase_from(session, session.editor.encoding().previous(line, line.len()));
        }
        _ if (key.is_ascii_control() && key != b'\t') || !session.source.gather(key) => session.ring_bell(),
        _ if echoes(session) && session.source.echo() => session.console.echo(&[if key == b'\t' { b' ' } else { key }]),
        _ => {}
    }
    Next::GoOn
}

/// Until the prompt is on the screen nothing is echoed, as the text is then drawn with it.
fn echoes(session: &Session) -> bool {
    session.console.screen().is_showing() && !session.console.client_echoes() && session.editor.mode() != Mode::None
}

fn erase_from(session: &mut Session, start: usize) {
    if echoes(session) && session.source.echo() {
        let erased = session.source.gathered()[start..].iter().map(|&byte| if byte == b'\t' { b' ' } else { byte });
        let width = session.editor.encoding().width(&erased.collect::<Vec<u8>>());
        session.console.echo(&b"\x08 \x08".repeat(width));
    }
    session.source.erase_from(start);
}
