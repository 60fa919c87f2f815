//! From bytes to text.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

use super::error::{Fault, ReadError};

/// Decodes UTF-8 or UTF-16, with or without a byte-order mark.
///
/// Bytes of another encoding are passed over inside comments, where they change nothing. Anywhere
/// else they are an error, since a code page cannot be told from the bytes.
pub fn decode(bytes: &[u8]) -> Result<Cow<'_, str>, ReadError> {
    if bytes.starts_with(&[0xff, 0xfe, 0, 0]) || bytes.starts_with(&[0, 0, 0xfe, 0xff]) {
        return Err(Fault::syntax(0, "the text is in UTF-32; save it as UTF-8").locate(""));
    }
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or((unmarked_encoding(bytes), 0));
    let (text, damaged) = encoding.decode_without_bom_handling(&bytes[mark..]);
    if damaged {
        let mut in_comment = false;
        for (offset, character) in text.char_indices() {
            match character {
                '#' => in_comment = true,
                '\n' | '\r' => in_comment = false,
                char::REPLACEMENT_CHARACTER if !in_comment => {
                    let name = encoding.name();
                    let message =
                        format!("these bytes are not valid {name}; save the text as UTF-8");
                    return Err(Fault::syntax(offset, message).locate(&text));
                }
                _ => {}
            }
        }
    }
    Ok(text)
}

/// Polynomials are mostly ASCII, so in UTF-16 every other byte is zero.
fn unmarked_encoding(bytes: &[u8]) -> &'static Encoding {
    let head = &bytes[..bytes.len().min(64)];
    let zeros = |parity| head.iter().skip(parity).step_by(2).filter(|&&byte| byte == 0).count();
    match (zeros(0), zeros(1)) {
        (even, odd) if 4 * odd > head.len() && odd > even => UTF_16LE,
        (even, _) if 4 * even > head.len() => UTF_16BE,
        _ => UTF_8,
    }
}
