#!/usr/bin/env bash
# A made-up cubesat's binary frames, through noisy audio and its Kaitai Struct layout, to a table and a plot.
# Writes mysat.wav and mysat.svg here.
set -euo pipefail
data=$(dirname "$0")/data

# An export has its newest frame first.
sort "$data/mysat.csv" | sattnc mod --baud 9600 --noise 12 --seed 1 -o mysat.wav
sattnc demod --modem auto mysat.wav |
  sattnc tlm-decode --ksy "$data/mysat.ksy" --cal "$data/mysat.toml" --to wide --plot mysat.svg
