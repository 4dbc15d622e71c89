//! AODV, AOMDV and their variants as state machines without I/O.
