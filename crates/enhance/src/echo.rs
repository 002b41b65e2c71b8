//! What the command's terminal will echo of a line, which the editor has shown already.
//!
//! The bytes that are expected are taken out of the command's output once, so that the user does not see the line
//! twice.

#[derive(Default)]
pub struct Echo {
    /// The echo that has not come yet.
    due: Vec<u8>,
    /// A newline at the start of the next output is dropped.
    allows_newline: bool,
    /// What macOS and the BSDs echo for the end-of-file key, if one has been sent.
    end_mark: Option<[u8; 4]>,
}

impl Echo {
    pub fn expect(&mut self, bytes: &[u8]) {
        self.due.extend_from_slice(bytes);
        if !bytes.is_empty() {
            self.allows_newline = false;
        }
    }

    pub fn allow_end_of_file(&mut self, key: u8) {
        self.end_mark = Some([b'^', key ^ 0x40, 0x08, 0x08]);
    }

    /// Notes that the editor has ended a screen row that the command thinks is unfinished, and may end again.
    pub fn allow_newline(&mut self) {
        self.allows_newline = true;
    }

    pub fn is_due(&self) -> bool {
        !self.due.is_empty()
    }

    pub fn forget(&mut self) {
        self.due.clear();
    }

    /// Takes the echo out of `output`. Output that was on its way when the line was sent comes before the echo.
    pub fn remove_from(&mut self, output: &mut Vec<u8>) {
        if let Some(mark) = self.end_mark
            && let Some(start) = memchr::memmem::find(output, &mark)
        {
            output.drain(start..start + mark.len());
            self.end_mark = None;
        }
        if self.allows_newline && !output.is_empty() {
            self.allows_newline = false;
            if output.starts_with(b"\r\n") {
                output.drain(..2);
            }
        }
        if !self.is_due() {
            return;
        }
        if let Some(start) = memchr::memmem::find(output, &self.due) {
            output.drain(start..start + self.due.len());
            self.forget();
        } else if self.due.starts_with(output) {
            self.due.drain(..output.len());
            output.clear();
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_echo_goes_once_even_in_pieces() {
        let mut echo = Echo::default();
        echo.expect(b"line\r\n");
        for (output, left) in [("news", "news"), ("li", ""), ("> ne\r\nline\r\n", "> line\r\n"), ("ne\r\n", "ne\r\n")] {
            let mut output = output.as_bytes().to_vec();
            echo.remove_from(&mut output);
            assert_eq!(output, left.as_bytes());
        }
    }
}
