//! Cell spaces, against known patterns and a plain cellular automaton.
#![cfg(feature = "cells")]

mod automata;
mod checkpoints;
mod delays;
mod errors;
mod geometry;
mod ports;
mod rules;
mod scale;
