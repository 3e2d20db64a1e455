#!/usr/bin/env bash
# A balloon's tracker, replayed: the GPS drops out, the computer restarts, and then a sensor fails.
# Writes tracker.state and flight.wav here, and prints the frames that a receiver hears.
set -euo pipefail
data=$(dirname "$0")/data

# In flight, give --gps /dev/ttyACM0 or --gps gpsd, pipe the sensor program in, and leave out --replay.
tracker() {
  sattnc tlm-encode --call N0CALL-11 --path WIDE2-1 --style base91 --range 'Battery=3..4.3,Temp=-70..40' --send-defs \
    --every 60s --state tracker.state --replay --gps "$1" "$2"
}

{
  tracker <(head -n 72 "$data/flight.nmea") <(head -n 37 "$data/readings.csv")
  tracker <(tail -n +73 "$data/flight.nmea") <(sed 2,37d "$data/readings.csv")
} | sattnc mod --timed --rate 8000 -o flight.wav

sattnc demod --start 2026-06-01T10:00:00Z flight.wav
