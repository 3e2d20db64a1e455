#!/usr/bin/env python3
"""Prints how far, at worst, each of Skyfield's rises and sets is from the nearest one in the JSON on stdin."""

import json
import sys
from datetime import datetime

from skyfield.api import load, wgs84

CULMINATION = 1

scale = load.timescale()
passes = [json.loads(line) for line in sys.stdin]
differences = []
for satellite in load.tle_file(sys.argv[1], ts=scale):
    ours = [row[key] for row in passes if row["norad"] == satellite.model.satnum for key in ("rise", "set")]
    ours = [datetime.fromisoformat(time) for time in ours if time]
    times, events = satellite.find_events(wgs84.latlon(38.98, -76.48), scale.utc(2026, 8, 22), scale.utc(2026, 8, 23))
    for time in times[events != CULMINATION]:
        differences.append(min(abs((time.utc_datetime() - our).total_seconds()) for our in ours))
print(json.dumps({"events": len(differences), "worst": max(differences)}))
