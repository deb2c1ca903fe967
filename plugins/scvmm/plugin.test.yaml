# yaml-language-server: $schema=../../schema/test.schema.json
connection: { server: 127.0.0.1, port: 1, user: jobs, password: s3cret-word }
with: { machine: burst-k3x9qa2m-f7w2c, prefix: burst-k3x9qa2m-, template: worker, host: hv1 }

tests:
  - name: keeps the state and the id
    calls: [{ command: &script { contains: Invoke-Command }, reply: { stdout: '{"state":"running","reference":"7"}' } }]
    expect: { status: ok, parameters: { state: running, reference: "7" }, output: { notContains: s3cret } }

  - name: lists
    with: { action: list, machine: "" }
    calls: [{ command: *script, reply: { stdout: '{"machines":["burst-k3x9qa2m-f7w2c"]}' } }]
    expect: { status: ok, parameters: { machines: '["burst-k3x9qa2m-f7w2c"]' } }

  - name: gives VMM's own message
    with: { action: create }
    calls: [{ command: *script, reply: { stdout: '{"error":"The host is full"}' } }]
    expect: { status: failed, reason: { contains: The host is full } }

  - name: does not take silence for success
    with: { action: terminate }
    calls: [{ command: *script, reply: { stdout: "" } }]
    expect: { status: failed, reason: { contains: no answer } }

  - name: refuses a wildcard in a name
    with: { action: terminate, machine: burst-* }
    expect: { refused: { contains: machine } }
