"""Prints the packets that softlora or lora-phy finds in a cf32 file, as hex.

    lora_receivers.py softlora|lora-phy FILE SPREADING_FACTOR BANDWIDTH RATE
"""

import logging
import sys
from unittest.mock import Mock

import numpy as np

logging.disable()
peer, samples = sys.argv[1], np.fromfile(sys.argv[2], np.complex64)
factor, bandwidth, rate = map(int, sys.argv[3:])
# lora-phy takes digital silence for a preamble.
noise = np.random.default_rng(1).normal(0, 1e-3, (rate // 2, 2)).view(complex)[:, 0].astype(np.complex64)
samples = np.concatenate([noise, samples, noise])
if peer == "softlora":
    from softlora import LoRaDecoder

    packets = LoRaDecoder(sf=factor, bw=bandwidth, fs=rate, fc=436.5e6).decode_iq(samples)
    payloads = [packet.payload_bytes for packet in packets if packet.ok]
else:
    # Its simulator needs Python 3.12, and its receiver does not.
    sys.modules["lora_phy.multi"] = Mock()
    from lora_phy import LoRaReceiver

    receiver = LoRaReceiver(436.5e6, factor, bandwidth, rate, preamble_len=8)
    decoded = [receiver.decode(symbols) for symbols in receiver.demodulate(samples)[0]]
    payloads = [data[:-2] for data, crc in decoded if list(data[-2:]) == list(crc)]
for payload in payloads:
    print(bytes(np.array(payload, np.uint8)).hex())
