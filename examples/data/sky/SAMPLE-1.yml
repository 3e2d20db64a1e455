# A made-up satellite.
name: SAMPLE-1
norad: 90001
transmitters:
  downlink:
    frequency: 436.431e+6
    modulation: FSK
    baudrate: 9600
    framing: AX.25 G3RUH
