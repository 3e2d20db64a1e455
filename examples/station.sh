#!/usr/bin/env bash
# An unattended satgate: it logs what an RTL-SDR hears, gates it to APRS-IS, and submits one satellite's frames to a
# telemetry database. station.service runs it, and has the settings. The frames travel as JSON, which says if one was repaired.
set -euo pipefail
: "${CALL:?}" "${POSITION:?}" "${FREQUENCY:?}" "${APRS_IS:?}" "${SATTNC_PASSCODE:?}" "${SIDS_URL:?}" "${NORAD:?}" "${SATELLITE_CALL:?}"

rtl_fm -f "$FREQUENCY" -s 48k |
  sattnc demod --rate 48000 --start now --to json |
  tee -a heard.jsonl |
  sattnc igate -k --to json --call "$CALL" --server "$APRS_IS" |
  sattnc submit --url "$SIDS_URL" --norad "$NORAD" --from-call "$SATELLITE_CALL" --call "$CALL" --position "$POSITION" --spool spool
