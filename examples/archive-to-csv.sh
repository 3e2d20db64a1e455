#!/usr/bin/env bash
# A folder of logs, in any mix of formats, to CSV in engineering units and a plot.
# Usage: archive-to-csv.sh [FOLDER]. Writes telemetry.csv and telemetry.svg here.
set -euo pipefail
archive=${1:-$(dirname "$0")/data/archive}

sattnc tlm-decode --unique --backfill --plot telemetry.svg "$archive" > telemetry.csv
head -n 4 telemetry.csv
