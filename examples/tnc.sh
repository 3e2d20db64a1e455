#!/usr/bin/env bash
# A whole TNC: audio in on stdin, audio out on stdout, speech on stderr.
# Usage: rec -q -t wav - | tnc.sh N0CALL | play -q -
# SENSORS names a CSV file or a FIFO of counts, and GPS a source of positions. Without them, no telemetry is sent.
# Further options go to every stage: with --replay, a recording is its own clock.
set -euo pipefail
call=${1:-N0CALL}
options=("${@:2}")

sattnc demod --time \
  | sattnc digi -k --call "$call" "${options[@]}" \
  | sattnc speak -k --call "${call%-*}-3" --ack "${options[@]}" \
  | sattnc beacon -k --call "$call" --every 3m '>on the air' "${options[@]}" \
  | sattnc tlm-encode -k --call "$call" --every 2m --gps "${GPS:-/dev/null}" "${options[@]}" "${SENSORS:-/dev/null}" \
  | sattnc seu-scan -k --call "$call" "${options[@]}" \
  | sattnc mod
