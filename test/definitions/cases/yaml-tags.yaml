format: 1
name: sample
steps:
  - command: close-ledger
    rules: !!omap [print: done]
    description: !!set { a }
