//! One test program, since linking costs more than these tests do.

mod drawing_attackers;
mod drawing_classes;
mod drawing_failures;
mod drawing_groups;
mod drawing_in_space;
mod drawing_movement;
mod drawing_traffic;
mod keys;
mod link_budgets;
mod naming_nodes;
mod random_keys;
mod random_scenarios;
mod reading_fcd;
mod reading_movement;
mod reading_tables;
mod reading_text;
mod reading_traffic;
mod refusing_settings;
mod repeating_runs;
mod sites;
mod support;
mod telling_formats_apart;
mod understanding_traces;
