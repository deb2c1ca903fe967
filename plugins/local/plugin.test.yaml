# yaml-language-server: $schema=../../schema/test.schema.json
connection: { folder: /srv/machines, database: "postgres://jobs:pa55word@db/jobs", key: key-of-the-installation }

tests:
  - name: finds a worker that runs
    with: { action: find, machine: burst-a-1 }
    calls:
      - &checks { command: { contains: command -v flock } }
      - command: { contains: state missing }
        reply: { stdout: "state running\ncomputer alpha\n" }
    expect: { status: ok, parameters: { state: running, reference: alpha } }

  - name: does not call a machine missing that is on another computer
    with: { action: find, machine: burst-a-1, reference: alpha }
    calls:
      - command: { contains: uname -n }
        reply: { exit: 1, stdout: "refused: it is on the computer alpha, and this is beta\n" }
    expect: { status: failed, reason: { contains: "it is on the computer alpha, and this is beta" } }

  - name: makes a folder, and starts nothing yet
    with: { action: create, machine: burst-a-1 }
    calls: [*checks, { command: { startsWith: mkdir } }]
    expect: { status: ok, steps: { Start: skipped } }

  - name: starts a worker with no secret among its arguments
    with: { action: start, machine: burst-a-1 }
    calls: [*checks, { command: { contains: --queued-only, notContains: pa55word } }]
    expect: { status: ok }

  - name: says why a worker has ended at once
    with: { action: start, machine: burst-a-1 }
    calls:
      - *checks
      - command: { contains: --queued-only }
        reply: { exit: 1, stdout: "refused: its worker has ended: the database refuses the password\n" }
    expect: { status: failed, reason: { contains: the database refuses the password } }

  - name: keeps the folder when it powers down
    with: { action: stop, machine: burst-a-1 }
    calls: [*checks, { command: { contains: kill -s } }]
    expect: { status: ok, steps: { Remove: skipped } }

  - name: removes nothing if the worker cannot be ended
    with: { action: terminate, machine: burst-a-1 }
    calls:
      - *checks
      - command: { contains: kill -s }
        reply: { exit: 1, stdout: "refused: its worker does not end\n" }
    expect: { status: failed, reason: { contains: its worker does not end } }

  - name: ends the worker before it removes the folder
    with: { action: terminate, machine: burst-a-1 }
    calls: [*checks, { command: { contains: kill -s } }, { command: { startsWith: rm -rf } }]
    expect: { status: ok }

  - name: lists only the machines of its queue
    with: { action: list, prefix: burst-a- }
    calls:
      - *checks
      - command: { startsWith: ls }
        reply: { stdout: "burst-a-1\nburst-a-2\nother-b-1\n" }
    expect: { status: ok, parameters: { machines: '["burst-a-1","burst-a-2"]' } }
