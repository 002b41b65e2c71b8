//! The terminal: what it shows, and the output on its way there. Its settings are its `Tenure`'s.
//! What is marked as safe in a signal handler does not allocate.

use super::capabilities::Capabilities;
use super::link::Link;
use super::output_queue::OutputQueue;
use super::revision::Revision;
use super::size::Sizing;
use super::tenure::Tenure;
use crate::config::{Setting, Settings};
use crate::display::{Attributes, Controls, Scene, Screen, Size};
use crate::driver::socket::{Connection, News};
use crate::error::{Error, Result};
use crate::keys::DescribedKeys;
use crate::limits::OUTPUT_BACKLOG;
use crate::sys::poll::{self, POLLOUT};
use crate::sys::signals;
use crate::sys::socket::Socket;
use crate::sys::stdio::Stream;
use crate::sys::terminal::{Discipline, PASTE_OFF, PASTE_ON, Terminal, USUAL_CURSOR};
use crate::sys::trap::Alert;
use std::io::{self, Write};
use std::time::Duration;

/// How long to wait for a slow terminal between looks at the signals.
const PAUSE: Duration = Duration::from_millis(50);
const BLOCK_CURSOR: &[u8] = b"\x1b[2 q";
const BAR_CURSOR: &[u8] = b"\x1b[6 q";

/// How long sending waits for a terminal that takes nothing. In server mode it never waits.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Blocking {
    /// Before a callback, which must run even while output is stopped.
    Never,
    /// On the way out after a signal or an error, which stopped output must not hold up.
    Briefly,
    /// Before the program writes: for as long as it takes, unless a signal comes.
    Indefinitely,
}

pub fn cannot_restore(cause: io::Error) -> Error {
    Error::system("Cannot restore the terminal", &cause)
}

/// What belongs to one terminal, and is forgotten when it changes.
#[derive(Default)]
struct Device {
    brackets_paste: bool,
    /// We have asked the terminal to bracket pastes.
    pasting: bool,
    /// We have made the cursor a block, or else a bar.
    is_block: Option<bool>,
    sizing: Sizing,
}

/// Says that someone else's prompt may stand after text of unknown width. The cursor cannot find its way back there from
/// another row, so the end of input leaves it after the prompt.
#[derive(Clone, Copy)]
pub struct Afloat {
    /// A line that is entered is rubbed out, and leaves the cursor after the prompt too.
    pub rubs_out_line: bool,
}

pub struct Console {
    pub tenure: Tenure,
    device: Device,
    screen: Screen,
    queue: OutputQueue,
    /// What the screen shows of the line. `None` if that is nothing, or is not known.
    drawn: Option<Revision>,
    /// We echo the line, so we can draw it again. Otherwise the line discipline does, if anyone.
    is_edited: bool,
    /// The prompt starts under output that ends without a newline.
    keeps_output: bool,
    /// Someone else has put the next drawing's prompt on the screen.
    has_foreign_prompt: bool,
    afloat: Option<Afloat>,
    /// A hidden line has left the cursor after its prompt. The program may have written a newline since, or not.
    may_be_mid_row: bool,
    /// The front end says when to take the terminal and when to draw. See `driver::stepwise`.
    is_stepwise: bool,
    alert: Alert,
}

impl Write for Console {
    /// Queues text of the program's, unless too much is waiting already.
    fn write(&mut self, text: &[u8]) -> io::Result<usize> {
        if let &Link::Stream { mut output, socket } = self.link() {
            // A server must not wait for a socket, so what it writes to one is queued.
            let is_queued = socket.is_some() && (self.is_server() || !self.queue.is_empty());
            if !is_queued {
                return output.write(text);
            }
        }
        if self.queue.is_backlogged() {
            self.send(Blocking::Indefinitely);
        }
        self.queue.check_room()?;
        let newline = if self.is_terminal() { self.screen.controls.newline() } else { b"\n" };
        self.queue.push_text(text, newline).map(|()| text.len())
    }

    /// Flushes the program's `FILE`, whose text came before anything of ours.
    fn flush(&mut self) -> io::Result<()> {
        self.link().stream().map_or(Ok(()), |mut output| output.flush())
    }
}

impl Console {
    pub fn new(output: Stream, alert: Alert) -> Self {
        Self {
            tenure: Tenure::new(Link::Stream { output, socket: None }),
            device: Device::default(),
            screen: Screen::default(),
            queue: OutputQueue::default(),
            drawn: None,
            is_edited: false,
            keeps_output: false,
            has_foreign_prompt: false,
            afloat: None,
            may_be_mid_row: false,
            is_stepwise: false,
            alert,
        }
    }

    /// Leaves the present terminal as it was found, and takes `link` in its place.
    fn change_link(&mut self, link: Link) {
        let _ = self.normal_io();
        self.queue.discard();
        self.screen.discard();
        self.tenure.change_link(link);
        self.device = Device::default();
        self.may_be_mid_row = false;
    }

    /// Moves to another terminal, or to none. Gives the keys of its description.
    pub fn attach(&mut self, input: Stream, output: Stream, name: &[u8]) -> Result<DescribedKeys> {
        // The new terminal may be the old one, whose own settings must be back before they are read.
        self.change_link(Link::Stream { output, socket: None });
        let link = Link::of_streams(input, output, self.is_stepwise);
        self.tenure.change_link(link.map_err(|cause| Error::system("Cannot read the terminal's settings", &cause))?);
        let mut described = DescribedKeys::default();
        if self.is_terminal() {
            let capabilities = Capabilities::of(name);
            self.device.sizing = Sizing::new(capabilities.size);
            described = self.describe(capabilities);
            self.release().map_err(|cause| Error::system("Cannot set up the terminal", &cause))?;
        }
        self.refresh_size();
        Ok(described)
    }

    /// Moves to the terminal at the other end of a socket. Gives the keys of its description.
    pub fn attach_socket(&mut self, socket: Socket, speaks_telnet: bool, name: &[u8]) -> DescribedKeys {
        let mut requests = Vec::new();
        let connection = Box::new(Connection::new(socket, speaks_telnet, &mut requests));
        self.change_link(Link::Socket { connection, is_held: false });
        let capabilities = Capabilities::of_remote(name);
        self.device.sizing = Sizing::remote(capabilities.size);
        self.queue.push_replies(&requests, self.tenure.link());
        self.send(Blocking::Never);
        self.refresh_size();
        self.describe(capabilities)
    }

    /// Draws from now on for a terminal that can do this. Gives its keys.
    fn describe(&mut self, Capabilities { controls, keys, brackets_paste, .. }: Capabilities) -> DescribedKeys {
        let discipline_adds_return = self.link().terminal().is_some_and(Terminal::adds_carriage_return);
        self.screen.controls = Controls { discipline_adds_return, ..controls };
        self.device.brackets_paste = brackets_paste;
        self.reserve_output();
        keys
    }

    /// Reads a socket once, and acts on what the client says of itself. Gives its terminal's keys, if it names a type.
    pub fn receive(&mut self) -> Option<DescribedKeys> {
        let News { replies, size, terminal_type } = self.link_mut().connection_mut()?.receive();
        self.queue.push_replies(&replies, self.tenure.link());
        if let Some(Size { columns, rows }) = size {
            let known = self.screen.size();
            let or = |told: usize, otherwise: usize| if told > 0 { told } else { otherwise };
            self.device.sizing.tell(Size { columns: or(columns, known.columns), rows: or(rows, known.rows) });
            self.resize(self.device.sizing.complete(self.kernel_size()));
        }
        let capabilities = Capabilities::of_remote(&terminal_type?);
        if !capabilities.is_known {
            return None;
        }
        if capabilities.controls.wraps_late != self.screen.controls.wraps_late {
            // The rows would break at other places.
            self.erase_line();
        }
        Some(self.describe(capabilities))
    }

    pub fn link(&self) -> &Link {
        self.tenure.link()
    }

    pub fn link_mut(&mut self) -> &mut Link {
        self.tenure.link_mut()
    }

    /// The terminal, if it is one of the kernel's.
    pub fn terminal(&self) -> Option<&Terminal> {
        self.link().terminal()
    }

    /// Whether there is a terminal, be it the kernel's or at the other end of a socket.
    pub fn is_terminal(&self) -> bool {
        self.link().is_terminal()
    }

    pub fn is_socket(&self) -> bool {
        self.link().connection().is_some()
    }

    /// Whether a telnet client has said that it echoes and edits by itself.
    pub fn client_echoes(&self) -> bool {
        self.link().connection().and_then(Connection::telnet).is_some_and(|telnet| telnet.client_echoes())
    }

    pub fn is_dumb(&self) -> bool {
        self.is_terminal() && self.screen.controls.is_dumb
    }

    /// Whether even the colours of a prompt would show as garbage.
    pub fn is_text_only(&self) -> bool {
        self.is_dumb() && !self.screen.controls.colours
    }

    /// Whether text that is not part of the line can be made to look so.
    pub fn can_hint(&self) -> bool {
        self.screen.controls.has(Attributes::HINT)
    }

    pub fn is_server(&self) -> bool {
        self.tenure.is_server()
    }

    pub fn is_stepwise(&self) -> bool {
        self.is_stepwise
    }

    pub(in crate::driver) fn make_stepwise(&mut self) {
        self.is_stepwise = true;
    }

    pub fn screen(&self) -> &Screen {
        &self.screen
    }

    pub fn queue(&self) -> &OutputQueue {
        &self.queue
    }

    // Settings

    fn acquire(&mut self, discipline: Discipline) -> io::Result<()> {
        self.tenure.acquire(discipline)?;
        self.screen.controls.discipline_adds_return = self.terminal().is_some_and(Terminal::adds_carriage_return);
        Ok(())
    }

    /// Gets the terminal ready for reading. False if we are in the background, and cannot.
    pub fn take(&mut self, discipline: Discipline) -> Result<bool> {
        if !self.tenure.has(discipline) {
            if self.tenure.in_background() {
                return Ok(false);
            }
            self.acquire(discipline).map_err(|cause| Error::system("Cannot set up the terminal", &cause))?;
        }
        Ok(true)
    }

    pub fn bracket_pastes(&mut self, wanted: bool) {
        let pasting = wanted && self.device.brackets_paste;
        if self.device.pasting != pasting {
            self.device.pasting = pasting;
            if let Some(terminal) = self.terminal() {
                terminal.note_pasting(pasting);
            }
            self.queue.push(if pasting { PASTE_ON } else { PASTE_OFF });
            if pasting {
                self.reserve_output();
            }
        }
    }

    pub fn is_bracketing_pastes(&self) -> bool {
        self.device.pasting && self.tenure.is_held()
    }

    /// Makes the cursor a block or a bar, or with `None` as the user has it. The terminals that
    /// bracket pastes are those that do this, or ignore it cleanly.
    pub fn shape_cursor(&mut self, is_block: Option<bool>) {
        let is_block = if self.device.brackets_paste { is_block } else { None };
        if self.device.is_block != is_block {
            self.device.is_block = is_block;
            if let Some(terminal) = self.terminal() {
                terminal.note_shaping(is_block.is_some());
            }
            self.queue.push(match is_block {
                Some(true) => BLOCK_CURSOR,
                Some(false) => BAR_CURSOR,
                None => USUAL_CURSOR,
            });
            if is_block.is_some() {
                self.reserve_output();
            }
        }
    }

    /// Takes back what we have asked of the terminal itself. Given room, safe in a signal handler.
    pub fn undo_modes(&mut self) {
        self.bracket_pastes(false);
        self.shape_cursor(None);
    }

    /// Lets the program have the terminal, leaving the cursor where it is. Safe in a signal handler.
    pub fn release(&mut self) -> io::Result<()> {
        if (self.device.pasting || self.device.is_block.is_some())
            && self.queue.has_room(PASTE_OFF.len() + USUAL_CURSOR.len())
        {
            self.undo_modes();
            self.send(Blocking::Briefly);
        }
        self.tenure.release()
    }

    /// Moves under the line, and gives the terminal its settings back. Safe in a signal handler.
    pub fn normal_io(&mut self) -> io::Result<()> {
        if !self.tenure.is_held() && !self.screen.is_showing() {
            return Ok(());
        }
        self.leave_line();
        self.send(Blocking::Indefinitely);
        self.release()
    }

    /// Takes the terminal again. Safe in a signal handler. In the background it does nothing; the next read tries again.
    pub fn raw_io(&mut self, discipline: Discipline, shows_line: bool) -> io::Result<()> {
        if !self.is_terminal() || self.tenure.in_background() {
            self.tenure.distrust_settings();
            return Ok(());
        }
        self.acquire(discipline)?;
        self.notice_resize();
        if shows_line && !self.screen.is_showing() {
            self.screen.replay(self.queue.buffer());
            if self.is_edited || !self.screen.is_showing() {
                self.drawn = None;
            }
            self.send(Blocking::Briefly);
        }
        Ok(())
    }

    // Size

    fn resize(&mut self, size: Size) {
        if size != self.screen.size() {
            self.screen.resize(size);
            self.distrust_drawing();
        }
    }

    fn kernel_size(&self) -> Size {
        let (columns, rows) = self.terminal().map_or((0, 0), Terminal::size);
        Size { columns, rows }
    }

    /// Takes the kernel's size, if it knows one. Safe in a signal handler.
    pub fn notice_resize(&mut self) {
        let size = self.kernel_size();
        if size.columns > 0 && size.rows > 0 {
            self.resize(size);
        }
    }

    pub fn refresh_size(&mut self) {
        let kernel = self.kernel_size();
        // Keeping output takes exactly a row of blanks, so a guess at the width would leave an empty row or rub the output out.
        self.screen.keep_output(self.keeps_output && self.device.sizing.knows_width(kernel));
        self.resize(self.device.sizing.complete(kernel));
    }

    /// The size in use. Each default that is given becomes the fallback.
    pub fn measure(&mut self, columns: Option<usize>, rows: Option<usize>) -> Size {
        self.device.sizing.fall_back_on(columns, rows);
        self.refresh_size();
        self.screen.size()
    }

    pub fn set_size(&mut self, columns: u16, rows: u16) -> Result<()> {
        if let Some(terminal) = self.link().terminal() {
            terminal
                .set_size(columns, rows)
                .map_err(|cause| Error::system("Cannot set the terminal's size", &cause))?;
        }
        if self.is_terminal() {
            self.device.sizing.tell(Size { columns: columns.into(), rows: rows.into() });
        }
        self.refresh_size();
        Ok(())
    }

    // Output

    /// One write, to a terminal that is ready. Says whether anything went.
    pub fn send_once(&mut self) -> io::Result<bool> {
        let is_server = self.is_server();
        let sent = self.queue.send(self.tenure.link_mut(), is_server);
        if sent.is_err() {
            self.screen.forget();
        }
        sent
    }

    /// Writes what the terminal will take. What is left stays queued. Safe in a signal handler.
    pub fn send(&mut self, blocking: Blocking) {
        let Some(fd) = self.link().output() else { return };
        let blocking = if self.is_server() { Blocking::Never } else { blocking };
        if blocking == Blocking::Never && self.is_socket() {
            // A socket takes all that it has room for in one write, and need not be asked first.
            if !self.queue.is_empty() {
                let _ = self.send_once();
            }
            return;
        }
        let pause = if blocking == Blocking::Never { Duration::ZERO } else { PAUSE };
        let pauses: u64 = match blocking {
            Blocking::Never => 0,
            Blocking::Briefly => 4,
            Blocking::Indefinitely => u64::MAX,
        };
        let mut in_vain = 0;
        while !self.queue.is_empty() && in_vain <= pauses {
            let is_ready = poll::is_ready(fd, POLLOUT, pause);
            if is_ready && self.send_once().unwrap_or(true) {
                in_vain = 0;
            } else if self.alert.is_raised() || signals::interruption_pending() {
                return;
            } else {
                in_vain += 1;
                poll::nap(if is_ready { pause } else { Duration::ZERO });
            }
        }
    }

    /// Queues rows of the program's in place of the line, unless a server's terminal has too much waiting.
    pub fn put_above(&mut self, rows: &[u8]) -> io::Result<()> {
        if self.is_server() {
            self.send(Blocking::Never);
            self.queue.check_room()?;
        }
        if self.link().connection().is_some_and(Connection::has_left) {
            return Err(io::Error::from_raw_os_error(libc::EPIPE));
        }
        self.erase_line();
        if !rows.is_empty() {
            self.start_row();
        }
        self.queue.push_text(rows, self.screen.controls.newline())
    }

    /// Queues rows of our own. `write` is given what ends a row.
    pub fn put_rows(&mut self, write: impl FnOnce(&[u8], &mut Vec<u8>)) {
        self.start_row();
        write(self.screen.controls.newline(), self.queue.buffer());
    }

    /// Queues a row of text that stays in view above the line, even if that is a tall entry.
    pub fn put_message(&mut self, text: &[u8], width: usize) {
        self.put_rows(|newline, out| out.extend_from_slice(&[text, newline].concat()));
        self.screen.keep_message_in_view(width);
    }

    pub fn note_mid_row(&mut self) {
        self.may_be_mid_row = true;
    }

    /// Goes to the start of a row after a hidden line, without leaving an empty one if that can be helped.
    fn start_row(&mut self) {
        if !std::mem::take(&mut self.may_be_mid_row) {
            return;
        }
        if self.screen.controls.wraps_late && !self.is_dumb() && self.device.sizing.knows_width(self.kernel_size()) {
            self.screen.controls.start_row(self.screen.columns(), self.queue.buffer());
        } else {
            self.queue.push(self.screen.controls.newline());
        }
    }

    /// Queues the echo of a key, for a line that we do not draw.
    pub fn echo(&mut self, bytes: &[u8]) {
        self.queue.push(bytes);
    }

    pub fn ring_bell(&mut self) {
        self.queue.push(&self.screen.controls.bell);
    }

    /// Signal handlers cannot allocate, so the room for their output is set aside beforehand.
    fn reserve_output(&mut self) {
        let room = self.handlers_room();
        // Without the room, the handlers leave their output out.
        let _ = self.queue.buffer().try_reserve(room);
    }

    fn handlers_room(&self) -> usize {
        2 * self.screen.reserve_needed() + 4 * PASTE_OFF.len()
    }

    /// Gives back the memory of a drawing that scrolled many rows, once it has been sent.
    pub fn shrink_output(&mut self) {
        if self.queue.is_empty() && self.queue.has_room(4 * OUTPUT_BACKLOG) {
            let room = self.handlers_room();
            if self.queue.has_room(4 * room) {
                self.queue.buffer().shrink_to(room);
            }
        }
    }

    /// After a panic.
    pub fn discard_output(&mut self) {
        self.queue.discard();
        self.screen.discard();
    }

    // The line on the screen

    /// With no settings, it takes the place of a line that was there.
    pub fn start_line(&mut self, is_edited: bool, settings: Option<&Settings>) {
        self.forget_line();
        self.keeps_output =
            settings.is_some_and(|settings| settings.is_on(Setting::KeepOutput)) && is_edited && !self.is_dumb();
        self.screen.follow_output(
            settings.is_some_and(|settings| *settings.get(Setting::KeepOutput)) && is_edited && !self.keeps_output,
        );
        self.is_edited = is_edited;
        self.tenure.distrust_settings();
    }

    pub fn forget_line(&mut self) {
        self.screen.discard();
        self.drawn = None;
    }

    pub fn is_edited(&self) -> bool {
        self.is_edited
    }

    pub fn drawn(&self) -> Option<Revision> {
        self.drawn
    }

    /// With `None`, the drawing is only for the time being, and another is due.
    pub fn note_drawn(&mut self, revision: Option<Revision>) {
        self.drawn = revision;
    }

    /// Notes that the screen no longer shows the line as it should, if we are the ones who draw it.
    fn distrust_drawing(&mut self) {
        if self.is_edited {
            self.drawn = None;
        }
    }

    /// Draws everything again in place, because something may have been written over it.
    pub fn refresh(&mut self) {
        if self.is_edited {
            self.screen.damage();
            self.drawn = None;
        }
    }

    pub fn draw(&mut self, scene: &Scene, changed_from: usize) {
        self.may_be_mid_row = false;
        self.screen.draw(scene, changed_from, self.queue.buffer());
        self.reserve_output();
    }

    pub fn disown_prompt(&mut self) {
        self.screen.discard();
        self.has_foreign_prompt = self.is_terminal();
        self.distrust_drawing();
    }

    /// Learns what the screen shows by drawing the prompt, and sends none of that.
    pub fn adopt_prompt(&mut self, prompt: &Scene) {
        if std::mem::take(&mut self.has_foreign_prompt) && !self.screen.is_showing() {
            self.screen.draw(prompt, 0, &mut Vec::new());
            if self.afloat.is_some() {
                self.screen.float();
            }
        }
    }

    /// Has the next drawing leave alone what the program has written on the cursor's row.
    pub fn start_afloat(&mut self) {
        self.screen.start_afloat();
    }

    pub fn afloat(&self) -> Option<Afloat> {
        self.afloat
    }

    pub fn set_afloat(&mut self, afloat: Option<Afloat>) {
        self.afloat = afloat;
    }

    /// Moves to a fresh row; the line is drawn again later. Safe in a signal handler.
    pub fn leave_line(&mut self) {
        if self.screen.is_showing() && self.queue.has_room(self.screen.leave_needed()) {
            self.screen.leave(self.queue.buffer());
        }
        self.screen.forget();
        self.drawn = None;
    }

    /// Rubs the line out if it is ours to draw, and otherwise moves under it. The line is drawn again later.
    pub fn erase_line(&mut self) {
        if self.is_edited {
            self.screen.erase(self.queue.buffer());
        }
        self.leave_line();
    }

    pub fn clear_screen(&mut self) {
        if self.is_terminal() && !self.is_dumb() {
            self.queue.push(&self.screen.controls.clear_screen);
            self.has_foreign_prompt = false;
            self.may_be_mid_row = false;
            self.screen.forget();
            self.drawn = None;
        }
    }

    pub fn erase_terminal(&mut self) {
        let _ = self.flush();
        if !self.queue.is_backlogged() {
            self.clear_screen();
        }
        self.send(Blocking::Indefinitely);
    }

    /// Shows the key that sends `signal`, as the line discipline would. Safe in a signal handler.
    pub fn echo_signal_key(&mut self, signal: libc::c_int) {
        self.mark_signal_key(signal);
        self.send(Blocking::Briefly);
    }

    /// Queues the name of the key that sends `signal` after the line. Safe in a signal handler.
    pub fn mark_signal_key(&mut self, signal: libc::c_int) {
        let key = self.link().special_keys().and_then(|keys| keys.sending(signal));
        let Some(key) = key.filter(|key| key.is_ascii() && self.queue.has_room(self.screen.leave_needed())) else {
            return;
        };
        let mark: &[u8] = if key.is_ascii_control() { &[b'^', key ^ 0x40] } else { &[key] };
        self.screen.append_mark(mark, self.queue.buffer());
        if self.screen.is_showing() {
            self.drawn = None;
        }
    }
}

impl Drop for Console {
    fn drop(&mut self) {
        if !self.terminal().is_some_and(Terminal::is_inherited) {
            let _ = self.normal_io();
        }
    }
}
