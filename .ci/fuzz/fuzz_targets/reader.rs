//! Any bytes are read or refused, and what is read prints as text that reads back the same.
#![no_main]

use std::time::Duration;

use eliminant::{Context, Reader, decode};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(text) = decode(bytes) else { return };
    let context = Context::new().with_timeout(Duration::from_millis(50));
    let Ok(system) = Reader::new().read(&text, &context) else { return };
    let polynomials: Vec<String> = system.polynomials().iter().map(ToString::to_string).collect();
    let printed = format!("{}[{}]", system.ring().header(), polynomials.join(",\n"));
    assert_eq!(Reader::new().read(&printed, &Context::new()), Ok(system), "{printed}");
});
