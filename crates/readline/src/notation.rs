//! Writing keys as an inputrc spells them.

/// The spelling of `keys` that goes between double quotes.
pub fn spelt(keys: &[u8]) -> Vec<u8> {
    let mut text = Vec::new();
    for &key in keys {
        match key {
            0x1b => text.extend_from_slice(br"\e"),
            0x7f => text.extend_from_slice(br"\C-?"),
            0x1c => text.extend_from_slice(br"\C-\\"),
            ..0x20 => text.extend_from_slice(&[b'\\', b'C', b'-', (key | 0x40).to_ascii_lowercase()]),
            b'\\' | b'"' => text.extend_from_slice(&[b'\\', key]),
            0x80.. => text.extend_from_slice(format!("\\{key:o}").as_bytes()),
            _ => text.push(key),
        }
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;
    use tecla_core::config::inputrc;
    use tecla_core::text::Encoding;

    #[test]
    fn every_byte_reads_back() {
        let all = Vec::from_iter(0..=255);
        assert_eq!(inputrc::keys(&spelt(&all), Encoding::default().scheme()), all);
        assert_eq!(spelt(b"\x18\x1b\"a"), br#"\C-x\e\"a"#);
    }
}
