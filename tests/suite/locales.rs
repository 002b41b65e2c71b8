//! No locale, and the multi-byte locales other than UTF-8.

use crate::harness::*;
use std::io::Write;
use std::os::unix::ffi::OsStrExt;
use std::process::{Command, Stdio};

#[test]
fn with_no_locale_utf8_is_text_however_it_is_split() {
    let text = "Ü ✓ Ã Ú ß Ä 日本 🙂";
    for mode in ["emacs", "vi"] {
        let unset = || editor(&["server"]).without_env("LANG").teclarc(format!("edit-mode {mode}"));
        for launch in [unset(), unset().env("LC_ALL", "POSIX"), unset().env("LANG", "C").args(&["setlocale"])] {
            let mut pty = launch.start();
            for byte in text.bytes() {
                pty.send([byte]).wait_until("the byte to be read", |pty| pty.unread() == 0);
            }
            pty.shows(&[format!("$ {text}")], (0, 21));
            assert_eq!(pty.enter("^H"), text.strip_suffix('🙂').unwrap());
        }
    }
}

#[test]
fn a_stray_byte_is_a_meta_key_once_the_next_shows_that() {
    assert_eq!(editor(&[]).without_env("LANG").start().send(b"ab cd\xe2X\r").line(), "ab Xcd");
}

/// Builds a locale, once for all runs. `None` if the system has no sources for it.
pub fn with_locale(launch: Launch, language: &str, charset: &str) -> Option<Launch> {
    let (directory, name) = (built("").join("locales"), format!("{language}.{charset}"));
    if !directory.join(&name).exists() {
        std::fs::create_dir_all(&directory).unwrap();
        let scratch = tempfile::tempdir_in(&directory).unwrap();
        // Only the character classes are needed, and the rest takes seconds.
        std::fs::write(scratch.path().join("source"), format!("LC_CTYPE\ncopy \"{language}\"\nEND LC_CTYPE\n"))
            .unwrap();
        let _ = Command::new("localedef")
            .current_dir(&scratch)
            .args(["-c", "-i", "./source", "-f", charset, "./made"])
            .output();
        let _ = std::fs::rename(scratch.path().join("made"), directory.join(&name));
    }
    if !directory.join(&name).join("LC_CTYPE").exists() {
        not_run(&format!("as localedef has no sources: {name}"));
        return None;
    }
    Some(launch.without_env("LANG").env("LOCPATH", directory).env("LC_CTYPE", name))
}

fn encoded(text: impl AsRef<[u8]>, charset: &str) -> Vec<u8> {
    let mut iconv = Command::new("iconv");
    let mut child =
        iconv.args(["-f", "UTF-8", "-t", charset]).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    child.stdin.take().unwrap().write_all(text.as_ref()).unwrap();
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success());
    output.stdout
}

#[test]
fn no_fragment_sends_a_signal_or_ends_the_input() {
    for mode in ["emacs", "vi"] {
        let launch = || editor(&["setlocale"]).teclarc(format!("edit-mode {mode}\nbind M-^Q stop-output"));
        let others = [("fr_FR", "ISO-8859-1"), ("ja_JP", "EUC-JP"), ("ja_JP", "SHIFT_JIS")];
        let others = others.into_iter().filter_map(|(language, charset)| with_locale(launch(), language, charset));
        for launch in others.chain([launch(), launch().without_env("LANG")]) {
            let mut pty = launch.start();
            // ^C, ^D, ^Q, ^S, ^Z and ^\ with the high bit, bare and after a first byte.
            for byte in [0x83, 0x84, 0x91, 0x93, 0x9a, 0x9c] {
                pty.send([byte, 0xe2, byte, b' ']);
            }
            assert!(pty.send("\r").report_bytes().starts_with(b"line "));
            assert_eq!(pty.enter("alive"), "alive");
            pty.shows_text("alive");
        }
    }
}

/// In `word`, the first character's second byte is a backslash and the second's a bracket or a letter,
/// where the encoding has such.
fn check_locale(language: &str, charset: &str, word: [&str; 3]) {
    let [one, two, three] = word;
    let (word, bytes) = (word.concat(), |text: &str| encoded(text, charset));
    for arguments in [&["setlocale", "snapshot"][..], &["snapshot"]] {
        let teclarc = bytes(&format!("bind ^X{one} beginning-of-line\nset match-brackets on"));
        let Some(launch) = with_locale(editor(arguments).teclarc(teclarc), language, charset) else { return };
        for name in [format!("{one} {two}"), format!("{word}1"), format!("{word}2")] {
            std::fs::write(launch.path("").join(std::ffi::OsStr::from_bytes(&bytes(&name))), "").unwrap();
        }
        let mut pty = launch.start();
        let cases = [
            (word.clone(), word.clone()),
            (format!("{word}^B^HX^E^B^T"), format!("{one}{three}X")),
            (format!("a {word} b^B^BM-bX^X{one}Y"), format!("Ya X{word} b")),
            ("ａβ^AM-u".into(), "ＡΒ".into()),
            (format!("{one}\\ \t"), format!("{one}\\ {two} ")),
            (format!("{one} {one}{two}\t"), format!("{one} {word}")),
            (format!("{one}?{three}*^X*"), format!("{word}1 {word}2 ")),
            ("M-.".into(), format!("{word}2")),
            (format!("^R{three}X^F^F!"), format!("{one}{three}X!")),
            (format!("{one}{two}M-p"), format!("{word}2")),
        ];
        for (typed, line) in cases {
            pty.wait_for_editing();
            let got = pty.send(encoded(keys(&format!("{typed}\r")), charset)).report_bytes();
            assert_eq!(
                got.escape_ascii().to_string(),
                bytes(&format!("line {line}\n")).escape_ascii().to_string(),
                "{charset} {typed}"
            );
        }

        // Each takes two columns, and is sent as it is.
        pty.press("^L").shows(&["$"], (0, 2)).send(bytes(&word));
        pty.wait_until("the word", |pty| pty.output.ends_with(&bytes(&word)));
        pty.press("^B").wait_until("two columns back", |pty| pty.output.ends_with(b"\x08\x08"));
        // No search finds what only straddles two characters, or is the tail of one.
        let straddle = &bytes(&word)[1..if bytes(one)[1].is_ascii() { 2 } else { 3 }];
        pty.press("^U").enter("!true");
        pty.send(bytes(&format!("{word}\r"))).report_bytes();
        pty.press("^R").send(straddle).press("^E^]");
        pty.report();
        assert_ne!(pty.report_bytes(), bytes(&format!("editing {word}")));
    }
}

#[test]
fn euc_is_edited_searched_and_completed() {
    check_locale("ja_JP", "EUC-JP", ["日", "本", "語"]);
    check_locale("i18n", "EUC-KR", ["한", "국", "어"]);
}

#[test]
fn shift_jis_is_edited_searched_and_completed() {
    check_locale("ja_JP", "SHIFT_JIS", ["表", "ゼ", "ア"]);
}

#[test]
fn gbk_and_gb18030_are_edited_searched_and_completed() {
    check_locale("zh_CN", "GBK", ["乗", "乕", "中"]);
    check_locale("zh_CN", "GB18030", ["乗", "㐀", "中"]);
}

#[test]
fn big5_is_edited_searched_and_completed() {
    check_locale("zh_TW", "BIG5", ["功", "加", "中"]);
}
