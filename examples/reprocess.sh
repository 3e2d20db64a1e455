#!/usr/bin/env bash
# Decodes a folder of recordings on several machines with GNU parallel, and prints all frames as JSON in order of time.
#
#   reprocess.sh RECORDINGS WORK HOSTS [DEMOD OPTIONS...]
#   reprocess.sh passes work :,pi@shack,8/big.example.org --modem auto > frames.jsonl
#
# HOSTS are ssh logins, separated by commas, and ":" is this machine. The others need sattnc, parallel and rsync. Each
# recording's name must hold its date and time. If the run is interrupted, start it again with the same WORK folder. It
# then decodes only the recordings that are new, unfinished or failed.
set -euo pipefail
if (($# < 3)); then
  echo "usage: $0 RECORDINGS WORK HOSTS [DEMOD OPTIONS...]" >&2
  exit 2
fi
recordings=$1 hosts=$3
mkdir -p "$2/frames"
work=$(realpath "$2")
shift 3
cd "$recordings"

# parallel knows a job by its place in the list, so the list may only grow at its end.
touch "$work/list"
find . -type f -print0 | LC_ALL=C sort -z | LC_ALL=C comm -z -23 - <(LC_ALL=C sort -z "$work/list") > "$work/new"
cat "$work/new" >> "$work/list"

status=0
parallel --null --arg-file "$work/list" --sshlogin "$hosts" --transferfile {} --cleanup \
  --joblog "$work/jobs" --resume-failed --results "$work/frames/{#}.out" --quote \
  sattnc demod --quiet --start name --to json "$@" {} > /dev/null || status=$?
find "$work/frames" -name '*.err' -exec cat {} + >&2

# Every line begins with its time.
find "$work/frames" -name '*.out' -print0 | LC_ALL=C sort --files0-from=- --stable --field-separator=, --key=1,1
exit $((status > 0))
