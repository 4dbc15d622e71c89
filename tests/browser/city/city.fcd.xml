<?xml version="1.0" encoding="UTF-8"?>

<!-- Written by SUMO 1.15.0 for twelve random trips among three by three blocks of 50 m. -->

<fcd-export xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="http://sumo.dlr.de/xsd/fcd_file.xsd">
    <timestep time="0.00">
        <vehicle id="veh0" x="125.90" y="63.71" angle="163.73" type="DEFAULT_VEHTYPE" speed="0.00" pos="5.10" lane="-3#0_0" slope="0.00"/>
    </timestep>
    <timestep time="1.00">
        <vehicle id="veh0" x="126.37" y="62.11" angle="163.73" type="DEFAULT_VEHTYPE" speed="1.67" pos="6.77" lane="-3#0_0" slope="0.00"/>
    </timestep>
    <timestep time="2.00">
        <vehicle id="veh0" x="127.36" y="58.70" angle="163.73" type="DEFAULT_VEHTYPE" speed="3.56" pos="10.32" lane="-3#0_0" slope="0.00"/>
        <vehicle id="veh1" x="102.25" y="15.90" angle="73.74" type="DEFAULT_VEHTYPE" speed="0.00" pos="5.10" lane="5#1_0" slope="0.00"/>
    </timestep>
    <timestep time="3.00">
        <vehicle id="veh0" x="128.88" y="53.51" angle="163.73" type="DEFAULT_VEHTYPE" speed="5.41" pos="15.73" lane="-3#0_0" slope="0.00"/>
        <vehicle id="veh1" x="104.18" y="16.46" angle="73.74" type="DEFAULT_VEHTYPE" speed="2.01" pos="7.11" lane="5#1_0" slope="0.00"/>
    </timestep>
    <timestep time="4.00">
        <vehicle id="veh0" x="130.81" y="46.90" angle="163.73" type="DEFAULT_VEHTYPE" speed="6.88" pos="22.61" lane="-3#0_0" slope="0.00"/>
        <vehicle id="veh1" x="107.87" y="17.54" angle="73.74" type="DEFAULT_VEHTYPE" speed="3.84" pos="10.95" lane="5#1_0" slope="0.00"/>
        <vehicle id="veh2" x="83.73" y="170.01" angle="253.75" type="DEFAULT_VEHTYPE" speed="0.00" pos="5.10" lane="-8#1_0" slope="0.00"/>
    </timestep>
    <timestep time="5.00">
        <vehicle id="veh0" x="133.21" y="38.68" angle="163.73" type="DEFAULT_VEHTYPE" speed="8.57" pos="31.18" lane="-3#0_0" slope="0.00"/>
        <vehicle id="veh1" x="113.02" y="19.04" angle="73.74" type="DEFAULT_VEHTYPE" speed="5.37" pos="16.32" lane="5#1_0" slope="0.00"/>
        <vehicle id="veh2" x="81.49" y="169.36" angle="253.75" type="DEFAULT_VEHTYPE" speed="2.34" pos="7.44" lane="-8#1_0" slope="0.00"/>
    </timestep>
    <timestep time="6.00">
        <vehicle id="veh0" x="134.69" y="32.67" angle="166.66" type="DEFAULT_VEHTYPE" speed="6.20" pos="1.80" lane=":9_6_0" slope="0.00"/>
        <vehicle id="veh1" x="120.51" y="21.22" angle="73.74" type="DEFAULT_VEHTYPE" speed="7.80" pos="24.12" lane="5#1_0" slope="0.00"/>
        <vehicle id="veh2" x="77.86" y="168.30" angle="253.75" type="DEFAULT_VEHTYPE" speed="3.78" pos="11.22" lane="-8#1_0" slope="0.00"/>
        <vehicle id="veh3" x="122.08" y="88.22" angle="343.72" type="DEFAULT_VEHTYPE" speed="0.00" pos="5.10" lane="3#1_0" slope="0.00"/>
    </timestep>
    <timestep time="7.00">
        <vehicle id="veh0" x="132.10" y="28.17" angle="214.64" type="DEFAULT_VEHTYPE" speed="5.62" pos="7.42" lane=":9_6_0" slope="0.00"/>
        <vehicle id="veh1" x="127.07" y="23.14" angle="73.74" type="DEFAULT_VEHTYPE" speed="6.84" pos="30.95" lane="5#1_0" slope="0.00"/>
        <vehicle id="veh2" x="71.88" y="166.56" angle="253.75" type="DEFAULT_VEHTYPE" speed="6.23" pos="17.45" lane="-8#1_0" slope="0.00"/>
        <vehicle id="veh3" x="121.52" y="90.13" angle="343.72" type="DEFAULT_VEHTYPE" speed="1.99" pos="7.09" lane="3#1_0" slope="0.00"/>
    </timestep>
    <timestep time="8.00">
        <vehicle id="veh0" x="126.24" y="26.23" angle="253.05" type="DEFAULT_VEHTYPE" speed="6.18" pos="4.57" lane="-5#1_0" slope="0.00"/>
        <vehicle id="veh1" x="130.73" y="24.21" angle="73.74" type="DEFAULT_VEHTYPE" speed="3.81" pos="34.76" lane="5#1_0" slope="0.00"/>
        <vehicle id="veh2" x="64.11" y="164.29" angle="253.75" type="DEFAULT_VEHTYPE" speed="8.09" pos="25.55" lane="-8#1_0" slope="0.00"/>
        <vehicle id="veh3" x="120.55" y="93.47" angle="343.72" type="DEFAULT_VEHTYPE" speed="3.48" pos="10.57" lane="3#1_0" slope="0.00"/>
        <vehicle id="veh4" x="63.91" y="97.69" angle="163.74" type="DEFAULT_VEHTYPE" speed="0.00" pos="5.10" lane="-2#1_0" slope="0.00"/>
    </timestep>
    <timestep time="9.00">
        <vehicle id="veh0" x="118.41" y="23.94" angle="253.74" type="DEFAULT_VEHTYPE" speed="8.16" pos="12.73" lane="-5#1_0" slope="0.00"/>
        <vehicle id="veh1" x="132.48" y="25.64" angle="63.09" type="DEFAULT_VEHTYPE" speed="2.38" pos="0.10" lane=":9_11_0" slope="0.00"/>
        <vehicle id="veh2" x="56.77" y="162.15" angle="253.75" type="DEFAULT_VEHTYPE" speed="7.65" pos="33.20" lane="-8#1_0" slope="0.00"/>
        <vehicle id="veh3" x="119.01" y="98.74" angle="343.72" type="DEFAULT_VEHTYPE" speed="5.49" pos="16.06" lane="3#1_0" slope="0.00"/>
        <vehicle id="veh4" x="64.62" y="95.24" angle="163.74" type="DEFAULT_VEHTYPE" speed="2.55" pos="7.65" lane="-2#1_0" slope="0.00"/>
    </timestep>
    <timestep time="10.00">
        <vehicle id="veh0" x="108.95" y="21.19" angle="253.74" type="DEFAULT_VEHTYPE" speed="9.85" pos="22.58" lane="-5#1_0" slope="0.00"/>
        <vehicle id="veh1" x="131.12" y="27.36" angle="7.34" type="DEFAULT_VEHTYPE" speed="2.61" pos="2.71" lane=":9_11_0" slope="0.00"/>
        <vehicle id="veh2" x="53.63" y="160.49" angle="245.22" type="DEFAULT_VEHTYPE" speed="3.69" pos="1.28" lane=":8_2_0" slope="0.00"/>
        <vehicle id="veh3" x="117.05" y="105.44" angle="343.72" type="DEFAULT_VEHTYPE" speed="6.97" pos="23.03" lane="3#1_0" slope="0.00"/>
        <vehicle id="veh4" x="65.95" y="90.67" angle="163.74" type="DEFAULT_VEHTYPE" speed="4.76" pos="12.41" lane="-2#1_0" slope="0.00"/>
        <vehicle id="veh5" x="88.26" y="63.88" angle="73.73" type="DEFAULT_VEHTYPE" speed="0.00" pos="5.10" lane="6#1_0" slope="0.00"/>
    </timestep>
    <timestep time="11.00">
        <vehicle id="veh0" x="99.23" y="18.35" angle="253.74" type="DEFAULT_VEHTYPE" speed="10.13" pos="32.71" lane="-5#1_0" slope="0.00"/>
        <vehicle id="veh1" x="128.31" y="26.83" angle="278.76" type="DEFAULT_VEHTYPE" speed="2.93" pos="2.42" lane="-5#1_0" slope="0.00"/>
        <vehicle id="veh2" x="55.44" y="158.44" angle="166.48" type="DEFAULT_VEHTYPE" speed="3.48" pos="0.09" lane="8#1_0" slope="0.00"/>
        <vehicle id="veh3" x="115.02" y="112.41" angle="343.72" type="DEFAULT_VEHTYPE" speed="7.27" pos="30.30" lane="3#1_0" slope="0.00"/>
        <vehicle id="veh4" x="67.96" y="83.78" angle="163.74" type="DEFAULT_VEHTYPE" speed="7.17" pos="19.58" lane="-2#1_0" slope="0.00"/>
        <vehicle id="veh5" x="89.58" y="64.26" angle="73.73" type="DEFAULT_VEHTYPE" speed="1.38" pos="6.48" lane="6#1_0" slope="0.00"/>
    </timestep>
    <timestep time="12.00">
        <vehicle id="veh0" x="92.60" y="17.56" angle="266.68" type="DEFAULT_VEHTYPE" speed="6.81" pos="3.92" lane=":5_0_0" slope="0.00"/>
        <vehicle id="veh1" x="123.51" y="25.43" angle="253.74" type="DEFAULT_VEHTYPE" speed="5.00" pos="7.42" lane="-5#1_0" slope="0.00"/>
        <vehicle id="veh2" x="61.09" y="160.08" angle="73.75" type="DEFAULT_VEHTYPE" speed="5.89" pos="5.98" lane="8#1_0" slope="0.00"/>
        <vehicle id="veh3" x="113.87" y="116.34" angle="343.72" type="DEFAULT_VEHTYPE" speed="4.09" pos="34.39" lane="3#1_0" slope="0.00"/>
        <vehicle id="veh4" x="70.58" y="74.83" angle="163.74" type="DEFAULT_VEHTYPE" speed="9.33" pos="28.91" lane="-2#1_0" slope="0.00"/>
        <vehicle id="veh5" x="93.32" y="65.36" angle="73.73" type="DEFAULT_VEHTYPE" speed="3.90" pos="10.37" lane="6#1_0" slope="0.00"/>
        <vehicle id="veh6" x="102.25" y="15.90" angle="73.74" type="DEFAULT_VEHTYPE" speed="0.00" pos="5.10" lane="5#1_0" slope="0.00"/>
    </timestep>
    <timestep time="13.00">
        <vehicle id="veh0" x="89.29" y="22.09" angle="328.90" type="DEFAULT_VEHTYPE" speed="5.88" pos="0.77" lane="2#0_0" slope="0.00"/>
        <vehicle id="veh1" x="117.25" y="23.61" angle="253.74" type="DEFAULT_VEHTYPE" speed="6.51" pos="13.93" lane="-5#1_0" slope="0.00"/>
        <vehicle id="veh2" x="68.15" y="162.14" angle="73.75" type="DEFAULT_VEHTYPE" speed="7.35" pos="13.33" lane="8#1_0" slope="0.00"/>
        <vehicle id="veh3" x="111.49" y="118.50" angle="321.56" type="DEFAULT_VEHTYPE" speed="3.61" pos="2.43" lane=":11_7_0" slope="0.00"/>
        <vehicle id="veh4" x="71.93" y="70.18" angle="163.74" type="DEFAULT_VEHTYPE" speed="4.85" pos="33.76" lane="-2#1_0" slope="0.00"/>
        <vehicle id="veh5" x="99.32" y="67.11" angle="73.73" type="DEFAULT_VEHTYPE" speed="6.25" pos="16.62" lane="6#1_0" slope="0.00"/>
        <vehicle id="veh6" x="104.09" y="16.44" angle="73.74" type="DEFAULT_VEHTYPE" speed="1.92" pos="7.02" lane="5#1_0" slope="0.00"/>
    </timestep>
    <timestep time="14.00">
        <vehicle id="veh0" x="87.08" y="29.68" angle="343.74" type="DEFAULT_VEHTYPE" speed="7.90" pos="8.67" lane="2#0_0" slope="0.00"/>
        <vehicle id="veh1" x="109.22" y="21.26" angle="253.74" type="DEFAULT_VEHTYPE" speed="8.37" pos="22.30" lane="-5#1_0" slope="0.00"/>
        <vehicle id="veh2" x="77.54" y="164.88" angle="73.75" type="DEFAULT_VEHTYPE" speed="9.78" pos="23.11" lane="8#1_0" slope="0.00"/>
        <vehicle id="veh3" x="110.59" y="116.18" angle="244.98" type="DEFAULT_VEHTYPE" speed="2.66" pos="0.42" lane="-3#1_0" slope="0.00"/>
        <vehicle id="veh4" x="73.33" y="67.69" angle="156.08" type="DEFAULT_VEHTYPE" speed="2.97" pos="1.16" lane=":6_15_0" slope="0.00"/>
        <vehicle id="veh5" x="107.44" y="69.47" angle="73.73" type="DEFAULT_VEHTYPE" speed="8.46" pos="25.08" lane="6#1_0" slope="0.00"/>
        <vehicle id="veh6" x="108.01" y="17.58" angle="73.74" type="DEFAULT_VEHTYPE" speed="4.08" pos="11.10" lane="5#1_0" slope="0.00"/>
        <vehicle id="veh7" x="145.73" y="136.02" angle="253.75" type="DEFAULT_VEHTYPE" speed="0.00" pos="5.10" lane="-7#2_0" slope="0.00"/>
    </timestep>
    <timestep time="15.00">
        <vehicle id="veh0" x="84.36" y="39.02" angle="343.74" type="DEFAULT_VEHTYPE" speed="9.73" pos="18.41" lane="2#0_0" slope="0.00"/>
        <vehicle id="veh1" x="99.50" y="18.43" angle="253.74" type="DEFAULT_VEHTYPE" speed="10.12" pos="32.43" lane="-5#1_0" slope="0.00"/>
        <vehicle id="veh2" x="88.97" y="168.21" angle="73.75" type="DEFAULT_VEHTYPE" speed="11.90" pos="35.01" lane="8#1_0" slope="0.00"/>
        <vehicle id="veh3" x="111.92" y="111.62" angle="163.72" type="DEFAULT_VEHTYPE" speed="4.75" pos="5.17" lane="-3#1_0" slope="0.00"/>
        <vehicle id="veh4" x="75.24" y="68.47" angle="110.36" type="DEFAULT_VEHTYPE" speed="2.60" pos="3.76" lane=":6_15_0" slope="0.00"/>
        <vehicle id="veh5" x="116.87" y="72.23" angle="73.73" type="DEFAULT_VEHTYPE" speed="9.82" pos="34.90" lane="6#1_0" slope="0.00"/>
        <vehicle id="veh6" x="113.39" y="19.15" angle="73.74" type="DEFAULT_VEHTYPE" speed="5.60" pos="16.71" lane="5#1_0" slope="0.00"/>
        <vehicle id="veh7" x="143.24" y="135.30" angle="253.75" type="DEFAULT_VEHTYPE" speed="2.60" pos="7.70" lane="-7#2_0" slope="0.00"/>
    </timestep>
    <timestep time="16.00">
        <vehicle id="veh0" x="81.58" y="48.56" angle="343.74" type="DEFAULT_VEHTYPE" speed="9.93" pos="28.34" lane="2#0_0" slope="0.00"/>
        <vehicle id="veh1" x="87.81" y="15.02" angle="253.74" type="DEFAULT_VEHTYPE" speed="12.17" pos="9.00" lane=":5_1_0" slope="0.00"/>
        <vehicle id="veh2" x="101.66" y="171.91" angle="73.74" type="DEFAULT_VEHTYPE" speed="13.23" pos="12.64" lane=":12_7_0" slope="0.00"/>
        <vehicle id="veh3" x="113.70" y="105.50" angle="163.72" type="DEFAULT_VEHTYPE" speed="6.37" pos="11.54" lane="-3#1_0" slope="0.00"/>
        <vehicle id="veh4" x="74.95" y="71.27" angle="17.01" type="DEFAULT_VEHTYPE" speed="2.92" pos="2.01" lane="2#1_0" slope="0.00"/>
        <vehicle id="veh5" x="127.69" y="75.38" angle="73.74" type="DEFAULT_VEHTYPE" speed="11.28" pos="10.59" lane=":10_9_0" slope="0.00"/>
        <vehicle id="veh6" x="120.18" y="21.13" angle="73.74" type="DEFAULT_VEHTYPE" speed="7.08" pos="23.78" lane="5#1_0" slope="0.00"/>
        <vehicle id="veh7" x="138.64" y="133.96" angle="253.75" type="DEFAULT_VEHTYPE" speed="4.79" pos="12.49" lane="-7#2_0" slope="0.00"/>
        <vehicle id="veh8" x="159.90" y="125.68" angle="163.74" type="DEFAULT_VEHTYPE" speed="0.00" pos="5.10" lane="-4#1_0" slope="0.00"/>
    </timestep>
    <timestep time="17.00">
        <vehicle id="veh0" x="79.97" y="54.07" angle="343.74" type="DEFAULT_VEHTYPE" speed="5.74" pos="34.08" lane="2#0_0" slope="0.00"/>
        <vehicle id="veh1" x="76.14" y="11.62" angle="253.75" type="DEFAULT_VEHTYPE" speed="12.16" pos="6.76" lane="-5#0_0" slope="0.00"/>
        <vehicle id="veh2" x="114.69" y="175.71" angle="73.75" type="DEFAULT_VEHTYPE" speed="13.58" pos="11.81" lane="8#2_0" slope="0.00"/>
        <vehicle id="veh3" x="116.15" y="97.13" angle="163.72" type="DEFAULT_VEHTYPE" speed="8.72" pos="20.26" lane="-3#1_0" slope="0.00"/>
        <vehicle id="veh4" x="73.43" y="76.47" angle="343.74" type="DEFAULT_VEHTYPE" speed="5.42" pos="7.43" lane="2#1_0" slope="0.00"/>
        <vehicle id="veh5" x="137.62" y="78.28" angle="73.75" type="DEFAULT_VEHTYPE" speed="10.34" pos="6.53" lane="6#2_0" slope="0.00"/>
        <vehicle id="veh6" x="127.87" y="23.37" angle="73.74" type="DEFAULT_VEHTYPE" speed="8.01" pos="31.79" lane="5#1_0" slope="0.00"/>
        <vehicle id="veh7" x="132.42" y="132.14" angle="253.75" type="DEFAULT_VEHTYPE" speed="6.47" pos="18.96" lane="-7#2_0" slope="0.00"/>
        <vehicle id="veh8" x="160.52" y="123.56" angle="163.74" type="DEFAULT_VEHTYPE" speed="2.21" pos="7.31" lane="-4#1_0" slope="0.00"/>
    </timestep>
    <timestep time="18.00">
        <vehicle id="veh0" x="79.71" y="59.90" angle="0.20" type="DEFAULT_VEHTYPE" speed="5.99" pos="4.48" lane=":6_4_0" slope="0.00"/>
        <vehicle id="veh1" x="63.84" y="8.03" angle="253.75" type="DEFAULT_VEHTYPE" speed="12.81" pos="19.57" lane="-5#0_0" slope="0.00"/>
        <vehicle id="veh2" x="128.09" y="179.61" angle="73.75" type="DEFAULT_VEHTYPE" speed="13.96" pos="25.77" lane="8#2_0" slope="0.00"/>
        <vehicle id="veh3" x="118.74" y="88.27" angle="163.72" type="DEFAULT_VEHTYPE" speed="9.23" pos="29.49" lane="-3#1_0" slope="0.00"/>
        <vehicle id="veh4" x="71.39" y="83.46" angle="343.74" type="DEFAULT_VEHTYPE" speed="7.28" pos="14.71" lane="2#1_0" slope="0.00"/>
        <vehicle id="veh5" x="148.43" y="81.43" angle="73.75" type="DEFAULT_VEHTYPE" speed="11.26" pos="17.79" lane="6#2_0" slope="0.00"/>
        <vehicle id="veh6" x="131.24" y="24.35" angle="73.74" type="DEFAULT_VEHTYPE" speed="3.51" pos="35.30" lane="5#1_0" slope="0.00"/>
        <vehicle id="veh7" x="124.53" y="129.85" angle="253.75" type="DEFAULT_VEHTYPE" speed="8.22" pos="27.18" lane="-7#2_0" slope="0.00"/>
        <vehicle id="veh8" x="161.78" y="119.23" angle="163.74" type="DEFAULT_VEHTYPE" speed="4.51" pos="11.81" lane="-4#1_0" slope="0.00"/>
        <vehicle id="veh9" x="74.26" y="111.86" angle="73.74" type="DEFAULT_VEHTYPE" speed="0.00" pos="5.10" lane="7#1_0" slope="0.00"/>
    </timestep>
    <timestep time="19.00">
        <vehicle id="veh0" x="85.52" y="63.08" angle="68.09" type="DEFAULT_VEHTYPE" speed="6.79" pos="2.25" lane="6#1_0" slope="0.00"/>
        <vehicle id="veh1" x="52.01" y="4.58" angle="253.75" type="DEFAULT_VEHTYPE" speed="12.32" pos="31.89" lane="-5#0_0" slope="0.00"/>
        <vehicle id="veh2" x="140.64" y="183.27" angle="73.75" type="DEFAULT_VEHTYPE" speed="13.06" pos="38.83" lane="8#2_0" slope="0.00"/>
        <vehicle id="veh3" x="120.06" y="83.72" angle="163.72" type="DEFAULT_VEHTYPE" speed="4.73" pos="34.23" lane="-3#1_0" slope="0.00"/>
        <vehicle id="veh4" x="68.64" y="92.89" angle="343.74" type="DEFAULT_VEHTYPE" speed="9.83" pos="24.54" lane="2#1_0" slope="0.00"/>
        <vehicle id="veh5" x="158.29" y="84.30" angle="73.75" type="DEFAULT_VEHTYPE" speed="10.26" pos="28.05" lane="6#2_0" slope="0.00"/>
        <vehicle id="veh6" x="132.01" y="27.08" angle="34.69" type="DEFAULT_VEHTYPE" speed="3.54" pos="1.79" lane=":9_11_0" slope="0.00"/>
        <vehicle id="veh7" x="117.30" y="127.74" angle="253.75" type="DEFAULT_VEHTYPE" speed="7.53" pos="34.71" lane="-7#2_0" slope="0.00"/>
        <vehicle id="veh8" x="163.71" y="112.60" angle="163.74" type="DEFAULT_VEHTYPE" speed="6.90" pos="18.72" lane="-4#1_0" slope="0.00"/>
        <vehicle id="veh9" x="75.85" y="112.32" angle="73.74" type="DEFAULT_VEHTYPE" speed="1.67" pos="6.77" lane="7#1_0" slope="0.00"/>
    </timestep>
    <timestep time="20.00">
        <vehicle id="veh0" x="93.67" y="65.46" angle="73.73" type="DEFAULT_VEHTYPE" speed="8.49" pos="10.74" lane="6#1_0" slope="0.00"/>
        <vehicle id="veh1" x="42.18" y="5.05" angle="314.40" type="DEFAULT_VEHTYPE" speed="12.51" pos="44.40" lane="-5#0_0" slope="0.00"/>
        <vehicle id="veh10" x="15.91" y="83.69" angle="163.74" type="DEFAULT_VEHTYPE" speed="0.00" pos="5.10" lane="-1#1_0" slope="0.00"/>
        <vehicle id="veh2" x="145.88" y="173.73" angle="163.73" type="DEFAULT_VEHTYPE" speed="12.98" pos="51.82" lane="8#2_0" slope="0.00"/>
        <vehicle id="veh3" x="121.79" y="77.81" angle="163.74" type="DEFAULT_VEHTYPE" speed="6.16" pos="4.82" lane=":10_13_0" slope="0.00"/>
        <vehicle id="veh4" x="66.59" y="99.93" angle="343.74" type="DEFAULT_VEHTYPE" speed="7.33" pos="31.87" lane="2#1_0" slope="0.00"/>
        <vehicle id="veh5" x="163.82" y="85.91" angle="73.75" type="DEFAULT_VEHTYPE" speed="5.76" pos="33.82" lane="6#2_0" slope="0.00"/>
        <vehicle id="veh6" x="129.47" y="27.17" angle="308.17" type="DEFAULT_VEHTYPE" speed="2.64" pos="1.21" lane="-5#1_0" slope="0.00"/>
        <vehicle id="veh7" x="114.12" y="126.43" angle="249.55" type="DEFAULT_VEHTYPE" speed="3.45" pos="2.56" lane=":11_2_0" slope="0.00"/>
        <vehicle id="veh8" x="166.12" y="104.36" angle="163.74" type="DEFAULT_VEHTYPE" speed="8.59" pos="27.31" lane="-4#1_0" slope="0.00"/>
        <vehicle id="veh9" x="79.72" y="113.45" angle="73.74" type="DEFAULT_VEHTYPE" speed="4.03" pos="10.80" lane="7#1_0" slope="0.00"/>
    </timestep>
    <timestep time="21.00">
        <vehicle id="veh0" x="103.75" y="68.40" angle="73.73" type="DEFAULT_VEHTYPE" speed="10.50" pos="21.24" lane="6#1_0" slope="0.00"/>
        <vehicle id="veh1" x="38.84" y="16.51" angle="343.74" type="DEFAULT_VEHTYPE" speed="11.94" pos="56.33" lane="-5#0_0" slope="0.00"/>
        <vehicle id="veh10" x="16.30" y="82.34" angle="163.74" type="DEFAULT_VEHTYPE" speed="1.41" pos="6.51" lane="-1#1_0" slope="0.00"/>
        <vehicle id="veh2" x="149.79" y="160.33" angle="163.73" type="DEFAULT_VEHTYPE" speed="13.96" pos="65.78" lane="8#2_0" slope="0.00"/>
        <vehicle id="veh3" x="124.00" y="70.22" angle="163.74" type="DEFAULT_VEHTYPE" speed="7.91" pos="12.73" lane=":10_13_0" slope="0.00"/>
        <vehicle id="veh4" x="63.58" y="107.35" angle="334.39" type="DEFAULT_VEHTYPE" speed="8.08" pos="4.38" lane=":7_6_0" slope="0.00"/>
        <vehicle id="veh5" x="169.18" y="88.15" angle="66.29" type="DEFAULT_VEHTYPE" speed="5.84" pos="4.07" lane=":14_4_0" slope="0.00"/>
        <vehicle id="veh6" x="125.13" y="25.90" angle="253.74" type="DEFAULT_VEHTYPE" speed="4.53" pos="5.73" lane="-5#1_0" slope="0.00"/>
        <vehicle id="veh7" x="110.36" y="122.12" angle="216.15" type="DEFAULT_VEHTYPE" speed="6.00" pos="4.49" lane=":11_16_0" slope="0.00"/>
        <vehicle id="veh8" x="168.18" y="97.28" angle="163.74" type="DEFAULT_VEHTYPE" speed="7.38" pos="34.69" lane="-4#1_0" slope="0.00"/>
        <vehicle id="veh9" x="86.06" y="115.30" angle="73.74" type="DEFAULT_VEHTYPE" speed="6.61" pos="17.40" lane="7#1_0" slope="0.00"/>
    </timestep>
    <timestep time="22.00">
        <vehicle id="veh0" x="116.27" y="72.05" angle="73.73" type="DEFAULT_VEHTYPE" speed="13.04" pos="34.28" lane="6#1_0" slope="0.00"/>
        <vehicle id="veh1" x="35.48" y="28.06" angle="343.74" type="DEFAULT_VEHTYPE" speed="12.02" pos="68.36" lane="-5#0_0" slope="0.00"/>
        <vehicle id="veh10" x="17.13" y="79.52" angle="163.74" type="DEFAULT_VEHTYPE" speed="2.94" pos="9.45" lane="-1#1_0" slope="0.00"/>
        <vehicle id="veh11" x="122.25" y="125.85" angle="73.75" type="DEFAULT_VEHTYPE" speed="0.00" pos="5.10" lane="7#2_0" slope="0.00"/>
        <vehicle id="veh2" x="152.62" y="150.64" angle="163.73" type="DEFAULT_VEHTYPE" speed="10.09" pos="75.87" lane="8#2_0" slope="0.00"/>
        <vehicle id="veh3" x="126.84" y="60.50" angle="163.73" type="DEFAULT_VEHTYPE" speed="10.12" pos="8.44" lane="-3#0_0" slope="0.00"/>
        <vehicle id="veh4" x="57.43" y="109.87" angle="283.97" type="DEFAULT_VEHTYPE" speed="6.98" pos="11.36" lane=":7_6_0" slope="0.00"/>
        <vehicle id="veh5" x="171.94" y="93.07" angle="27.10" type="DEFAULT_VEHTYPE" speed="5.82" pos="9.88" lane=":14_4_0" slope="0.00"/>
        <vehicle id="veh6" x="119.00" y="24.12" angle="253.74" type="DEFAULT_VEHTYPE" speed="6.39" pos="12.12" lane="-5#1_0" slope="0.00"/>
        <vehicle id="veh7" x="110.77" y="115.56" angle="170.31" type="DEFAULT_VEHTYPE" speed="6.70" pos="1.07" lane="-3#1_0" slope="0.00"/>
        <vehicle id="veh8" x="168.30" y="92.15" angle="179.42" type="DEFAULT_VEHTYPE" speed="5.24" pos="4.36" lane=":14_6_0" slope="0.00"/>
        <vehicle id="veh9" x="94.74" y="117.83" angle="73.74" type="DEFAULT_VEHTYPE" speed="9.04" pos="26.44" lane="7#1_0" slope="0.00"/>
    </timestep>
    <timestep time="23.00">
        <vehicle id="veh1" x="32.16" y="39.44" angle="343.74" type="DEFAULT_VEHTYPE" speed="11.85" pos="80.21" lane="-5#0_0" slope="0.00"/>
        <vehicle id="veh10" x="18.41" y="75.13" angle="163.74" type="DEFAULT_VEHTYPE" speed="4.57" pos="14.02" lane="-1#1_0" slope="0.00"/>
        <vehicle id="veh11" x="124.65" y="126.55" angle="73.75" type="DEFAULT_VEHTYPE" speed="2.51" pos="7.61" lane="7#2_0" slope="0.00"/>
        <vehicle id="veh2" x="154.26" y="145.02" angle="163.73" type="DEFAULT_VEHTYPE" speed="5.86" pos="81.73" lane="8#2_0" slope="0.00"/>
        <vehicle id="veh3" x="130.40" y="48.30" angle="163.73" type="DEFAULT_VEHTYPE" speed="12.71" pos="21.15" lane="-3#0_0" slope="0.00"/>
        <vehicle id="veh4" x="49.95" y="108.11" angle="253.94" type="DEFAULT_VEHTYPE" speed="7.70" pos="4.87" lane="-7#0_0" slope="0.00"/>
        <vehicle id="veh5" x="171.09" y="98.71" angle="349.52" type="DEFAULT_VEHTYPE" speed="5.75" pos="1.45" lane="4#1_0" slope="0.00"/>
        <vehicle id="veh6" x="111.58" y="21.95" angle="253.74" type="DEFAULT_VEHTYPE" speed="7.72" pos="19.84" lane="-5#1_0" slope="0.00"/>
        <vehicle id="veh7" x="113.26" y="107.02" angle="163.72" type="DEFAULT_VEHTYPE" speed="8.89" pos="9.96" lane="-3#1_0" slope="0.00"/>
        <vehicle id="veh8" x="164.47" y="89.44" angle="233.31" type="DEFAULT_VEHTYPE" speed="4.82" pos="0.16" lane="-6#2_0" slope="0.00"/>
        <vehicle id="veh9" x="101.80" y="119.89" angle="73.74" type="DEFAULT_VEHTYPE" speed="7.35" pos="33.80" lane="7#1_0" slope="0.00"/>
    </timestep>
    <timestep time="24.00">
        <vehicle id="veh10" x="20.23" y="68.88" angle="163.74" type="DEFAULT_VEHTYPE" speed="6.51" pos="20.53" lane="-1#1_0" slope="0.00"/>
        <vehicle id="veh11" x="129.09" y="127.84" angle="73.75" type="DEFAULT_VEHTYPE" speed="4.62" pos="12.23" lane="7#2_0" slope="0.00"/>
        <vehicle id="veh2" x="153.81" y="139.47" angle="187.98" type="DEFAULT_VEHTYPE" speed="5.84" pos="5.20" lane=":15_6_0" slope="0.00"/>
        <vehicle id="veh3" x="132.97" y="39.48" angle="163.73" type="DEFAULT_VEHTYPE" speed="9.19" pos="30.34" lane="-3#0_0" slope="0.00"/>
        <vehicle id="veh4" x="40.41" y="105.32" angle="253.73" type="DEFAULT_VEHTYPE" speed="9.95" pos="14.82" lane="-7#0_0" slope="0.00"/>
        <vehicle id="veh5" x="169.04" y="105.77" angle="343.74" type="DEFAULT_VEHTYPE" speed="7.35" pos="8.80" lane="4#1_0" slope="0.00"/>
        <vehicle id="veh6" x="102.35" y="19.26" angle="253.74" type="DEFAULT_VEHTYPE" speed="9.62" pos="29.46" lane="-5#1_0" slope="0.00"/>
        <vehicle id="veh7" x="116.26" y="96.73" angle="163.72" type="DEFAULT_VEHTYPE" speed="10.71" pos="20.67" lane="-3#1_0" slope="0.00"/>
        <vehicle id="veh8" x="158.16" y="87.60" angle="253.74" type="DEFAULT_VEHTYPE" speed="6.58" pos="6.73" lane="-6#2_0" slope="0.00"/>
        <vehicle id="veh9" x="104.38" y="121.41" angle="64.97" type="DEFAULT_VEHTYPE" speed="3.13" pos="1.33" lane=":11_11_0" slope="0.00"/>
    </timestep>
    <timestep time="25.00">
        <vehicle id="veh10" x="22.65" y="60.59" angle="163.74" type="DEFAULT_VEHTYPE" speed="8.63" pos="29.17" lane="-1#1_0" slope="0.00"/>
        <vehicle id="veh11" x="134.81" y="129.51" angle="73.75" type="DEFAULT_VEHTYPE" speed="5.96" pos="18.19" lane="7#2_0" slope="0.00"/>
        <vehicle id="veh2" x="148.45" y="136.82" angle="248.07" type="DEFAULT_VEHTYPE" speed="6.10" pos="2.27" lane="-7#2_0" slope="0.00"/>
        <vehicle id="veh3" x="134.28" y="34.98" angle="163.73" type="DEFAULT_VEHTYPE" speed="4.69" pos="35.03" lane="-3#0_0" slope="0.00"/>
        <vehicle id="veh4" x="29.59" y="102.16" angle="253.73" type="DEFAULT_VEHTYPE" speed="11.27" pos="26.09" lane="-7#0_0" slope="0.00"/>
        <vehicle id="veh5" x="166.46" y="114.61" angle="343.74" type="DEFAULT_VEHTYPE" speed="9.21" pos="18.01" lane="4#1_0" slope="0.00"/>
        <vehicle id="veh6" x="90.85" y="15.91" angle="253.74" type="DEFAULT_VEHTYPE" speed="11.98" pos="5.83" lane=":5_1_0" slope="0.00"/>
        <vehicle id="veh7" x="118.83" y="87.94" angle="163.72" type="DEFAULT_VEHTYPE" speed="9.16" pos="29.83" lane="-3#1_0" slope="0.00"/>
        <vehicle id="veh8" x="149.72" y="85.13" angle="253.74" type="DEFAULT_VEHTYPE" speed="8.79" pos="15.53" lane="-6#2_0" slope="0.00"/>
        <vehicle id="veh9" x="103.23" y="123.27" angle="11.24" type="DEFAULT_VEHTYPE" speed="2.71" pos="2.60" lane=":11_19_0" slope="0.00"/>
    </timestep>
    <timestep time="26.00">
        <vehicle id="veh10" x="24.11" y="55.58" angle="163.74" type="DEFAULT_VEHTYPE" speed="5.22" pos="34.38" lane="-1#1_0" slope="0.00"/>
        <vehicle id="veh11" x="142.10" y="131.63" angle="73.75" type="DEFAULT_VEHTYPE" speed="7.59" pos="25.78" lane="7#2_0" slope="0.00"/>
        <vehicle id="veh2" x="140.48" y="134.49" angle="253.75" type="DEFAULT_VEHTYPE" speed="8.31" pos="10.58" lane="-7#2_0" slope="0.00"/>
        <vehicle id="veh3" x="137.82" y="29.27" angle="144.61" type="DEFAULT_VEHTYPE" speed="6.85" pos="6.30" lane=":9_7_0" slope="0.00"/>
        <vehicle id="veh4" x="23.10" y="100.27" angle="253.73" type="DEFAULT_VEHTYPE" speed="6.77" pos="32.85" lane="-7#0_0" slope="0.00"/>
        <vehicle id="veh5" x="163.36" y="125.25" angle="343.74" type="DEFAULT_VEHTYPE" speed="11.08" pos="29.09" lane="4#1_0" slope="0.00"/>
        <vehicle id="veh6" x="77.96" y="12.15" angle="253.75" type="DEFAULT_VEHTYPE" speed="13.43" pos="4.86" lane="-5#0_0" slope="0.00"/>
        <vehicle id="veh7" x="120.14" y="83.47" angle="163.72" type="DEFAULT_VEHTYPE" speed="4.66" pos="34.49" lane="-3#1_0" slope="0.00"/>
        <vehicle id="veh8" x="139.66" y="82.20" angle="253.74" type="DEFAULT_VEHTYPE" speed="10.47" pos="26.00" lane="-6#2_0" slope="0.00"/>
        <vehicle id="veh9" x="100.57" y="122.86" angle="284.15" type="DEFAULT_VEHTYPE" speed="2.78" pos="2.15" lane="-7#1_0" slope="0.00"/>
    </timestep>
    <timestep time="27.00">
        <vehicle id="veh10" x="25.97" y="53.44" angle="148.95" type="DEFAULT_VEHTYPE" speed="3.06" pos="0.43" lane=":2_11_0" slope="0.00"/>
        <vehicle id="veh11" x="147.74" y="133.28" angle="73.75" type="DEFAULT_VEHTYPE" speed="5.87" pos="31.66" lane="7#2_0" slope="0.00"/>
        <vehicle id="veh2" x="130.97" y="131.72" angle="253.75" type="DEFAULT_VEHTYPE" speed="9.90" pos="20.47" lane="-7#2_0" slope="0.00"/>
        <vehicle id="veh3" x="145.24" y="28.45" angle="87.39" type="DEFAULT_VEHTYPE" speed="7.78" pos="14.08" lane=":9_7_0" slope="0.00"/>
        <vehicle id="veh4" x="16.63" y="97.58" angle="244.85" type="DEFAULT_VEHTYPE" speed="7.07" pos="4.33" lane=":3_1_0" slope="0.00"/>
        <vehicle id="veh5" x="161.50" y="131.56" angle="343.58" type="DEFAULT_VEHTYPE" speed="6.58" pos="0.10" lane=":15_1_0" slope="0.00"/>
        <vehicle id="veh6" x="64.63" y="8.26" angle="253.75" type="DEFAULT_VEHTYPE" speed="13.88" pos="18.75" lane="-5#0_0" slope="0.00"/>
        <vehicle id="veh7" x="123.26" y="77.77" angle="148.12" type="DEFAULT_VEHTYPE" speed="6.62" pos="5.54" lane=":10_14_0" slope="0.00"/>
        <vehicle id="veh8" x="130.98" y="79.67" angle="253.74" type="DEFAULT_VEHTYPE" speed="9.04" pos="35.05" lane="-6#2_0" slope="0.00"/>
        <vehicle id="veh9" x="96.52" y="121.68" angle="253.75" type="DEFAULT_VEHTYPE" speed="4.22" pos="6.37" lane="-7#1_0" slope="0.00"/>
    </timestep>
    <timestep time="28.00">
        <vehicle id="veh10" x="27.20" y="56.42" angle="40.78" type="DEFAULT_VEHTYPE" speed="3.92" pos="1.12" lane="1#1_0" slope="0.00"/>
        <vehicle id="veh11" x="150.95" y="134.21" angle="73.75" type="DEFAULT_VEHTYPE" speed="3.35" pos="35.00" lane="7#2_0" slope="0.00"/>
        <vehicle id="veh2" x="119.07" y="128.25" angle="253.75" type="DEFAULT_VEHTYPE" speed="12.40" pos="32.87" lane="-7#2_0" slope="0.00"/>
        <vehicle id="veh3" x="153.48" y="30.84" angle="73.75" type="DEFAULT_VEHTYPE" speed="8.58" pos="8.47" lane="5#2_0" slope="0.00"/>
        <vehicle id="veh4" x="14.14" y="91.00" angle="189.99" type="DEFAULT_VEHTYPE" speed="7.43" pos="11.76" lane=":3_1_0" slope="0.00"/>
        <vehicle id="veh5" x="158.49" y="136.35" angle="326.64" type="DEFAULT_VEHTYPE" speed="5.77" pos="1.80" lane=":15_9_0" slope="0.00"/>
        <vehicle id="veh6" x="51.01" y="4.29" angle="253.75" type="DEFAULT_VEHTYPE" speed="14.19" pos="32.94" lane="-5#0_0" slope="0.00"/>
        <vehicle id="veh7" x="128.90" y="76.10" angle="100.29" type="DEFAULT_VEHTYPE" speed="6.17" pos="11.72" lane=":10_14_0" slope="0.00"/>
        <vehicle id="veh8" x="125.86" y="79.85" angle="273.08" type="DEFAULT_VEHTYPE" speed="5.30" pos="4.75" lane=":10_0_0" slope="0.00"/>
        <vehicle id="veh9" x="90.86" y="120.03" angle="253.75" type="DEFAULT_VEHTYPE" speed="5.89" pos="12.26" lane="-7#1_0" slope="0.00"/>
    </timestep>
    <timestep time="29.00">
        <vehicle id="veh10" x="25.53" y="62.13" angle="343.74" type="DEFAULT_VEHTYPE" speed="5.95" pos="7.08" lane="1#1_0" slope="0.00"/>
        <vehicle id="veh11" x="151.34" y="134.33" angle="73.75" type="DEFAULT_VEHTYPE" speed="0.41" pos="35.41" lane="7#2_0" slope="0.00"/>
        <vehicle id="veh3" x="163.60" y="33.79" angle="73.75" type="DEFAULT_VEHTYPE" speed="10.54" pos="19.01" lane="5#2_0" slope="0.00"/>
        <vehicle id="veh4" x="15.93" y="83.61" angle="163.74" type="DEFAULT_VEHTYPE" speed="7.61" pos="5.18" lane="-1#1_0" slope="0.00"/>
        <vehicle id="veh5" x="153.41" y="137.85" angle="283.69" type="DEFAULT_VEHTYPE" speed="5.52" pos="7.32" lane=":15_9_0" slope="0.00"/>
        <vehicle id="veh6" x="41.53" y="7.30" angle="343.74" type="DEFAULT_VEHTYPE" speed="13.80" pos="46.73" lane="-5#0_0" slope="0.00"/>
        <vehicle id="veh7" x="135.46" y="77.65" angle="74.91" type="DEFAULT_VEHTYPE" speed="6.76" pos="4.28" lane="6#2_0" slope="0.00"/>
        <vehicle id="veh8" x="123.18" y="84.47" angle="331.49" type="DEFAULT_VEHTYPE" speed="5.47" pos="1.19" lane="3#1_0" slope="0.00"/>
        <vehicle id="veh9" x="82.77" y="117.67" angle="253.75" type="DEFAULT_VEHTYPE" speed="8.43" pos="20.69" lane="-7#1_0" slope="0.00"/>
    </timestep>
    <timestep time="30.00">
        <vehicle id="veh10" x="23.31" y="69.72" angle="343.74" type="DEFAULT_VEHTYPE" speed="7.91" pos="14.98" lane="1#1_0" slope="0.00"/>
        <vehicle id="veh11" x="151.38" y="134.34" angle="73.75" type="DEFAULT_VEHTYPE" speed="0.05" pos="35.46" lane="7#2_0" slope="0.00"/>
        <vehicle id="veh3" x="176.11" y="37.43" angle="73.75" type="DEFAULT_VEHTYPE" speed="13.03" pos="32.04" lane="5#2_0" slope="0.00"/>
        <vehicle id="veh4" x="18.71" y="74.08" angle="163.74" type="DEFAULT_VEHTYPE" speed="9.94" pos="15.12" lane="-1#1_0" slope="0.00"/>
        <vehicle id="veh5" x="148.02" y="136.69" angle="257.45" type="DEFAULT_VEHTYPE" speed="5.53" pos="2.72" lane="-7#2_0" slope="0.00"/>
        <vehicle id="veh6" x="37.50" y="21.10" angle="343.74" type="DEFAULT_VEHTYPE" speed="14.38" pos="61.11" lane="-5#0_0" slope="0.00"/>
        <vehicle id="veh7" x="143.37" y="79.95" angle="73.75" type="DEFAULT_VEHTYPE" speed="8.24" pos="12.52" lane="6#2_0" slope="0.00"/>
        <vehicle id="veh8" x="121.01" y="91.91" angle="343.72" type="DEFAULT_VEHTYPE" speed="7.74" pos="8.93" lane="3#1_0" slope="0.00"/>
        <vehicle id="veh9" x="72.91" y="114.80" angle="253.75" type="DEFAULT_VEHTYPE" speed="10.26" pos="30.95" lane="-7#1_0" slope="0.00"/>
    </timestep>
</fcd-export>
