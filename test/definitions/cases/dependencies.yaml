format: 1
name: sample
attributes:
  mode: { type: select, options: [full, partial] }
  broken: { type: select, options: full }
  since: {}
dependencies:
  - { when: { mod: full }, set: { sinse: hidden } }
  - { when: { mode: [full, partal] }, set: { since: hide } }
  - { when: { since: today }, set: { mode: hidden } }
  - { when: { mode: full }, set: { mode: readonly } }
  - { when: { mode: {} }, set: {} }
  - { when: { broken: full }, set: { since: hidden } }
steps:
  - command: close-ledger
