//! Any bytes from a client: the answers are bounded and die out, and escaped text comes back as it was.
#![no_main]

use tecla_core::driver::{Telnet, TelnetEvent};

const IAC: u8 = 255;

/// The keys among `bytes`, and our answers.
fn exchange(telnet: &mut Telnet, bytes: &[u8]) -> (Vec<u8>, Vec<u8>) {
    let (mut keys, mut replies) = (Vec::new(), Vec::new());
    for &byte in bytes {
        match telnet.take(byte, &mut replies) {
            Some(TelnetEvent::Key(key)) => keys.push(key),
            Some(TelnetEvent::TerminalType(name)) => {
                assert!(name.len() <= 64 && name[0] != b'.' && !name.contains(&b'/'));
                assert!(name.iter().all(|byte| byte.is_ascii_graphic() && !byte.is_ascii_uppercase()));
            }
            Some(TelnetEvent::Resized(size)) => assert!(size.columns.max(size.rows) <= u16::MAX.into()),
            None => {}
        }
    }
    (keys, replies)
}

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let mut telnet = Telnet::new(&mut Vec::new());
    let (keys, mut replies) = exchange(&mut telnet, input);
    // The request for the terminal's type is the only answer that is longer than its cause.
    assert!(keys.len() + replies.len() <= input.len() + 6);

    // Whatever was begun, this ends it: two bytes that finish any command, and the end of a subnegotiation.
    exchange(&mut telnet, &[0, 0, IAC, 240]);
    let mut escaped = input.to_vec();
    telnet.escape(&mut escaped, 0);
    let without_nuls = |bytes: &[u8]| Vec::from_iter(bytes.iter().copied().filter(|&byte| byte != 0));
    assert_eq!(without_nuls(&exchange(&mut telnet, &escaped).0), without_nuls(input));

    // A peer that sends our own commands back is soon met with silence.
    for _ in 0..20 {
        let commands = replies.windows(3).filter(|command| command[0] == IAC && (251..=254).contains(&command[1]));
        replies = exchange(&mut telnet, &commands.flatten().copied().collect::<Vec<u8>>()).1;
    }
    assert!(replies.is_empty());
});
