"""Runs the product and Dire Wolf and gives the frames that each printed, or the time that it took."""

import re
import resource
import subprocess
from pathlib import Path

PEER_SETTINGS = [["-P+"], ["-P+", "-F1"]]


def product_frames(command: str, baud: int, path: Path, *options: str) -> list[bytes]:
    arguments = [command, "demod", "--baud", str(baud), *options, "--to", "hex", str(path)]
    run = subprocess.run(arguments, capture_output=True, check=True)
    return [bytes.fromhex(line) for line in run.stdout.decode().splitlines()]


def peer_frames(command: str, baud: int, setting: list[str], path: Path) -> list[bytes]:
    text = subprocess.run([command, "-h", "-B", str(baud), *setting, path], capture_output=True).stdout
    frames: list[bytes] = []
    for offset, row in re.findall(r"^ +([0-9a-f]{3}): ((?: [0-9a-f]{2}){1,16})", text.decode("latin-1"), re.M):
        frames.append((b"" if offset == "000" else frames.pop()) + bytes.fromhex(row))
    return frames


def cpu_seconds(command: list[str]) -> float:
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    subprocess.run(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, check=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def peak_megabytes(command: list[str]) -> float:
    run = subprocess.run(["time", "-f", "%M", *command], stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, check=True)
    return int(run.stderr.split()[-1]) / 1000
