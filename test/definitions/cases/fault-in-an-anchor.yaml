format: 1
name: sample
steps:
  - &close { command: close-ledger, descripton: Closes it }
  - *close
  - { <<: *close, name: Again }
  - *open
