- id: cstar
  name: cstar check
  description: Check C★ files
  entry: cstar check
  language: python
  files: \.c$
  require_serial: true
