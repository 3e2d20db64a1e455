#!/usr/bin/env bash
# From a band of I/Q to named telemetry, on the sample band. Writes band.jsonl here.
# For a real station, put rtl_sdr in front, and use the lists and orbits that docs/guides/satellites.md downloads.
set -euo pipefail
data=$(dirname "$0")/data

sattnc demod --offset all --modem auto --start 2026-06-01T10:00:00Z --to json "$data/band_436.5M_192k.cu8.gz" \
  | sattnc identify --satellites "$data/sky" --orbits "$data/sky.tle" --position 38.98,-76.48 --to json \
  | tee band.jsonl \
  | sattnc tlm-decode --ksy "$data/ksy"
sattnc heard band.jsonl
