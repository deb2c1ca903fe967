# yaml-language-server: $schema=../../schema/test.schema.json
connection:
  {
    url: "http://127.0.0.1:1",
    loginUrl: "http://127.0.0.1:1",
    tenant: t,
    clientId: c,
    clientSecret: s3cret-word,
    subscription: s,
    resourceGroup: g,
  }
with:
  {
    machine: burst-k3x9qa2m-f7w2c,
    prefix: burst-k3x9qa2m-,
    location: westeurope,
    size: Standard_D2s_v5,
    image: /images/worker,
    network: batch,
  }

tests:
  - name: finds a machine by its name
    calls:
      - &token
        request: POST http://127.0.0.1:1/t/oauth2/v2.0/token
        fields: { grant_type: client_credentials, scope: "http://127.0.0.1:1/.default" }
        reply: { json: { access_token: the-t0ken, expires_in: 3600 } }
      - &running
        request: &get GET http://127.0.0.1:1/subscriptions/s/resourceGroups/g/providers/Microsoft.Compute/virtualMachines/burst-k3x9qa2m-f7w2c?api-version=2024-07-01&$expand=instanceView
        headers: { authorization: Bearer the-t0ken }
        reply:
          {
            json:
              {
                id: vm-1,
                properties:
                  { provisioningState: Succeeded, instanceView: { statuses: [{ code: PowerState/running }] } },
              },
          }
    expect: { status: ok, parameters: { state: { startsWith: running }, reference: vm-1 } }

  - name: takes one that is off while it is made for starting
    calls:
      - *token
      - &creating {
          request: *get,
          reply:
            {
              json:
                {
                  id: vm-1,
                  properties:
                    { provisioningState: Creating, instanceView: { statuses: [{ code: PowerState/stopped }] } },
                },
            },
        }
    expect: { status: ok, parameters: { state: { startsWith: starting } } }

  - name: sees that it is stopping
    calls:
      - *token
      - {
          request: *get,
          reply:
            {
              json:
                {
                  id: vm-1,
                  properties:
                    { provisioningState: Updating, instanceView: { statuses: [{ code: PowerState/deallocating }] } },
                },
            },
        }
    expect: { status: ok, parameters: { state: { startsWith: stopping } } }

  - name: sees that it is stopped
    calls:
      - *token
      - {
          request: *get,
          reply:
            {
              json:
                {
                  id: vm-1,
                  properties:
                    { provisioningState: Succeeded, instanceView: { statuses: [{ code: PowerState/deallocated }] } },
                },
            },
        }
    expect: { status: ok, parameters: { state: { startsWith: stopped } } }

  - name: takes one that failed to start for stopped
    calls:
      - *token
      - {
          request: *get,
          reply: { json: { id: vm-1, properties: { provisioningState: Failed, instanceView: { statuses: [] } } } },
        }
    expect: { status: ok, parameters: { state: { startsWith: stopped } } }

  - name: sees that it is terminating
    calls:
      - *token
      - &deleting {
          request: *get,
          reply:
            {
              json:
                {
                  id: vm-1,
                  properties:
                    { provisioningState: Deleting, instanceView: { statuses: [{ code: PowerState/running }] } },
                },
            },
        }
    expect: { status: ok, parameters: { state: { startsWith: terminating } } }

  - name: sees that it is missing
    calls: [*token, &none { request: *get, reply: { status: 404, json: { error: { code: ResourceNotFound } } } }]
    expect: { status: ok, parameters: { state: { startsWith: missing } } }

  - name: does not take a wrong subscription for a missing machine
    calls:
      [
        *token,
        { request: *get, reply: { status: 404, json: { error: { code: SubscriptionNotFound, message: No such } } } },
      ]
    expect: { status: failed, reason: { contains: "SubscriptionNotFound: No such" } }

  - name: fails on an answer that is no machine
    calls: [*token, { request: *get, reply: { json: {} } }]
    expect: { status: failed, reason: { contains: does not describe } }

  - name: refuses a short name
    with: { action: terminate, machine: b }
    calls: [*token, { <<: *none, request: { contains: /b? } }]
    expect: { status: failed, reason: { contains: 14 to 35 } }

  - name: creates a Windows machine whose disk and interface go with it
    connection: { adminPassword: adm1n-word }
    with: { action: create }
    calls:
      - *token
      - *none
      - request: &nic PUT http://127.0.0.1:1/subscriptions/s/resourceGroups/g/providers/Microsoft.Network/networkInterfaces/burst-k3x9qa2m-f7w2c_nic?api-version=2024-05-01
        fields:
          $..subnet.id: /subscriptions/s/resourceGroups/g/providers/Microsoft.Network/virtualNetworks/batch/subnets/default
        reply: &updating { status: 201, json: { id: nic-1, properties: { provisioningState: Updating } } }
      - request: &getNic { contains: _nic? }
        reply: &ready { json: { id: nic-1, properties: { provisioningState: Succeeded } } }
      - request: &put PUT http://127.0.0.1:1/subscriptions/s/resourceGroups/g/providers/Microsoft.Compute/virtualMachines/burst-k3x9qa2m-f7w2c?api-version=2024-07-01
        json:
          location: westeurope
          properties:
            hardwareProfile: { vmSize: Standard_D2s_v5 }
            storageProfile:
              imageReference: { id: /images/worker }
              osDisk:
                {
                  name: burst-k3x9qa2m-f7w2c_os,
                  createOption: FromImage,
                  deleteOption: Delete,
                  managedDisk: { storageAccountType: StandardSSD_LRS },
                }
            osProfile: { computerName: k3x9qa2m-f7w2c, adminUsername: azureuser, adminPassword: adm1n-word }
            networkProfile:
              networkInterfaces: [{ id: nic-1, properties: { primary: true, deleteOption: Delete } }]
        reply: &accepted { status: 201, json: { id: vm-1 } }
      - *creating
      - *running
    expect: { status: ok, parameters: { reference: vm-1 }, output: { notContains: adm1n } }

  - name: creates a Linux machine with every setting, and says why Azure could not make it
    with:
      {
        action: create,
        sshKey: ssh-ed25519 AAAA,
        zone: "2",
        identity: /ids/worker,
        tags: '{"team": "ops"}',
        userData: echo hello,
        securityGroup: /groups/batch,
      }
    calls:
      - *token
      - *none
      - { request: *nic, fields: { $..networkSecurityGroup.id: /groups/batch }, reply: *ready }
      - request: *put
        fields:
          $.zones[0]: "2"
          $.tags.team: ops
          $.identity.userAssignedIdentities.*~: /ids/worker
          $..keyData: ssh-ed25519 AAAA
          $..customData: ZWNobyBoZWxsbw==
        reply: *accepted
      - request: *get
        reply:
          {
            json:
              {
                properties:
                  { provisioningState: Failed, instanceView: { statuses: [{ level: Error, message: No room }] } },
              },
          }
    expect: { status: failed, reason: { contains: No room } }

  - name: creates nothing if the machine is there
    with: { action: create }
    calls: [*token, *running]

  - name: starts
    with: { action: start }
    calls:
      [
        *token,
        *running,
        {
          request: "POST http://127.0.0.1:1/subscriptions/s/resourceGroups/g/providers/Microsoft.Compute/virtualMachines/burst-k3x9qa2m-f7w2c/start?api-version=2024-07-01",
          reply: { status: 202 },
        },
      ]

  - name: deallocates, and gives Azure's own message
    with: { action: stop }
    calls:
      - *token
      - *running
      - request: POST http://127.0.0.1:1/subscriptions/s/resourceGroups/g/providers/Microsoft.Compute/virtualMachines/burst-k3x9qa2m-f7w2c/deallocate?api-version=2024-07-01
        reply: { status: 409, json: { error: { code: ScopeLocked, message: It is locked } } }
    expect: { status: failed, reason: { contains: "ScopeLocked: It is locked" } }

  - name: deletes the machine, and then only its own leftovers
    with: { action: terminate }
    calls:
      - *token
      - *running
      - {
          request: "DELETE http://127.0.0.1:1/subscriptions/s/resourceGroups/g/providers/Microsoft.Compute/virtualMachines/burst-k3x9qa2m-f7w2c?api-version=2024-07-01",
          reply: { status: 202 },
        }
      - *deleting
      - *none
      - request:
          &search {
            startsWith: "GET http://127.0.0.1:1/subscriptions/s/resourceGroups/g/resources?api-version=2021-04-01&",
          }
        reply:
          json:
            nextLink: http://127.0.0.1:1/more
            value:
              - {
                  id: /subscriptions/s/disks/data,
                  name: burst-k3x9qa2m-f7w2c_lun_0_2_4f1c,
                  type: Microsoft.Compute/disks,
                }
              - {
                  id: /subscriptions/s/disks/added,
                  name: burst-k3x9qa2m-f7w2c_DataDisk_0,
                  type: Microsoft.Compute/disks,
                }
              - {
                  id: /subscriptions/s/disks/copy,
                  name: copy-of-burst-k3x9qa2m-f7w2c_os,
                  type: Microsoft.Compute/disks,
                }
              - {
                  id: /subscriptions/s/snapshots/kept,
                  name: burst-k3x9qa2m-f7w2c_os,
                  type: Microsoft.Compute/snapshots,
                }
      - request: GET http://127.0.0.1:1/more
        reply:
          {
            json:
              {
                value:
                  [
                    {
                      id: /subscriptions/s/networkInterfaces/n,
                      name: burst-k3x9qa2m-f7w2c_nic,
                      type: Microsoft.Network/networkInterfaces,
                    },
                  ],
              },
          }
      - {
          request: &disk "DELETE http://127.0.0.1:1/subscriptions/s/disks/data?api-version=2024-03-02",
          reply: { status: 202 },
          times: 2,
        }
      - { request: *disk, reply: { status: 204 } }
      - {
          request: "DELETE http://127.0.0.1:1/subscriptions/s/networkInterfaces/n?api-version=2024-05-01",
          reply: { status: 200 },
        }

  - name: terminates what is not there, even without its resource group
    with: { action: terminate }
    calls:
      [*token, *none, { request: *search, reply: { status: 404, json: { error: { code: ResourceGroupNotFound } } } }]

  - name: lists its own machines from every page
    with: { action: list, machine: "" }
    calls:
      - *token
      - request: &list GET http://127.0.0.1:1/subscriptions/s/resourceGroups/g/providers/Microsoft.Compute/virtualMachines?api-version=2024-07-01
        reply: { json: { value: [{ name: burst-k3x9qa2m-a }, { name: ledger }], nextLink: "http://127.0.0.1:1/2" } }
      - { request: "GET http://127.0.0.1:1/2", reply: { json: { value: [], nextLink: "http://127.0.0.1:1/3" } } }
      - { request: "GET http://127.0.0.1:1/3", reply: { json: { value: [{ name: burst-k3x9qa2m-b }] } } }
    expect: { status: ok, parameters: { machines: '["burst-k3x9qa2m-a","burst-k3x9qa2m-b"]' } }

  - name: lists none
    with: { action: list, machine: "" }
    calls: [*token, &empty { request: *list, reply: { json: { value: [] } } }]
    expect: { status: ok, parameters: { machines: { exists: false } } }

  - name: reports a refused list
    with: { action: list }
    calls:
      [
        *token,
        &refused {
          request: { contains: 127.0.0.1 },
          reply: { status: 403, json: { error: { code: AuthorizationFailed, message: Not for you } } },
        },
      ]
    expect: &failed { status: failed, reason: { contains: Not for you } }

  - name: reports a refused page
    with: { action: list }
    calls: [*token, { request: *list, reply: { json: { nextLink: "http://127.0.0.1:1/2" } } }, *refused]
    expect: *failed

  - name: makes no machine without its interface
    with: { action: create }
    calls:
      - *token
      - *none
      - { request: *nic, reply: *updating }
      - { request: *getNic, reply: { json: { properties: { provisioningState: Failed } } } }
    expect: { status: failed, reason: { contains: network interface } }

  - name: reports a refused interface
    with: { action: create }
    calls: [*token, *none, *refused]
    expect: *failed

  - name: reports a refused creation
    with: { action: create }
    calls: [*token, *none, { request: *nic, reply: *ready }, *refused]
    expect: *failed

  - name: reports a refused start
    with: { action: start }
    calls: [*token, *running, *refused]
    expect: *failed

  - name: reports a refused deletion
    with: { action: terminate }
    calls: [*token, *running, *refused]
    expect: *failed

  - name: reports a refused search for leftovers
    with: { action: terminate }
    calls: [*token, *none, *refused]
    expect: *failed

  - name: reports a refused deletion of a leftover
    with: { action: terminate }
    calls:
      [
        *token,
        *none,
        {
          request: *search,
          reply:
            &interface {
              json:
                {
                  value:
                    [
                      {
                        id: /subscriptions/s/networkInterfaces/n,
                        name: burst-k3x9qa2m-f7w2c_nic,
                        type: Microsoft.Network/networkInterfaces,
                      },
                    ],
                },
            },
        },
        *refused,
      ]
    expect: *failed

  - name: deletes the interface of a creation that failed
    with: { action: terminate }
    calls:
      - *token
      - *none
      - { request: *search, reply: { json: { value: [], nextLink: "http://127.0.0.1:1/more" } } }
      - { request: "GET http://127.0.0.1:1/more", reply: *interface }
      - { request: { endsWith: /n?api-version=2024-05-01 }, reply: { status: 204 }, times: 2 }

  - name: tests the connection
    connectionTest: true
    calls: [*token, *empty]
