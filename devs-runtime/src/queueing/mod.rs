//! Generators, queues, servers and their statistics.
