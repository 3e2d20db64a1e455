# A made-up satellite.
name: SAMPLE-2
norad: 90002
transmitters:
  downlink:
    frequency: 436.531e+6
    modulation: FSK
    baudrate: 4800
    framing: AX100 ASM+Golay
