//! What the relay does at a signal, and when the command stops or ends.

use super::{Relay, Stage};
use crate::advice::Advice;
use crate::editor::Editor;
use crate::sys;
use nix::sys::signal::Signal;
use nix::sys::wait::WaitStatus;

impl Relay<'_> {
    pub(super) fn pass_on_signals(&mut self) {
        for signal in sys::FORWARDED {
            if !sys::take_signal(signal) {
                continue;
            }
            let sent =
                if signal == Signal::SIGINT && self.options.terminates_on_interrupt { Signal::SIGTERM } else { signal };
            if matches!(signal, Signal::SIGINT | Signal::SIGQUIT | Signal::SIGTSTP) {
                self.drop_sent_input();
                // The line that is being typed outlasts a stop.
                if self.is_holding() || (self.shows_line() && signal != Signal::SIGTSTP) {
                    self.drop_editors_input(signal);
                }
            }
            self.child.signal(sent);
        }
        if sys::take_signal(Signal::SIGWINCH) {
            self.child.copy_size(self.terminal);
            self.view.notice_resize();
            self.editor.notice_resize();
        }
    }

    /// Drops the input that is on its way to the command, or has arrived and not been read.
    pub(super) fn drop_sent_input(&mut self) {
        self.follow_reading(false);
        self.recall.drop_unread(self.editor);
        self.inbox.clear();
        self.child.drop_unread_input();
    }

    /// Drops the line that is being typed and the rows that wait, and shows the key that sent `signal`.
    fn drop_editors_input(&mut self, signal: Signal) {
        if self.is_holding() {
            self.view.take_back();
        }
        self.editor.cancel(signal);
        self.editor.waiting(0, true);
        if self.shows_line() {
            self.echo.allow_newline();
            self.view.note_row_ended(b"");
        }
        self.enter(Stage::Carrying);
    }

    pub(super) fn suspend(&mut self) {
        while self.carry_output() {}
        self.editor.step_aside();
        self.terminal.restore();
        Editor::stop_process();
        self.terminal.reread_settings();
        // The shell has written since, so the prompt is shown again.
        self.view.show_prompt_again();
        match self.stage {
            Stage::Editing { .. } => {
                self.terminal.prepare_for_editor();
                self.editor.hide(self.terminal);
                self.editor.start();
                self.note_hidden();
            }
            Stage::Carrying | Stage::Holding(_) => self.enter(Stage::Carrying),
        }
        self.child.copy_size(self.terminal);
        self.child.signal(Signal::SIGCONT);
    }

    pub(super) fn finish(mut self, status: WaitStatus) -> WaitStatus {
        while self.carry_output() {}
        self.follow_reading(false);
        self.recall.drop_unread(self.editor);
        self.hide_line();
        self.view.show_output(&self.output);
        if self.advice == Advice::Due {
            let mut last_row = b"\r\n".to_vec();
            self.advice.add_to(&mut last_row);
            self.view.show_output(&last_row);
        }
        if let Stage::Editing { .. } = self.stage {
            // A line that was never entered stays for the user to see.
            if !self.editor.typed().is_empty() {
                self.serve_editor(false);
            }
            self.editor.stop();
        }
        status
    }
}
