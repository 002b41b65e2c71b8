//! Entries of rows and the user's long history, under the preset `modern`.

use super::*;
use crate::history_writing::set_disk_full;
use tempfile::TempDir;

const ADDING: &str = "z:; add_history,@line";
const STATUS_QUERY: &str = "\x1b[5n";
const STATUS_REPLY: &str = "\x1b[0n";
/// Reads as Python does: the handler is removed after each line, and installed again once the call has returned.
const REINSTALLING: &str = "turns,> ";

/// The state that outlasts a run.
struct User(TempDir);

impl User {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    fn launch(&self, script: &str) -> Launch {
        caller(script).env("TECLA_PRESET", "modern").env("XDG_STATE_HOME", self.0.path())
    }

    fn start(&self, script: &str) -> Pty {
        self.launch(script).start()
    }

    fn journal(&self) -> String {
        std::fs::read_to_string(self.0.path().join("tecla/readline_caller.history")).unwrap_or_default()
    }

    /// Checks that a new run recalls this entry first, whose rows have a bar between them.
    #[track_caller]
    fn recalls(&self, rows: &str) {
        self.start("loop,> ").press("^P\rend\r").says(rows).says("end");
    }
}

/// Answers each request for the terminal's status, as a terminal does, until there are `count` reports.
fn answer_until(pty: &mut Pty, count: usize) -> &mut Pty {
    let mut answered = 0;
    pty.wait_until("the rows", |pty| {
        if pty.times_written(STATUS_QUERY) > answered {
            answered += 1;
            pty.send(STATUS_REPLY);
        }
        pty.reports.len() >= count
    });
    pty
}

fn finish(pty: &mut Pty) {
    assert!(pty.press("^D").says("NULL").exit_status().success());
}

#[test]
fn an_entry_reaches_the_program_by_rows_and_comes_back_whole_in_the_next_run() {
    for reader in ["loop,> ", "events,> ", REINSTALLING] {
        let user = User::new();
        let mut pty = user.start(&format!("{reader}; {ADDING}"));
        pty.send(pasted("select 1\nfrom t\nlimit 2;")).press("\r");
        answer_until(&mut pty, 3).says("select 1|from t|limit 2;");
        pty.shows(&["> select 1", "> from t", "> limit 2;", ">"], (3, 2));
        assert_eq!(pty.wrote(STATUS_QUERY), reader == REINSTALLING);
        finish(&mut pty);
        user.recalls("select 1|from t|limit 2;");
    }
}

#[test]
fn a_key_wakes_the_program_if_the_terminal_never_answers() {
    let user = User::new();
    let mut pty = user.start(REINSTALLING);
    pty.send(pasted("one\ntwo")).press("\r").says("one").wait_until("the question", |pty| pty.wrote(STATUS_QUERY));
    pty.press("x\r").says("two");
    answer_until(&mut pty, 1).says("x");
}

#[test]
fn a_statement_that_the_program_joins_is_kept_once() {
    let user = User::new();
    let mut pty = user.start("read,> ; read,> ; add_history,one\ntwo; read,> ");
    finish(pty.press("one\rtwo\r").says("one|two"));
    assert_eq!(user.journal().matches("two").count(), 1);
    user.recalls("one|two");
}

#[test]
fn what_the_program_keeps_out_of_its_history_stays_out_of_the_users() {
    let user = User::new();
    let adding = format!("loop,> ; {ADDING}");
    finish(user.start(&adding).press("kept\r spaced\r").says("kept| spaced"));
    finish(user.start("loop,> ").press("not added\r").says("not added"));
    finish(
        user.start(&format!("{adding}; remove_history,0; free_history_entry,@it"))
            .press("taken back\r")
            .says("taken back"),
    );
    finish(user.start("add_history,loaded; loop,> ; z:; add_history,other").press("replaced\r").says("replaced"));
    finish(user.launch(&adding).stty("-echo").start().press("hidden\r").says("hidden"));
    let journal = user.journal();
    for word in ["spaced", "added", "taken", "loaded", "other", "replaced", "hidden"] {
        assert!(!journal.contains(word), "{journal}");
    }
    user.recalls("kept");
}

#[test]
fn the_default_preset_keeps_no_history_of_its_own() {
    let user = User::new();
    finish(user.launch(&format!("loop,> ; {ADDING}")).without_env("TECLA_PRESET").start().press("a\r").says("a"));
    assert_eq!(user.0.path().read_dir().unwrap().count(), 0);
}

#[test]
fn a_forgotten_entry_leaves_the_programs_list_and_the_journal() {
    let user = User::new();
    let mut pty = user.start(&format!("loop,> ; write_history,own; {ADDING}"));
    pty.press("kept\r").send(pasted("secret\nword")).press("\r").says("kept|secret|word");
    finish(pty.press("^P^X^K^E^U"));
    assert_eq!(std::fs::read_to_string(pty.path("own")).unwrap(), "kept\n");
    assert!(!user.journal().contains("secret"));
    user.recalls("kept");
}

#[test]
fn two_copies_lose_none_of_each_others_lines() {
    let user = User::new();
    let [mut first, mut second] = [(); 2].map(|()| user.start(&format!("loop,> ; {ADDING}; say,added")));
    first.press("one\r").says("one|added");
    second.press("two\r").says("two|added");
    finish(first.press("three\r").says("three|added"));
    finish(&mut second);
    user.start("loop,> ").press("^P\r^P^P\r^P^P^P\r").says("three|two|one");
}

#[test]
fn a_line_that_meets_a_full_disk_is_saved_once_there_is_room() {
    let user = User::new();
    let mut pty = user.start(&format!("loop,> ; {ADDING}; say,added"));
    pty.press("one\r").says("one|added");
    set_disk_full(&pty, true);
    pty.press("two\r").says("two|added").press("^P").shows_text("Cannot keep the history").press("^U");
    set_disk_full(&pty, false);
    finish(pty.press("three\r").says("three|added"));
    user.start("loop,> ").press("^P^P\r").says("two");
}

#[test]
fn an_interrupt_drops_the_rows_that_wait() {
    let user = User::new();
    // The program is busy with the first row when the user presses ^C.
    let busy = "z:; if,@rl_end,4; say,busy; pause; c:; say,handler";
    for reader in ["loop,> ", "events,> ", REINSTALLING] {
        let mut pty = user.start(&format!("catch,2; {reader}; {busy}"));
        pty.send(pasted("slow\nrm one\nrm two")).press("\r").says("slow|busy").wait_for_sleep();
        pty.send("\x03").says("handler").press("ok\r");
        answer_until(&mut pty, 1).says("ok");
    }
}

#[test]
fn an_interrupt_drops_the_rest_of_a_paste() {
    let user = User::new();
    let own =
        "rl_catch_signals=0; events,> ; c:; rl_free_line_state; rl_callback_sigcleanup; rl_replace_line,,0; say,jumped";
    for script in ["loop,> ; c:; jump", own] {
        let mut pty = user.start(&format!("catch,2; {script}"));
        pty.press("x").shows_last("> x").send("\x7f\x1b[200~rm one\rrm").shows_last(">");
        pty.wait_until("the start of the paste to be read", |pty| pty.unread() == 0);
        pty.wait_for_sleep().send("\x03").says("jumped").wait_for_editing();
        pty.send(format!("{}\x1b[201~ok\r", "rm two\r".repeat(1000))).says("ok");
    }
}

#[test]
fn an_entry_taller_than_the_screen_is_edited_and_arrives_in_order() {
    let user = User::new();
    let rows = Vec::from_iter((0..60).map(|row| format!("row {row}")));
    for reader in ["loop,> ", "events,> ", REINSTALLING] {
        let mut pty = user.launch(reader).size(40, 8).start();
        pty.send(pasted(&rows.join("\n"))).shows_text("row 59").press(&"^P".repeat(59)).shows_text("> row 0");
        answer_until(pty.press("^A!\r"), rows.len()).says(&format!("!{}", rows.join("|"))).shows_last(">");
    }
}

#[test]
fn a_private_entry_stays_out_of_the_programs_own_file() {
    let script = format!("loop,> ; write_history,saved; {ADDING}");
    let mut pty = User::new().launch(&script).teclarc("set history-ignore *password*").start();
    pty.press("end\r secret\rmy passwordM-\rend\rkept\r").says("end| secret|my password|end|kept");
    pty.press("^D").says("NULL").exit_status();
    assert_eq!(std::fs::read_to_string(pty.path("saved")).unwrap(), "end\nkept\n");
}

#[test]
fn lines_from_a_run_without_the_long_history_are_recalled_first() {
    let user = User::new();
    user.start(&format!("loop,> ; {ADDING}")).press("older\r^D").says("older|NULL").exit_status();
    let mut pty = user.launch("read_history,own; loop,> ").file("own", "oldest\nolder\nnewest\n").start();
    pty.press("^P\r").says("newest").press("^P^P\r").says("older");
}

#[test]
fn in_vi_mode_escape_and_a_later_enter_are_not_alt_enter() {
    for reader in READERS {
        let mut pty = User::new().launch(reader).file(".inputrc", "set editing-mode vi").start();
        pty.press("ab").shows(&["> ab"], (0, 4)).send("\x1b").shows(&["> ab"], (0, 3));
        // The pause is the input here: no terminal leaves one inside a key.
        let pressed = std::time::Instant::now();
        pty.wait_until("a pause", |_| pressed.elapsed() > std::time::Duration::from_millis(60));
        pty.press("\r").says("ab");
    }
}
