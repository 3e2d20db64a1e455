#!/usr/bin/env bash
# An unattended station. It logs what an RTL-SDR hears, passes it to APRS-IS, and submits one satellite's frames to a
# telemetry database. station.service runs it, and lists the settings. A gateway whose server is not set is left out.
set -euo pipefail
: "${CALL:?}" "${FREQUENCY:?}"
[[ -z ${APRS_IS:-} ]] || : "${SATTNC_PASSCODE:?}"
[[ -z ${SIDS_URL:-} ]] || : "${POSITION:?}" "${NORAD:?}" "${SATELLITE_CALL:?}"

to_aprs_is() {
  if [[ -n ${APRS_IS:-} ]]; then
    sattnc igate -k --to json --call "$CALL" --server "$APRS_IS"
  else
    cat
  fi
}

to_database() {
  if [[ -n ${SIDS_URL:-} ]]; then
    sattnc submit --url "$SIDS_URL" --norad "$NORAD" --from-call "$SATELLITE_CALL" --call "$CALL" --position "$POSITION" --spool spool
  else
    cat > /dev/null
  fi
}

# rtl_sdr exits when its stick is unplugged, so the service is started again. rtl_fm would stay silent for ever.
rtl_sdr -f "$FREQUENCY" -s 240k - |
  sattnc demod --iq --rate 240k --sample-format cu8 --start now --to json |
  tee -ai heard.jsonl |
  to_aprs_is |
  to_database
