//! Holds a text until it is known to be whole, without keeping a long one in memory.
//!
//! A command that passes a limit halfway must print nothing. So its text waits here, and all but the end of it waits in
//! a temporary file that has no name. Where no such file can be made or written, the text stays in memory.

use std::{
    fs::File,
    io::{self, Read, Seek, Write},
};

use crate::report::written::TextSink;

/// So many bytes are collected before they go to the file.
const BATCH_BYTES: usize = 1 << 20;

#[derive(Default)]
pub(crate) struct Spool {
    file: Option<File>,
    /// How many bytes at the start of the file belong to the text. A failed write may have left more.
    filed_bytes: u64,
    /// The text after those bytes.
    rest: Vec<u8>,
    has_file_failed: bool,
}

impl TextSink for Spool {
    fn put(&mut self, text: &str) {
        self.rest.extend_from_slice(text.as_bytes());
        if self.rest.len() >= BATCH_BYTES && !self.has_file_failed {
            self.has_file_failed = self.file_the_rest().is_err();
        }
    }
}

impl Spool {
    fn file_the_rest(&mut self) -> io::Result<()> {
        let file = match &mut self.file {
            Some(file) => file,
            None => self.file.insert(tempfile::tempfile()?),
        };
        file.write_all(&self.rest)?;
        self.filed_bytes += self.rest.len() as u64;
        self.rest.clear();
        Ok(())
    }

    pub(crate) fn write_to(self, output: &mut impl Write) -> io::Result<()> {
        if let Some(mut file) = self.file {
            file.rewind()?;
            io::copy(&mut io::BufReader::with_capacity(BATCH_BYTES, file.take(self.filed_bytes)), output)?;
        }
        output.write_all(&self.rest)
    }
}
