//! Shows a run as one HTML page.
