//! One test program, since linking costs more than these tests do.

mod drawing_failures;
mod drawing_movement;
mod drawing_traffic;
mod reading_movement;
mod reading_text;
mod reading_traffic;
mod refusing_settings;
mod repeating_runs;
mod support;
