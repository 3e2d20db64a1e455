"""A channel at each of its levels in one WAV file, and the threshold of what was heard from that."""

from pathlib import Path

import numpy as np
from scipy.io import wavfile

from air import RATE, Channel, random_frame


def write_wav(path: Path, audio: np.ndarray) -> None:
    wavfile.write(path, RATE, np.round(audio / np.abs(audio).max() * 24_000).astype(np.int16))


def write_ladder(path: Path, channel: Channel, per_level: int, rng: np.random.Generator) -> set[bytes]:
    rungs = [[random_frame(rng) for _ in range(per_level)] for _ in channel.levels]
    write_wav(path, np.concatenate([channel.render(f, level, rng) for f, level in zip(rungs, channel.levels)]))
    return {frame for rung in rungs for frame in rung}


def threshold(channel: Channel, sent: set[bytes], heard: list[bytes]) -> float:
    return channel.levels[-1] + 0.5 - len(channel.levels) * len(sent & set(heard)) / len(sent)
