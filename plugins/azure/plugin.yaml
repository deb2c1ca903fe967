# yaml-language-server: $schema=../../schema/plugin.schema.json
format: 1
name: azure
title: Microsoft Azure
description: Makes, starts, deallocates and deletes the Azure virtual machines of a managed queue.

connection:
  tenant: { label: Tenant ID, required: true }
  clientId: { label: Client ID, required: true }
  clientSecret: { label: Client secret, type: password, required: true }
  subscription: { label: Subscription ID, required: true, exclude: "/?#" }
  resourceGroup: { label: Resource group, required: true, exclude: "/?#" }
  adminPassword: { label: Administrator's password, type: password, description: Of Windows machines. }
  url: { label: Resource Manager, default: "https://management.azure.com" }
  loginUrl: { label: Login service, default: "https://login.microsoftonline.com" }

attributes:
  action: { label: Action, type: select, options: [find, create, start, stop, terminate, list], default: find }
  machine: { label: Machine, exclude: "*?[]'\\ ", description: The queue sets it. }
  prefix: { label: Prefix, exclude: "*?[]'\\ ", description: The queue sets it. }
  location: { label: Location, required: true, description: Such as westeurope. }
  zone: { label: Availability zone }
  size: { label: Size, required: true, description: Such as Standard_D2s_v5. }
  image: { label: Image, required: true, description: The resource id of a generalised image that starts a worker. }
  diskType: { label: Disk type, default: StandardSSD_LRS }
  securityType: { label: Security type, description: "TrustedLaunch, if the image needs it." }
  network: { label: Virtual network, required: true }
  subnet: { label: Subnet, default: default }
  networkGroup: { label: The network's resource group, default: "{{resourceGroup}}" }
  securityGroup: { label: Network security group, description: Its resource id. }
  adminUser: { label: Administrator, default: azureuser }
  sshKey: { label: Administrator's public key, type: textarea, description: For Linux. }
  identity: { label: Managed identity, description: The resource id of a user-assigned one. }
  userData: { label: Custom data, type: textarea }
  tags: { label: Tags, type: textarea, description: A JSON object. }

presets:
  azure:
    url: "{{url}}/subscriptions/{{subscription}}/resourceGroups/{{resourceGroup}}"
    timeout: 1m
    retry: 3
    auth:
      type: oauth2
      tokenUrl: "{{loginUrl}}/{{tenant}}/oauth2/v2.0/token"
      clientId: "{{clientId}}"
      clientSecret: "{{clientSecret}}"
      clientAuth: body
      scope: "{{url}}/.default"

connectionTest:
  rest: &machines { preset: azure, path: /providers/Microsoft.Compute/virtualMachines?api-version=2024-07-01 }
  append: { response: false }

steps:
  - name: List
    if: { "{{action}}": list }
    rest: *machines
    append: { response: false }
    rules: &names
      - when: &ours { "$.value[?(@.name.startsWith({{prefix}}))].name": { exists: true } }
        keep: { page: "$.value[?(@.name.startsWith({{prefix}}))].name" }
        all: true
      - keep: { items: { from: "{{page}}", regex: '^\[(.*)\]$' } }
      - when: *ours
        keep: { names: '{{names|default:""}},{{items}}' }
      - keep: { list: { from: "{{names}}", after: "," } }
      - when: *ours
        keep: { machines: "[{{list}}]" }
      - &next
        keep: { next: $.nextLink }
      - &last
        when: { status: success, not: { $.nextLink: { notEquals: "" } } }
        then: complete
      - &error
        when:
          { status: failure, $.error.code: { notEquals: &gone [ResourceNotFound, NotFound, ResourceGroupNotFound] } }
        keep: { code: $.error.code, error: $.error.message }
        then: fail
        message: "Azure answered {{code}}: {{error}}"
    verify: { every: 100ms, timeout: 10m, rest: &page { preset: azure, url: "{{next}}" }, append: false, rules: *names }

  - name: Find
    if: { "{{action}}": { notEquals: list } }
    rest: &machine
      preset: azure
      path: /providers/Microsoft.Compute/virtualMachines/{{machine}}?api-version=2024-07-01&$expand=instanceView
    append: { response: false }
    rules:
      - keep:
          reference: $.id
          state: "starting {{machine}}"
          computer: { from: "{{machine}}", lastChars: 14 }
      - when: { $.properties.provisioningState: Failed }
        keep: { state: "stopped {{machine}}" }
      - when: { "$.properties.instanceView.statuses[*].code": PowerState/running }
        keep: { state: "running {{machine}}" }
      - when: { "$.properties.instanceView.statuses[*].code": [PowerState/stopping, PowerState/deallocating] }
        keep: { state: "stopping {{machine}}" }
      # A machine also shows as powered off for a moment while it is made or started.
      - when:
          "$.properties.instanceView.statuses[*].code": [PowerState/stopped, PowerState/deallocated]
          $.properties.provisioningState: Succeeded
        keep: { state: "stopped {{machine}}" }
      - when: { $.properties.provisioningState: Deleting }
        keep: { state: "terminating {{machine}}" }
      - when: { status: 404, $.error.code: *gone }
        keep: { state: "missing {{machine}}" }
        then: proceed
      - *error
      - when: { status: success, $.id: { exists: false } }
        then: fail
        message: The answer does not describe a virtual machine
      # What is left of a machine is found by its name, which must not be the beginning of others.
      - when: { not: { "{{machine}}": { matches: "^[a-z][a-z0-9-]{13,34}$" } } }
        then: fail
        message: A machine's name has 14 to 35 lower-case letters, digits and hyphens

  # Azure does not say what it would call an interface that it makes with the machine, so one that is left could not be found.
  - name: Create the interface
    if: &absent { "{{action}}": create, "{{reference}}": { exists: false } }
    repeatable: true
    rest:
      preset: azure
      method: PUT
      path: &interface /providers/Microsoft.Network/networkInterfaces/{{machine}}_nic?api-version=2024-05-01
      json:
        location: "{{location}}"
        tags: "{{tags|json|optional}}"
        properties:
          networkSecurityGroup: { id: "{{securityGroup|optional:2}}" }
          ipConfigurations:
            - name: primary
              properties:
                subnet:
                  id: /subscriptions/{{subscription}}/resourceGroups/{{networkGroup}}/providers/Microsoft.Network/virtualNetworks/{{network}}/subnets/{{subnet}}
    rules:
      - keep: { interface: $.id }
      - &ready { when: { $.properties.provisioningState: Succeeded }, then: complete }
      - &refusal
        when: { status: failure, $.error.code: { exists: true } }
        keep: { code: $.error.code, error: $.error.message }
        then: fail
        message: "Azure answered {{code}}: {{error}}"
    verify:
      every: 1s
      timeout: 3m
      rest: { preset: azure, path: *interface }
      append: false
      rules:
        - *ready
        - when: { $.properties.provisioningState: Failed }
          then: fail
          message: Azure could not make the machine's network interface

  - name: Create
    if: *absent
    repeatable: true
    rest:
      preset: azure
      method: PUT
      path: &path /providers/Microsoft.Compute/virtualMachines/{{machine}}?api-version=2024-07-01
      json:
        location: "{{location}}"
        zones: ["{{zone|optional:2}}"]
        tags: "{{tags|json|optional}}"
        identity: { type: UserAssigned, userAssignedIdentities: { "{{identity|optional:3}}": {} } }
        properties:
          hardwareProfile: { vmSize: "{{size}}" }
          securityProfile: { securityType: "{{securityType|optional:2}}" }
          storageProfile:
            imageReference: { id: "{{image}}" }
            osDisk:
              name: "{{machine}}_os"
              createOption: FromImage
              deleteOption: Delete
              managedDisk: { storageAccountType: "{{diskType}}" }
          osProfile:
            computerName: "{{computer}}"
            adminUsername: "{{adminUser}}"
            adminPassword: "{{adminPassword|optional}}"
            customData: "{{userData|base64|optional}}"
            linuxConfiguration:
              disablePasswordAuthentication: true
              ssh:
                publicKeys:
                  - { path: "/home/{{adminUser}}/.ssh/authorized_keys", keyData: "{{sshKey|optional:5}}" }
          networkProfile:
            networkInterfaces: [{ id: "{{interface}}", properties: { primary: true, deleteOption: Delete } }]
    rules:
      - keep: { reference: $.id }
      - *refusal
    # Azure accepts the request first, and only then says that it has no room.
    verify:
      every: 5s
      timeout: 25m
      rest: *machine
      append: false
      rules:
        - when:
            any:
              - $.properties.provisioningState: Succeeded
              - "$.properties.instanceView.statuses[*].code": PowerState/running
          then: complete
        - keep: { error: "$.properties.instanceView.statuses[?(@.level == 'Error')].message" }
        - when: { $.properties.provisioningState: Failed }
          then: fail
          message: 'Azure could not make the machine: {{error|default:"it gave no cause"}}'

  - name: Start
    if: { "{{action}}": start, "{{reference}}": { exists: true } }
    repeatable: true
    rest:
      preset: azure
      method: POST
      path: /providers/Microsoft.Compute/virtualMachines/{{machine}}/start?api-version=2024-07-01
    rules: [*refusal]

  # A machine that is only powered off is still billed.
  - name: Deallocate
    if: { "{{action}}": stop, "{{reference}}": { exists: true } }
    repeatable: true
    rest:
      preset: azure
      method: POST
      path: /providers/Microsoft.Compute/virtualMachines/{{machine}}/deallocate?api-version=2024-07-01
    rules: [*refusal]

  - name: Delete
    if: { "{{action}}": terminate, "{{reference}}": { exists: true } }
    repeatable: true
    rest: { preset: azure, method: DELETE, path: *path }
    rules: [*refusal]
    verify:
      every: 5s
      timeout: 15m
      rest: *machine
      append: false
      rules: [{ when: { status: 404 }, then: complete }]

  # An image's data disks outlive the machine, and a failed creation can leave an interface.
  # A disk that somebody has added or copied can begin with the machine's name too.
  - name: Find leftovers
    if: { "{{action}}": terminate }
    rest:
      preset: azure
      path: /resources
      query: { api-version: 2021-04-01, $filter: "substringof('{{machine}}_', name)" }
    rules:
      - &found
        keep:
          page: >-
            $.value[?(@.name.startsWith('{{machine}}_') && @.name =~ /^[^_]+_(os|nic|(lun_\d+_\d+|disk\d+)_[0-9a-f]+)$/ && @.type =~ /^Microsoft\.(Compute\/disks|Network\/networkInterfaces)$/i)].id
        all: true
      - &gathered
        keep: { left: '{{left|default:""}}{{page|default:""}}', page: "{{machine}}" }
      - &first
        keep: { leftover: { from: "{{left}}", regex: '"(/subscriptions/[^"]+)"' } }
      - &diskVersion
        keep: { version: { from: "{{machine}} 2024-03-02", lastWords: 1 } }
      - &networkVersion
        when: { "{{leftover}}": { matches: (?i)/networkInterfaces/ } }
        keep: { version: { from: "{{machine}} 2024-05-01", lastWords: 1 } }
      - *next
      - *last
      - when: { status: 404, $.error.code: *gone }
        then: complete
      - *error
    verify:
      {
        every: 100ms,
        timeout: 5m,
        rest: *page,
        rules: [*found, *gathered, *first, *diskVersion, *networkVersion, *next, *last],
      }

  # Each is deleted again until Azure says that it is gone.
  - name: Delete leftovers
    if: { "{{leftover}}": { exists: true } }
    repeatable: true
    rest: &remove { preset: azure, method: DELETE, url: "{{url}}{{leftover}}?api-version={{version}}" }
    rules: [*refusal]
    verify:
      every: 2s
      timeout: 8m
      repeatable: true
      rest: *remove
      rules:
        - when: { status: [200, 204] }
          keep: { left: { from: "{{left}}", after: '{{leftover}}"' } }
        - *first
        - *diskVersion
        - *networkVersion
        - when: { "{{left}}": { notContains: /subscriptions/ } }
          then: complete
