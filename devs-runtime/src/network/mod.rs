//! Composes models at run time, and changes their structure during a run.
