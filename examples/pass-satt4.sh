#!/usr/bin/env bash
# A pass of a SATT4, through audio both ways: the ground selects bank 0, and a user is then digipeated.
# The receiver saves power, so each exchange begins with a frame to wake it.
set -euo pipefail

sattnc mod --timed --rate 12000 -o uplink.wav <<'FRAMES'
+70.5 GROUND>APRS:>wake up
+72.5 GROUND>APRS::SATX-1   :!OUT $22secret{1
+90.5 W1AW>APRS,ARISS:>hello
+92.5 W1AW>APRS,ARISS:>hello
FRAMES
sattnc demod --time uplink.wav \
  | sattnc run satt4 -q --set 'PASSWORD secret' --sensors <(echo 72,135,842,700) --replay --for 130s --power \
  | sattnc mod --timed --rate 12000 -o downlink.wav
sattnc demod --time downlink.wav | tee heard.txt
sattnc tlm-decode --cal satt4 --to table heard.txt
