//! Signals during a read, and job control.

use super::*;
use crate::job_control::{run, shell, wait_until_stopped};
use rustix::process::Signal;
use std::os::unix::process::ExitStatusExt;

/// Starts the program, types `ab`, and waits until it has dealt with that.
fn amid_line(script: &str) -> Pty {
    let mut pty = caller(script).start();
    pty.press("ab").shows_last("> ab").wait_for_sleep();
    pty
}

#[test]
fn the_variables_say_which_signals_are_caught_on_both() {
    let ask = format!(
        "{ON_KEY}; whose,2; whose,3; whose,15; whose,1; whose,14; whose,20; whose,21; whose,22; whose,28; whose,10"
    );
    let check =
        |setting: &str, wanted: String| _ = caller(&format!("{setting}; {ask}")).start().press("^T").says(&wanted);
    check("rl_catch_signals=1", "library|".repeat(9) + "default");
    check("rl_catch_signals=0", "default|".repeat(8) + "library|default");
    check("rl_catch_sigwinch=0", "library|".repeat(8) + "default|default");
    check("ignore,2; ignore,3", "ignored|".repeat(2) + &"library|".repeat(7) + "default");
    caller("catch,2; rl_set_signals; whose,2; rl_clear_signals; whose,2").spawn().says("library|program");
}

#[test]
fn a_signal_that_ends_the_program_leaves_the_terminal_as_it_was_on_both() {
    for signal in [Signal::INT, Signal::QUIT, Signal::TERM, Signal::HUP, Signal::ALARM] {
        let mut pty = amid_line("read,> ");
        assert_eq!(pty.signal(signal).exit_status().signal(), Some(signal.as_raw()));
        assert!(pty.is_restored());
    }
}

#[test]
fn editing_goes_on_after_a_handler_that_returns_on_both() {
    for (signal, mode) in [(Signal::INT, "cooked"), (Signal::ALARM, "cooked"), (Signal::USR1, "raw")] {
        let number = signal.as_raw();
        let mut pty = amid_line(&format!("catch,{number}; rl_signal_event_hook=@a; read,> ; c:; mode; a:; say,hook"));
        pty.signal(signal).says(&format!("{mode}|hook")).press("c\r").says("abc");
    }
}

#[test]
fn a_read_ends_after_a_handler_returns_from_a_request_to_terminate_on_both() {
    for signal in [Signal::TERM, Signal::HUP] {
        let mut pty = amid_line(&format!("catch,{}; read,> ; mode; read,> ; c:; say,handler", signal.as_raw()));
        pty.signal(signal).says("handler|NULL|cooked").press("c\r").says("c");
    }
}

#[test]
fn a_handler_can_start_a_fresh_line_on_both() {
    let fresh = "print,\n; rl_on_new_line; rl_replace_line,,0; rl_redisplay";
    for (reader, first_row) in READERS.into_iter().zip(["> ab^C", "> ab"]) {
        let mut pty = amid_line(&format!("catch,2; {reader}; c:; {fresh}"));
        pty.press("^C").shows(&[first_row, ">"], (1, 2)).press("c\r").says("c");
    }
}

#[test]
fn a_handler_can_jump_out_on_both() {
    for setting in ["rl_catch_signals=1", "rl_catch_signals=0"] {
        let mut pty = amid_line(&format!("{setting}; catch,2; loop,> ; whose,2; c:; print,\n; jump"));
        pty.press("^C").says("jumped").shows_last(">").press("c\r").says("c");
        pty.press("^D").says("NULL|program").exit_status();
        assert!(pty.is_restored());
    }
}

#[test]
fn a_program_can_clean_up_by_itself_on_both() {
    let leave =
        "rl_echo_signal_char,2; rl_free_line_state; rl_callback_sigcleanup; rl_cleanup_after_signal; mode; print,\n";
    let resume = "rl_reset_after_signal; mode; rl_replace_line,,0; rl_forced_update_display";
    for reader in READERS {
        let mut pty = amid_line(&format!("rl_catch_signals=0; catch,2; {reader}; c:; {leave}; {resume}"));
        pty.press("^C").says("cooked|raw").shows(&["> ab^C", ">"], (1, 2)).press("c\r").says("c");
    }
}

#[test]
fn cleaning_up_ends_a_search_on_both() {
    let mut pty = caller("add_history,one; catch,2; events,> ; c:; rl_callback_sigcleanup; say,handler").start();
    pty.press("^Ro").shows_text("one").wait_for_sleep().press("^C").says("handler").press("x\r").says("xone");
}

#[test]
fn a_signal_during_a_key_function_waits_until_it_is_asked_for_on_both() {
    let steps = "raise,2; ?rl_pending_signal; rl_check_signals; ?rl_pending_signal; mode";
    caller(&format!("catch,2; {ON_KEY}; {steps}; c:; mode")).start().press("^T").says("2|cooked|0|raw");
}

#[test]
fn persistent_handlers_keep_a_signal_until_the_next_key_on_both() {
    let mut pty = amid_line("catch,2; rl_persistent_signal_handlers=1; events,> ; c:; mode");
    pty.signal(Signal::INT).press("c\r").says("cooked|abc");
}

#[test]
fn a_resize_is_followed_and_passed_on_on_both() {
    let size = "rl_get_screen_size,@&out,@&out2; ?out; ?out2; ?getenv,COLUMNS";
    let own = "rl_catch_sigwinch=0; events,> ; c:; rl_resize_terminal";
    let unchanged = "setenv,COLUMNS,wide,1; rl_change_environment=0; read,> ; c:";
    for (script, variable) in [("read,> ; c:", "10"), (own, "10"), (unchanged, "wide")] {
        let mut pty = amid_line(&format!("catch,28; rl_bind_key,20,@a; {script}; say,handler; a:; {size}"));
        pty.resize(10, 5).says("handler").wait_for_sleep().press("^T").says(&format!("5|10|{variable}"));
        pty.press("cdefghij^A").shows(&["> abcdefgh", "ij"], (0, 2));
    }
}

#[test]
fn a_terminal_that_hangs_up_enters_nothing() {
    for reader in READERS {
        let mut pty = amid_line(&format!("ignore,1; {reader}"));
        pty.hang_up();
        assert!(pty.says("NULL").exit_status().success());
    }
}

const JOB: &str = "LD_LIBRARY_PATH=$BUILD/tecla $BUILD/readline_caller";

#[test]
fn the_line_returns_after_fg() {
    for steps in ["'loop,> '", "rl_getc_function=@a 'loop,> ' a: rl_getc,@stdin"] {
        let mut pty = shell();
        pty.send(format!("{JOB} {steps}\n")).press("half^B").shows_last("> half");
        // ^Z discards the keys that have not been read yet.
        pty.wait_until("the cursor to move", |pty| pty.view().cursor.1 == 5);
        assert!(pty.press("^Z").shows_text("Stopped").shows_last("sh>").is_restored());
        pty.send("fg\n").shows_last("> half").press("X\r").shows_last(">").press("^D").shows_last("sh>");
        assert!(pty.view().rows.contains(&"halXf".into()) && pty.is_restored());
    }
}

#[test]
fn a_job_started_in_the_background_waits_without_touching_the_terminal() {
    for reader in READERS {
        let mut pty = shell();
        run(&mut pty, &format!("{JOB} '{reader}' & echo $! >pid"));
        wait_until_stopped(&mut pty);
        assert!(pty.is_restored());
        pty.send("fg\n").shows_last(">").press("k^Bo").shows_last("> ok");
    }
}
