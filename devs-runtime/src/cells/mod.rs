//! Cell spaces.
