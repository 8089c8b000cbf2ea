//! Tests of what the compiler says about models, right and wrong.
