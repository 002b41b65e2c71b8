//! The tests of ASCII characters that `chardefs.h` has as macros. GNU's library exports them as functions too.

use libc::c_int;

fn ascii(code: c_int) -> u8 {
    u8::try_from(code).unwrap_or(0)
}

#[unsafe(no_mangle)]
pub extern "C" fn _rl_uppercase_p(code: c_int) -> c_int {
    ascii(code).is_ascii_uppercase().into()
}

#[unsafe(no_mangle)]
pub extern "C" fn _rl_lowercase_p(code: c_int) -> c_int {
    ascii(code).is_ascii_lowercase().into()
}

#[unsafe(no_mangle)]
pub extern "C" fn _rl_digit_p(code: c_int) -> c_int {
    ascii(code).is_ascii_digit().into()
}

#[unsafe(no_mangle)]
pub extern "C" fn _rl_to_upper(code: c_int) -> c_int {
    if _rl_lowercase_p(code) != 0 { ascii(code).to_ascii_uppercase().into() } else { code }
}

#[unsafe(no_mangle)]
pub extern "C" fn _rl_to_lower(code: c_int) -> c_int {
    if _rl_uppercase_p(code) != 0 { ascii(code).to_ascii_lowercase().into() } else { code }
}

#[unsafe(no_mangle)]
pub extern "C" fn _rl_digit_value(code: c_int) -> c_int {
    code.wrapping_sub(b'0'.into())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_ascii_letters_change_case() {
        assert_eq!(
            [0x61, 0x41, 0x31, 0xe9, 0x161, -1].map(|code| _rl_to_upper(code)),
            [0x41, 0x41, 0x31, 0xe9, 0x161, -1]
        );
        assert_eq!((_rl_to_lower(0x5a), _rl_digit_p(0x37), _rl_digit_p(0x137), _rl_digit_value(0x37)), (0x7a, 1, 0, 7));
    }
}
