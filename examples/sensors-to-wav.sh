#!/usr/bin/env bash
# Sensor readings to telemetry frames to audio, and back again with nothing but the audio to go on.
# Writes flight.wav here.
set -euo pipefail
data=$(dirname "$0")/data

sattnc tlm-encode --call N0CALL-11 --defs "$data/balloon.defs" --send-defs < "$data/sensors.csv" | sattnc mod -o flight.wav
sattnc demod flight.wav | sattnc tlm-decode --to table
