format: 1
name: sample
attributes:
  unit: { type: select, options: [kilo, gram], default: kilos }
  verbose: { type: toggle, default: maybe }
  year: { allow: numbers, default: next }
  one: { default: [a, b] }
  note: { default: null }
  again: { default: "{{batch}}" }
  hen: { default: "{{egg}}" }
  egg: { prefix: "{{hen}}" }
steps:
  - command: close-ledger
    rules: [{ keep: { batch: body } }]
