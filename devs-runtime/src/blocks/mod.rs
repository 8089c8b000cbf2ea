//! What the library's models share.
