#!/usr/bin/env bash
# A pass of ANDE, through audio both ways. It listens for one second in every twenty, so the first call is missed.
set -euo pipefail

sattnc mod --timed --rate 12000 -o uplink.wav <<'FRAMES'
+10.0 W1AW>APRS,ARISS:>anyone there?
+20.5 W1AW>APRS,ARISS:>anyone there?
+45.0 K1ABC>APRS::ANDE-3   :hello from orbit{7
+70.0 W1AW>APRS::ANDE-1   :SEU
FRAMES
sattnc demod --time uplink.wav | sattnc run ande-a -q --replay --for 2m | sattnc mod --timed --rate 12000 -o downlink.wav
sattnc demod --time downlink.wav
