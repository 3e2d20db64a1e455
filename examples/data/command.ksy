meta:
  id: command
  title: The telecommands of a made-up cubesat
  endian: le
doc: |
  :field length: length
  :field opcode: opcode
  :field seconds: body.seconds
  :field text: body.text
  :field crc: crc
seq:
  - {id: start, contents: [0x1a, 0xcf]}
  - {id: length, type: u1, doc: The number of bytes in the body.}
  - {id: opcode, type: u1, enum: opcode}
  - id: body
    size: length
    type:
      switch-on: opcode
      cases:
        opcode::set_period: period
        opcode::say: message
  - {id: crc, type: u2}
types:
  period:
    seq:
      - {id: seconds, type: u2, valid: {min: 10}}
  message:
    seq:
      - {id: text, type: str, size-eos: true, encoding: ASCII}
enums:
  opcode:
    0: ping
    1: set_period
    2: say
