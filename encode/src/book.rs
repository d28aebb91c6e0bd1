//! The input, which is read twice: once to count, and once to encode.

use anyhow::{Context, Result, ensure};
use huffman::bits::{self, WriteError};
use huffman::cli::{self, Input, Output};
use huffman::{CodeTable, pipeline};

use crate::survey::Survey;

/// An input that is counted only when something asks for its counts. So with
/// `--frequencies` and `-q`, Part B works before Part C is written.
pub struct Book {
    input: Input,
    survey: Option<Survey>,
}

impl Book {
    /// A book of which nothing has been read.
    pub fn new(input: Input) -> Self {
        Self { input, survey: None }
    }

    /// What to call it in a message.
    pub fn name(&self) -> String {
        self.input.name().into()
    }

    /// What is in it.
    pub fn survey(&mut self) -> Result<&Survey> {
        let survey = match self.survey.take() {
            Some(survey) => survey,
            None => {
                self.input.rewind()?;
                Survey::of(&mut self.input)?
            }
        };
        Ok(self.survey.insert(survey))
    }

    /// The number of bits that `table` will turn it into.
    pub fn cost(&mut self, table: &CodeTable) -> Result<u64> {
        self.survey()?.cost(table).context(self.name())
    }

    /// Writes the code of each of its bytes.
    pub fn encode(&mut self, table: &CodeTable, output: &mut Output) -> Result<()> {
        let expected = if self.survey.is_some() { Some(self.cost(table)?) } else { None };
        self.input.rewind()?;
        self.input.show_progress("Encoding");
        let written = bits::write(table, &mut self.input, output, pipeline::threads(None));
        if let Err(WriteError::NoCode(_)) = written {
            // This fails too, and says where the byte is.
            self.cost(table)?;
        }
        let written = written.map_err(|error| cli::about(&self.name(), error))?;
        let is_unchanged = expected.is_none_or(|bits| bits == written);
        ensure!(is_unchanged, "{} changed while it was being read; try again", self.name());
        Ok(())
    }
}
