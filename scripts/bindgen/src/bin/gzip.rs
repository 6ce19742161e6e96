//! Compresses a file: `gzip FILE OUTPUT`. Zopfli writes ordinary gzip, 6% smaller than zlib's.

use std::error::Error;
use std::fs::File;

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [file, output] = arguments.as_slice() else {
        return Err("usage: gzip FILE OUTPUT".into());
    };
    // More iterations save less than 1 KB.
    let options = zopfli::Options { iteration_count: 5.try_into()?, ..Default::default() };
    let mut packed = Vec::new();
    zopfli::compress(options, zopfli::Format::Gzip, File::open(file)?, &mut packed)?;
    Ok(std::fs::write(output, packed)?)
}
