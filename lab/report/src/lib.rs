//! Statistics, tables, figures and the report of a study.
