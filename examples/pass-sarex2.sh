#!/usr/bin/env bash
# A contact with the SAREX robot, through audio both ways, and the ground crew's log of it.
set -euo pipefail

sattnc mod --timed --rate 12000 -o uplink.wav <<'FRAMES'
+10 W1AW>WA4SIR <SABM cmd P>:
+13 W1AW>WA4SIR <RR res nr=1>:
+15 W1AW>WA4SIR <UA res F>:
FRAMES
sattnc demod --time uplink.wav | sattnc run sarex2 --replay --for 181s | sattnc mod --timed --rate 12000 -o downlink.wav
sattnc demod --time downlink.wav | tee heard.txt
sattnc robot reconcile heard.txt
