meta:
  id: sample1
  title: A made-up satellite that sends text in AX.25
doc: |
  :field message: text
seq:
  - {id: header, size: 16}
  - {id: text, type: str, size-eos: true, encoding: ASCII}
