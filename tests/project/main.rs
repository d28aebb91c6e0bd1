//! The project's own tests of `encode`, `decode` and the library.
