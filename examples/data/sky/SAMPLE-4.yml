# A made-up satellite.
name: SAMPLE-4
norad: 90004
transmitters:
  downlink:
    frequency: 436.531e+6
    modulation: FSK
    baudrate: 4800
    framing: AX100 ASM+Golay
