#!/usr/bin/env bash
# A MIM on a balloon, strapped to send every 8 s, through audio to the telemetry page.
set -euo pipefail

printf 'time,A1,A2,A3,A4,bits\n0,182,170,190,253,00000\n10,181,165,125,135,10000\n' > sensors.csv
sattnc run mim --set 'MYCALL N0CALL-11' --set 'STRAPS A1 A2' --sensors sensors.csv --replay --for 20s < /dev/null \
  | sattnc mod --timed --rate 12000 | sattnc demod | sattnc tlm-decode --defs "$(dirname "$0")/data/balloon.defs" --to table
