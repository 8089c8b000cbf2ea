//! Gives any model a command line.
