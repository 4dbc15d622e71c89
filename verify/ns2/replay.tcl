# Replays a movement and a traffic file in ns-2, on the radio that manet has by default.
if {$argc != 7} {
    puts stderr "usage: ns replay.tcl AODV|AOMDV NODES SECONDS SEED MOVEMENT TRAFFIC TRACE"
    exit 2
}
lassign $argv protocol nodes seconds seed movement traffic trace

# Two-ray ground: the power in watts that arrives over this distance, between antennas at 1.5 m.
set tx_watts [expr {pow(10, 24.5 / 10) / 1000}]
proc watts_at {metres} {
    expr {$::tx_watts * pow(1.5 / $metres, 4)}
}
Phy/WirelessPhy set Pt_ $tx_watts
Phy/WirelessPhy set freq_ 914e6
Phy/WirelessPhy set RXThresh_ [watts_at 250]
Phy/WirelessPhy set CSThresh_ [watts_at 550]

Mac/802_11 set dataRate_ 2Mb
# ns-2 has one rate for broadcasts and ACKs. It is the broadcasts' that is matched.
Mac/802_11 set basicRate_ 2Mb
# No frame is this long, so there is no RTS/CTS and each is tried seven times.
Mac/802_11 set RTSThreshold_ 3000

# The input files know the simulator and the nodes as ns_ and node_.
set ns_ [new Simulator]
$defaultRNG seed $seed
set log [open $trace w]
$ns_ trace-all $log
set ground [new Topography]
$ground load_flatgrid 1500 1500
create-god $nodes

# A queue of limit 50 holds 49 packets, and the MAC one more.
$ns_ node-config -adhocRouting $protocol -topoInstance $ground \
    -channel [new Channel/WirelessChannel] -propType Propagation/TwoRayGround \
    -antType Antenna/OmniAntenna -phyType Phy/WirelessPhy -macType Mac/802_11 -llType LL \
    -ifqType Queue/DropTail/PriQueue -ifqLen 50 \
    -agentTrace ON -routerTrace ON -macTrace OFF -movementTrace OFF
for {set number 0} {$number < $nodes} {incr number} {
    set node_($number) [$ns_ node]
}
source $movement
source $traffic

$ns_ at $seconds "$ns_ flush-trace; close $log; exit 0"
$ns_ run
