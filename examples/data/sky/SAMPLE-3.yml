# A made-up satellite.
name: SAMPLE-3
norad: 90003
transmitters:
  downlink:
    frequency: 436.565e+6
    modulation: AFSK
    baudrate: 1200
    af_carrier: 1700
    deviation: 500
    framing: AX.25
