"""Runs one pass with satnogs-client's own code, and prints the time and the hex of each frame that it would upload.

    satnogs_pass.py DECODER IQ_FILE

Every address is on loopback, and nothing is uploaded. The client's local time is set to another zone, so that a frame whose time
it ignored would show.
"""

import base64
import json
import os
import socket
import sys
import time
from datetime import UTC, datetime
from pathlib import Path

decoder, recording = sys.argv[1:]
with socket.socket(type=socket.SOCK_DGRAM) as probe:
    probe.bind(("127.0.0.1", 0))
    port = probe.getsockname()[1]
app, output = Path("app").resolve(), Path("data").resolve()
app.mkdir()
output.mkdir()
os.environ.update(GR_SATELLITES_ENABLED="True", GR_SATELLITES_APP=decoder, GR_SATELLITES_KEEPLOGS="True", UDP_DUMP_HOST="127.0.0.1",
                  UDP_DUMP_PORT=str(port), SATNOGS_APP_PATH=str(app), SATNOGS_OUTPUT_PATH=str(output), SATNOGS_STATION_ID="1",
                  SATNOGS_NETWORK_API_URL="http://127.0.0.1:9/", SATNOGS_ARTIFACTS_API_URL="http://127.0.0.1:9/", SENTRY_ENABLED="False",
                  SATNOGS_INCOMPLETE_OUTPUT_PATH=str(app / "incomplete"), TZ="Asia/Tokyo")
time.tzset()

from satnogsclient.radio.grsat import GrSat  # noqa: E402


def wait_until(has_happened):
    deadline = time.monotonic() + 30
    while not has_happened() and time.monotonic() < deadline:
        time.sleep(0.05)


observation = GrSat(123, 25544, datetime.now(UTC).replace(tzinfo=None), 48_000)
observation.start_gr_satellites()
try:
    wait_until(lambda: "listening" in Path(observation.log_file).read_text())
    samples = Path(recording).read_bytes()
    with socket.socket(type=socket.SOCK_DGRAM) as radio:
        for first in range(0, len(samples), 1472):
            radio.sendto(samples[first:first + 1472], ("127.0.0.1", port))
            time.sleep(184 / 48_000)
    wait_until(lambda: Path(observation.kiss_file).stat().st_size > 0)
finally:
    observation.stop_gr_satellites()

for path in sorted(output.glob("data_123_*")):
    heard = datetime.strptime(path.name.split("_")[2], "%Y-%m-%dT%H-%M-%S")
    print(f"{heard:%Y-%m-%dT%H:%M:%SZ}", base64.b64decode(json.loads(path.read_text())["pdu"]).hex())
