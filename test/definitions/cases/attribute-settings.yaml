format: 1
name: sample
connection:
  host: {}
  region: { type: lookup, load: { command: regions } }
  user: { env: LEDGER USER }
  pin: { type: password, secret: false, env: PIN }
  code: { env: PIN }
attributes:
  host: {}
  cost centre: {}
  mode: { type: dropdown, options: [a, b] }
  size: { type: select }
  unit: { type: select, options: [kg, g, kg] }
  report: { type: lookup }
  note: { separator: ",", checked: "-v" }
steps:
  - command: close-ledger
