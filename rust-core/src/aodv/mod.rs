//! The on-demand family: RFC 3561, and the multipath rules of Marina and Das (2001).
//!
//! From the top down, each using only what follows:
//!
//! - `engine` hands each event to a procedure, and runs the `timers`.
//! - The procedures follow the RFC's sections: `rreq`, `answer`, `rrep`, `data`, `breaks` and others.
//! - `hooks` calls the protocol's [`Extension`]s and carries out their [`Command`]s.
//! - `agent` holds the parts that every procedure uses, such as the `table`.
//!
//! A protocol chooses its [`Mechanisms`] and its extensions. Nothing here names one of either.

mod advert;
mod agent;
mod answer;
pub(crate) mod base;
mod breaks;
mod buffer;
mod command;
mod connectivity;
mod context;
mod data;
mod discovery;
mod engine;
mod extension;
mod forward;
mod gateway;
mod hello;
mod hooks;
mod hop_times;
pub(crate) mod idle;
mod keep_alive;
pub(crate) mod local_repair;
pub(crate) mod mechanisms;
mod neighbours;
pub(crate) mod node_view;
mod outbox;
pub(crate) mod parameters;
mod recipe;
mod reply_cache;
mod request_cache;
mod rerr;
mod rrep;
mod rreq;
mod seq;
mod settings;
pub(crate) mod table;
mod table_text;
mod tasks;
mod timers;
mod validation;
mod view;

pub(crate) use command::{Command, Evidence, Task};
pub(crate) use extension::{Attempt, Extension, HeardRequest, Hook, Phase, ReplyVerdict, make};
pub(crate) use mechanisms::Mechanisms;
pub(crate) use node_view::NodeView;
pub(crate) use recipe::{ExtensionSet, OnDemand};
pub(crate) use rerr::DESTINATIONS_PER_RERR;
pub(crate) use seq::SeqNo;
pub(crate) use settings::Options;
pub(crate) use view::View;
