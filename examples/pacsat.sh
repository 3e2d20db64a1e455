#!/usr/bin/env bash
# A PACSAT pass through noisy 9600 baud audio. The first round leaves holes, and requests fill them.
set -euo pipefail
mkdir -p outbox
seq 5000 > outbox/numbers.txt
echo 'Hello from orbit.' > outbox/hello.txt

radio() { sattnc mod --baud 9600 --txdelay 20ms --gap 0s --noise "$1" --seed "$2" | sattnc demod -q --baud 9600; }
wanted() { sattnc pacsat dir --store ground --to csv | awk -F, 'NR > 1 && $NF != 100 { print $1 }'; }

sattnc pacsat serve outbox --replay < /dev/null | radio 7 0 | sattnc pacsat receive --store ground
for round in 1 2 3 4 5 6; do
  for want in dir $(wanted); do
    sattnc pacsat request --store ground --call N0CALL --sat PACSAT-11 "$want" | radio 12 "$round" \
      | sattnc pacsat serve outbox --replay --count 0 | radio 8.5 "$round" | sattnc pacsat receive -q --store ground
  done
  [ -n "$(wanted)" ] || break
done
sattnc pacsat dir --store ground
