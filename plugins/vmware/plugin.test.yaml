# yaml-language-server: $schema=../../schema/test.schema.json
connection: { url: "http://127.0.0.1:1", user: jobs, password: s3cret-word }
with:
  {
    machine: burst-k3x9qa2m-f7w2c,
    prefix: burst-k3x9qa2m-,
    queue: burst,
    template: worker,
    datacenter: East,
    cluster: Batch,
    customization: by-name,
  }

tests:
  - name: finds a machine by its name, and logs out
    calls:
      - &login
        request: POST http://127.0.0.1:1/api/session
        headers: { authorization: Basic am9iczpzM2NyZXQtd29yZA== }
        reply: { status: 201, headers: { content-type: application/json }, text: '"the-sessi0n"' }
      - &on
        request: &find GET http://127.0.0.1:1/api/vcenter/vm?names=burst-k3x9qa2m-f7w2c
        headers: { vmware-api-session-id: the-sessi0n }
        reply: { json: [{ vm: vm-7, name: burst-k3x9qa2m-f7w2c, power_state: POWERED_ON }] }
      - &logout { request: "DELETE http://127.0.0.1:1/api/session", reply: { status: 204 } }
    expect:
      { status: ok, parameters: { state: { startsWith: running }, reference: vm-7 }, output: { notContains: sessi0n } }

  - name: sees that it is missing
    calls: [*login, &none { request: *find, reply: { json: [] } }, *logout]
    expect: { status: ok, parameters: { state: { startsWith: missing } } }

  - name: touches neither of two machines of one name
    with: { action: terminate }
    calls: [*login, { request: *find, reply: { json: [{ vm: vm-7 }, { vm: vm-8 }] } }, *logout]
    expect: { status: failed, reason: { contains: does not tell } }

  - name: gives vCenter's own message
    calls:
      [
        {
          request: "POST http://127.0.0.1:1/api/session",
          reply:
            { status: 401, json: { error_type: UNAUTHENTICATED, messages: [{ default_message: Wrong password }] } },
        },
      ]
    expect: { status: failed, reason: { contains: "UNAUTHENTICATED: Wrong password" } }

  - name: deploys into a folder, and waits for the power
    with: &all { action: create, folder: /Jobs/Night shift/, datastore: fast, library: images }
    calls:
      - *login
      - *none
      - &datacenter {
          request: "GET http://127.0.0.1:1/api/vcenter/datacenter?names=East",
          reply: { json: [{ datacenter: dc-1 }] },
        }
      - &outer {
          request: "GET http://127.0.0.1:1/api/vcenter/folder?type=VIRTUAL_MACHINE&datacenters=dc-1&names=Jobs",
          reply: { json: [{ folder: group-1 }] },
        }
      - &inner {
          request: "GET http://127.0.0.1:1/api/vcenter/folder?type=VIRTUAL_MACHINE&datacenters=dc-1&names=Night%20shift&parent_folders=group-1",
          reply: { json: [{ folder: group-2 }] },
        }
      - &cluster {
          request: "GET http://127.0.0.1:1/api/vcenter/cluster?datacenters=dc-1&names=Batch",
          reply: { json: [{ cluster: domain-1 }] },
        }
      - &datastore {
          request: "GET http://127.0.0.1:1/api/vcenter/datastore?datacenters=dc-1&names=fast",
          reply: { json: [{ datastore: store-1 }] },
        }
      - &library { request: "POST http://127.0.0.1:1/api/content/library?action=find", reply: { json: [lib-1] } }
      - &template
        request: POST http://127.0.0.1:1/api/content/library/item?action=find
        json: { name: worker, type: vm-template, library_id: lib-1 }
        reply: { json: [item-1] }
      - request: POST http://127.0.0.1:1/api/vcenter/vm-template/library-items/item-1?action=deploy
        json:
          name: burst-k3x9qa2m-f7w2c
          description: A machine of the Jobwright queue burst
          placement: { folder: group-2, cluster: domain-1 }
          vm_home_storage: { datastore: store-1 }
          disk_storage: { datastore: store-1 }
          guest_customization: { name: by-name }
          powered_on: true
        reply: { text: '"vm-7"' }
      - &off { request: *find, reply: { json: [{ vm: vm-7, name: burst-k3x9qa2m-f7w2c, power_state: POWERED_OFF }] } }
      - *on
      - *logout
    expect: { status: ok, parameters: { reference: vm-7 } }

  - name: deploys nothing if the machine is there
    with: { action: create }
    calls: [*login, *on, *logout]

  - name: names a datacenter that is not there
    with: *all
    calls: [*login, *none, { request: { contains: /datacenter }, reply: { json: [] } }, *logout]
    expect: { status: failed, reason: { matches: 'no (\w+ )?datacenter "' } }

  - name: names a folder that is not there
    with: *all
    calls: [*login, *none, *datacenter, *outer, { request: { contains: /folder }, reply: { json: [] } }, *logout]
    expect: { status: failed, reason: { matches: 'no (\w+ )?folder "' } }

  - name: names a cluster that is not there
    with: *all
    calls:
      [*login, *none, *datacenter, *outer, *inner, { request: { contains: /cluster }, reply: { json: [] } }, *logout]
    expect: { status: failed, reason: { matches: 'no (\w+ )?cluster "' } }

  - name: names a datastore that is not there
    with: *all
    calls:
      [
        *login,
        *none,
        *datacenter,
        *outer,
        *inner,
        *cluster,
        { request: { contains: /datastore }, reply: { json: [] } },
        *logout,
      ]
    expect: { status: failed, reason: { matches: 'no (\w+ )?datastore "' } }

  - name: names a library that is not there
    with: *all
    calls:
      [
        *login,
        *none,
        *datacenter,
        *outer,
        *inner,
        *cluster,
        *datastore,
        { request: { contains: /library }, reply: { json: [] } },
        *logout,
      ]
    expect: { status: failed, reason: { matches: 'no (\w+ )?library "' } }

  - name: names a template that is not there
    with: *all
    calls:
      [
        *login,
        *none,
        *datacenter,
        *outer,
        *inner,
        *cluster,
        *datastore,
        *library,
        { request: { contains: /item }, reply: { json: [] } },
        *logout,
      ]
    expect: { status: failed, reason: { matches: 'no (\w+ )?template "' } }

  - name: starts, also if another was quicker
    with: { action: start }
    calls:
      [
        *login,
        *off,
        {
          request: "POST http://127.0.0.1:1/api/vcenter/vm/vm-7/power?action=start",
          reply: { status: 400, json: { error_type: ALREADY_IN_DESIRED_STATE, messages: [{ default_message: No }] } },
        },
        *logout,
      ]

  - name: asks the guest to shut down
    with: { action: stop }
    calls:
      [
        *login,
        *on,
        &shutdown {
          request: "POST http://127.0.0.1:1/api/vcenter/vm/vm-7/guest/power?action=shutdown",
          reply: { status: 204 },
        },
        *logout,
      ]

  - name: powers off a guest without VMware Tools
    with: { action: stop }
    calls:
      - *login
      - *on
      - {
          <<: *shutdown,
          reply: { status: 503, json: { error_type: SERVICE_UNAVAILABLE, messages: [{ default_message: No }] } },
        }
      - &powerOff { request: "POST http://127.0.0.1:1/api/vcenter/vm/vm-7/power?action=stop", reply: { status: 204 } }
      - *logout

  - name: powers off and deletes
    with: { action: terminate }
    calls:
      [
        *login,
        *on,
        *powerOff,
        { request: "DELETE http://127.0.0.1:1/api/vcenter/vm/vm-7", reply: { status: 204 } },
        *logout,
      ]

  - name: terminates what is not there, though the logout fails
    with: { action: terminate }
    calls: [*login, *none, { <<: *logout, reply: { status: 503 } }]

  - name: lists its own machines
    with: { action: list, machine: "" }
    calls:
      [
        *login,
        *datacenter,
        {
          request: "GET http://127.0.0.1:1/api/vcenter/vm?datacenters=dc-1",
          reply: { json: [{ name: ledger }, { name: burst-k3x9qa2m-f7w2c }] },
        },
        *logout,
      ]
    expect: { status: ok, parameters: { machines: '["burst-k3x9qa2m-f7w2c"]' } }

  - name: reports a refused search
    with: { action: find }
    calls:
      [
        *login,
        &refused {
          request: { contains: 127.0.0.1 },
          reply: { status: 403, json: { error_type: UNAUTHORIZED, messages: [{ default_message: Not for you }] } },
        },
        *logout,
      ]
    expect: &failed { status: failed, reason: { contains: Not for you } }

  - name: reports a refused list
    with: { action: list }
    calls: [*login, *datacenter, *refused, *logout]
    expect: *failed

  - name: reports a refused search for the datacenter
    with: *all
    calls: [*login, *none, *refused, *logout]
    expect: *failed

  - name: reports a refused search for a folder
    with: *all
    calls: [*login, *none, *datacenter, *refused, *logout]
    expect: *failed

  - name: reports a refused search for an inner folder
    with: *all
    calls: [*login, *none, *datacenter, *outer, *refused, *logout]
    expect: *failed

  - name: reports a refused search for the cluster
    with: *all
    calls: [*login, *none, *datacenter, *outer, *inner, *refused, *logout]
    expect: *failed

  - name: reports a refused search for the datastore
    with: *all
    calls: [*login, *none, *datacenter, *outer, *inner, *cluster, *refused, *logout]
    expect: *failed

  - name: reports a refused search for the library
    with: *all
    calls: [*login, *none, *datacenter, *outer, *inner, *cluster, *datastore, *refused, *logout]
    expect: *failed

  - name: reports a refused search for the template
    with: *all
    calls: [*login, *none, *datacenter, *outer, *inner, *cluster, *datastore, *library, *refused, *logout]
    expect: *failed

  - name: reports a refused deployment
    with: *all
    calls: [*login, *none, *datacenter, *outer, *inner, *cluster, *datastore, *library, *template, *refused, *logout]
    expect: *failed

  - name: reports a refused start
    with: { action: start }
    calls: [*login, *off, *refused, *logout]
    expect: *failed

  - name: reports a refused power-off
    with: { action: terminate }
    calls: [*login, *on, *refused, *logout]
    expect: *failed

  - name: reports a refused deletion
    with: { action: terminate }
    calls: [*login, *off, *refused, *logout]
    expect: *failed

  - name: takes the datacenter's own folder if none is named
    with: { action: create }
    calls: [*login, *none, *datacenter, { <<: *outer, request: { endsWith: names=vm } }, *refused, *logout]
    expect: *failed

  - name: names an outer folder that is not there
    with: *all
    calls: [*login, *none, *datacenter, { <<: *outer, reply: { json: [] } }, *logout]
    expect: { status: failed, reason: { contains: no folder "Jobs" } }

  - name: stops what has just stopped
    with: { action: stop }
    calls:
      [
        *login,
        *on,
        { <<: *shutdown, reply: &already { status: 400, json: { error_type: ALREADY_IN_DESIRED_STATE } } },
        *logout,
      ]

  - name: deletes what has just stopped
    with: { action: terminate }
    calls: [*login, *on, { <<: *powerOff, reply: *already }, { request: { startsWith: DELETE } }, *logout]

  - name: tests the connection
    connectionTest: true
    calls: [*login, { request: "GET http://127.0.0.1:1/api/vcenter/datacenter", reply: { json: [] } }, *logout]
