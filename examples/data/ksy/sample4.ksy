meta:
  id: sample4
  title: A made-up satellite that sends no call sign
  endian: be
doc: |
  :field uptime: uptime
  :field battery: battery
  :field temperature: temperature
seq:
  - {id: kind, contents: [1]}
  - {id: uptime, type: u4, doc: 'value = uptime [s]'}
  - {id: battery, type: u2, doc: 'value = battery / 1000 [V]'}
  - {id: temperature, type: u1, doc: 'value = temperature - 128 [degC]'}
