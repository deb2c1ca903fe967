format: 1
name: sample
attributes:
  tool: {}
steps:
  - command: {{tool}}
  - command: {{tool}} --close
  - command: @echo off
  - command: echo Total: 12
  - command: [ -f ledger.csv ] && echo found
  - command: ! grep -q error ledger.log
  - command: *.sh
  - command: "type c:\ledger\q1.csv"
  - rest: { url: https://ledger.test/{{tool}}/state }
    rules:
      - keep: { ids: $.entries[*].id }
      - when: { $.entries: { exists: true } }
        keep:
          id: @.id
  - comand: the rest is still checked
