//! Tests of the `manet` command and of its study reader.

mod attacking;
mod benchmarking;
mod commands;
mod damaged_and_foreign_files;
mod declaring_papers;
mod failed_runs;
mod fingerprints;
mod flight_logs;
mod following_the_tutorial;
mod groups_and_classes;
mod link_budgets;
mod old_folders;
mod presenting;
mod radios_and_traces;
mod reading_studies;
mod refusing_studies;
mod replaying;
mod reproducing_papers;
mod reusing_runs;
mod running_a_folder;
mod same_results;
mod support;
mod trying_ideas;
