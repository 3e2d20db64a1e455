"""Runs Debian's gr-satellites on a WAV file. It is told not to submit what it hears."""

import os
import subprocess
from pathlib import Path

# Debian's gr-satellites 4.4 uses names that GNU Radio 3.10 moved, and gives it bytes where it now wants a list.
LAUNCHER = """
import runpy, sys, pmt
from gnuradio import blocks, gr, pdu
blocks.byte_t, blocks.float_t, blocks.complex_t = gr.types.byte_t, gr.types.float_t, gr.types.complex_t
blocks.pdu_to_tagged_stream, blocks.tagged_stream_to_pdu = pdu.pdu_to_tagged_stream, pdu.tagged_stream_to_pdu
init_u8vector = pmt.init_u8vector
pmt.init_u8vector = lambda length, values: init_u8vector(length, list(values))
sys.argv[0] = "/usr/bin/gr_satellites"
runpy.run_path(sys.argv[0], run_name="__main__")
"""
os.environ["GR_SATELLITES_SUBMIT_TLM"] = "0"


def describe(path: Path, transmitter: str) -> Path:
    """Writes the SatYAML of one transmitter beside the audio."""
    description = path.with_suffix(".yml")
    description.write_text("{name: test, norad: 99999, data: {d: unknown}, "
                           f"transmitters: {{t: {{frequency: 435.0e+6, data: [d], {transmitter}}}}}}}")
    return description


def command(description: Path, path: Path) -> list[str]:
    return ["/usr/bin/python3", "-c", LAUNCHER, str(description), "--wavfile", str(path), "--hexdump",
            "--kiss_out", str(path.with_suffix(".kss"))]


def frames(description: Path, path: Path, setting: list[str]) -> set[bytes]:
    subprocess.run([*command(description, path), *setting], capture_output=True, check=True, timeout=300)
    escaped = path.with_suffix(".kss").read_bytes().split(b"\xc0")
    plain = (frame.replace(b"\xdb\xdc", b"\xc0").replace(b"\xdb\xdd", b"\xdb") for frame in escaped)
    return {frame[1:] for frame in plain if frame[:1] == b"\x00"}
