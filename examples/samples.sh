#!/usr/bin/env bash
# Makes, in the current folder, the files that the examples in the manual name.
set -euo pipefail
cp -R "$(dirname "$0")"/data/* .

sattnc mod --noise 12 --seed 1 frames.txt -o pass.wav
sattnc mod --noise 12 --seed 1 --baud 9600 frames.txt -o pass9600.wav
sattnc mod --noise 6 --seed 1 --framing ax100-asm frames.txt -o coded.wav
head -c 4096 /dev/zero | tr '\0' U > dump.bin

mkdir -p outbox
echo 'Hello from orbit.' > outbox/hello.txt
seq 2000 > outbox/numbers.txt
sattnc pacsat serve outbox --replay --to kiss < /dev/null > capture.kss
sattnc pacsat receive -q --store falcon capture.kss > /dev/null
