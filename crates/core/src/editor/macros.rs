//! The actions that record keys and type them again. The keys themselves are kept by the decoder.
//!
//! An action that makes no sense at the time, such as a replay during a recording, drops the recording.

use super::Effect;
use super::action::{Bell, Done};
use super::bindings::Bindings;

const ENDLESS_MACRO: &str = "A macro was stopped after 64 KiB of keys.";

/// Drops the keys that are being recorded, and rings the bell.
pub fn cancel(bindings: &mut Bindings) -> Bell {
    bindings.decoder_mut().macros().stop_recording(false);
    Bell
}

/// Turns recording `on` or off.
pub fn record(bindings: &mut Bindings, on: bool) -> Done {
    let macros = bindings.decoder_mut().macros();
    if macros.is_recording() == on {
        return Err(cancel(bindings));
    }
    if on {
        macros.start_recording();
    } else {
        macros.stop_recording(true);
    }
    Ok(())
}

/// Types the recorded keys `count` times. Gives a notice if that had to be stopped.
pub fn replay(bindings: &mut Bindings, count: usize) -> Result<Option<Effect>, Bell> {
    if bindings.decoder_mut().macros().is_recording() {
        return Err(cancel(bindings));
    }
    let ends = bindings.decoder_mut().replay(count);
    Ok(notice_unless(ends))
}

/// Types one of the inputrc's macros. Gives a notice if that had to be stopped.
pub fn play(bindings: &mut Bindings, index: usize) -> Option<Effect> {
    let ends = bindings.play(index);
    notice_unless(ends)
}

fn notice_unless(ends: bool) -> Option<Effect> {
    if ends { None } else { Some(Effect::Notice(ENDLESS_MACRO)) }
}
