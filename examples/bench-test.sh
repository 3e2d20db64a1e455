#!/usr/bin/env bash
# A transmitter on the bench: beacons go through a bad radio, which sox plays, and `inspect` says what is wrong with it.
# Writes bad-radio.wav and bad-radio.svg here.
set -euo pipefail

sattnc beacon --call N0CALL --every 2s --count 5 --replay '>bench test' < /dev/null |
  sattnc mod --timed --txdelay 600ms -o beacons.wav

# The radio's clock is 2.1 % slow, it has one de-emphasis too many, and its power supply hums and hisses.
sox beacons.wav radio.wav speed 0.979 lowpass -1 300 lowpass -1 4000 gain -n -6
sox -R radio.wav supply.wav synth sine 50 synth whitenoise mix vol 0.25
sox -R -m radio.wav supply.wav bad-radio.wav

sattnc inspect --plot bad-radio.svg bad-radio.wav
