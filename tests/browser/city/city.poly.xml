<?xml version="1.0" encoding="UTF-8"?>

<!-- Written by polyconvert of SUMO 1.15.0 from a made-up map with a house in each block. -->

<additional xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="http://sumo.dlr.de/xsd/additional_file.xsd">
    <location netOffset="-499958.00,-5316300.22" convBoundary="0.00,0.00,185.99,185.92" origBoundary="8.999437,48.000000,9.001930,48.001673" projParameter="+proj=utm +zone=32 +ellps=WGS84 +datum=WGS84 +units=m +no_defs"/>

    <poly id="10" type="building" color="255,230,230" fill="1" layer="-1.00" shape="34.801609,60.378883 56.762279,66.780899 50.354567,88.732193 28.393975,82.330201 34.801609,60.378883">
        <param key="building" value="yes"/>
        <param key="height" value="9"/>
    </poly>
    <poly id="11" type="building" color="255,230,230" fill="1" layer="-1.00" shape="20.800357,108.349471 45.252299,115.484997 38.121128,139.925974 13.669282,132.790478 20.800357,108.349471">
        <param key="building" value="yes"/>
        <param key="height" value="20"/>
    </poly>
    <poly id="12" type="building" color="255,230,230" fill="1" layer="-1.00" shape="96.797605,26.390737 121.115530,33.482126 114.021235,57.789631 89.703404,50.698272 96.797605,26.390737">
        <param key="building" value="yes"/>
        <param key="height" value="18"/>
    </poly>
    <poly id="13" type="building" color="255,230,230" fill="1" layer="-1.00" shape="82.795753,74.372286 108.941051,81.986023 101.309770,108.116331 75.172041,100.502629 82.795753,74.372286">
        <param key="building" value="yes"/>
        <param key="height" value="9"/>
    </poly>
    <poly id="14" type="building" color="255,230,230" fill="1" layer="-1.00" shape="68.794135,122.342759 93.208660,129.456260 86.084763,153.863834 61.677792,146.739249 68.794135,122.342759">
        <param key="building" value="yes"/>
        <param key="height" value="18"/>
    </poly>
    <poly id="15" type="building" color="255,230,230" fill="1" layer="-1.00" shape="144.791882,40.384657 168.885905,47.409557 161.858565,71.494713 137.764634,64.469843 144.791882,40.384657">
        <param key="building" value="yes"/>
        <param key="height" value="30"/>
    </poly>
    <poly id="16" type="building" color="255,230,230" fill="1" layer="-1.00" shape="130.789664,88.366091 156.808024,95.946699 149.221303,121.954685 123.203050,114.362996 130.789664,88.366091">
        <param key="building" value="yes"/>
        <param key="height" value="28"/>
    </poly>
    <poly id="17" type="building" color="255,230,230" fill="1" layer="-1.00" shape="116.795138,136.336448 140.955928,143.383461 133.906442,167.535342 109.745746,160.488358 116.795138,136.336448">
        <param key="building" value="yes"/>
        <param key="height" value="29"/>
    </poly>
    <poly id="9" type="building" color="255,230,230" fill="1" layer="-1.00" shape="48.803095,12.397218 71.174205,18.921549 64.647032,41.284065 42.276002,34.759759 48.803095,12.397218">
        <param key="building" value="yes"/>
        <param key="height" value="30"/>
    </poly>
</additional>
