format: 1
name: command
title: Command
description: Runs a script, and keeps a value from its output.

attributes:
  target:
    label: Target
    default: world
    required: true

show:
  result: Result

steps:
  # An exit code other than 0 fails the job. A value stays text: it cannot run as code.
  - name: Run
    command: |
      echo Working on {{target}}
      echo Result: 42
    rules:
      - when:
          line:
            startsWith: "Result:"
        keep:
          result:
            from: line
            after: "Result:"
            trim: true
