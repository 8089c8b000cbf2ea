//! Feeds a model from a file of timed values.
