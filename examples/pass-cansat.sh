#!/usr/bin/env bash
# The CANSAT transmitter sends one line at each of its speeds, and a receiver for each finds its own.
set -euo pipefail

printf 'CN0CALL\rDCQ\rSslow\rM9600\rSfast\r' | sattnc run cansat | sattnc mod -o downlink.wav
sattnc demod downlink.wav
sattnc demod --baud 9600 downlink.wav
