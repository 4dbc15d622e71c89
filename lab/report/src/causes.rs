//! The causes of loss in plain words.

/// What happened to a packet that the metric `name`, such as `lost_ttl`, counts.
pub fn explain_cause(name: &str) -> Option<&'static str> {
    Some(match name.strip_prefix("lost_")? {
        "no_route" => "A node had no route to the destination, or its search for one failed.",
        "buffer_timeout" => "The packet waited too long for a route.",
        "buffer_overflow" => "The buffer in which packets wait for a route was full.",
        "queue_overflow" => "The queue in front of a node's radio was full.",
        "retry_limit" => {
            "The next hop never answered: it had left, or the frame kept colliding. Routing did \
             not send the packet again."
        }
        "ttl" => "The packet used up its allowed number of hops, usually in a loop.",
        "loop" => "The packet came back to its source, which discarded it.",
        "dead_node" => "The node that had the packet was off: it had failed, run empty or left.",
        "false_duplicate" => "A node took the packet for a copy, though no other copy arrived.",
        "in_flight" => "The packet was still in a buffer or a queue when the run ended.",
        "unexplained" => "Nothing says what became of the packet. That is a fault in manet.",
        "attacker" => "A blackhole or a grayhole dropped the packet on purpose.",
        "on_air" => "A node in range sent the broadcast, but it collided or faded.",
        "not_reached" => "No node that sent the broadcast was in range of the receiver.",
        _ => return None,
    })
}

#[cfg(test)]
mod tests {
    use manet_scenario::metrics::class_metrics;

    #[test]
    fn every_cause_is_explained() {
        for metric in class_metrics() {
            let is_explained = super::explain_cause(metric.name).is_some();
            assert_eq!(is_explained, metric.loss_cause().is_some(), "{metric:?}");
        }
    }
}
