title: Neither a format nor a name
steps:
  - nam: Nothing to do
  - command: { shell: bash }
  - rest: { path: /ledgers }
  - rest: { url: "https://ledger.test", auth: { type: basic } }
  - command: echo {{period}}
