- id: cstar
  name: cstar check
  description: Check C★ files and their headers
  entry: cstar check
  language: python
  files: \.[ch]$
  require_serial: true
