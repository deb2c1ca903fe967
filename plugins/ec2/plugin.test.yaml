# yaml-language-server: $schema=../../schema/test.schema.json
connection: { url: "http://127.0.0.1:1", region: eu-west-1, accessKey: AKIDTEST, secretKey: s3cret-key }
with: { machine: burst-k3x9qa2m-f7w2c, prefix: burst-k3x9qa2m-, queue: burst, image: ami-1, instanceType: m6i.large }

tests:
  - name: finds a machine by its tag
    calls:
      - &running
        request: &ec2 POST http://127.0.0.1:1/
        headers: { authorization: { contains: /eu-west-1/ec2/aws4_request } }
        fields:
          &filter {
            Action: DescribeInstances,
            Filter.1.Name: "tag:jobwright:machine",
            Filter.1.Value.1: burst-k3x9qa2m-f7w2c,
            Filter.2.Name: client-token,
            Filter.2.Value.1: burst-k3x9qa2m-f7w2c,
          }
        reply:
          {
            text: "<DescribeInstancesResponse><reservationSet><item><instancesSet><item><instanceId>i-1</instanceId><instanceState><name>running</name></instanceState><privateIpAddress>10.0.0.7</privateIpAddress><tagSet><item><key>jobwright:machine</key><value>burst-k3x9qa2m-f7w2c</value></item></tagSet></item></instancesSet></item></reservationSet></DescribeInstancesResponse>",
          }
    expect: { status: ok, parameters: { state: running, reference: i-1, address: 10.0.0.7 } }

  - name: takes a pending machine for starting
    calls:
      - request: *ec2
        reply:
          {
            text: "<DescribeInstancesResponse><reservationSet><item><instancesSet><item><instanceId>i-1</instanceId><instanceState><name>pending</name></instanceState></item></instancesSet></item></reservationSet></DescribeInstancesResponse>",
          }
    expect: { parameters: { state: { startsWith: starting } } }

  - name: takes a terminated machine for missing
    calls:
      - &terminated
        request: *ec2
        reply:
          {
            text: "<DescribeInstancesResponse><reservationSet><item><instancesSet><item><instanceId>i-1</instanceId><instanceState><name>terminated</name></instanceState></item></instancesSet></item></reservationSet></DescribeInstancesResponse>",
          }
    expect: { parameters: { state: { startsWith: missing }, reference: { exists: false } } }

  - name: sees that a machine is terminating
    calls:
      - &ending
        request: *ec2
        reply:
          {
            text: "<DescribeInstancesResponse><reservationSet><item><instancesSet><item><instanceId>i-1</instanceId><instanceState><name>shutting-down</name></instanceState></item></instancesSet></item></reservationSet></DescribeInstancesResponse>",
          }
    expect: { parameters: { state: { startsWith: terminating } } }

  - name: does not take another service's page for an empty list
    calls: [{ request: *ec2, reply: { text: <html>Please log in</html> } }]
    expect: { status: failed, reason: { contains: not a whole list } }

  - name: creates with its name as the client token, and sends no empty setting
    with: { action: create }
    calls:
      - &none { request: *ec2, fields: *filter, reply: { text: <DescribeInstancesResponse/> } }
      - { request: *ec2, fields: { ClientToken: burst-k3x9qa2m-f7w2c }, reply: { error: connection reset } }
      - request: *ec2
        body: { notContains: "=&" }
        fields:
          {
            Action: RunInstances,
            ClientToken: burst-k3x9qa2m-f7w2c,
            NetworkInterface.1.AssociatePublicIpAddress: "false",
          }
        reply:
          &made {
            text: <RunInstancesResponse><instancesSet><item><instanceId>i-1</instanceId></item></instancesSet></RunInstancesResponse>,
          }
    expect: { status: ok, parameters: { reference: i-1 } }

  - name: creates with every setting
    with:
      action: create
      subnets: [subnet-a, subnet-b, subnet-c, subnet-d, subnet-e]
      securityGroups: [sg-1, sg-2]
      tags: ["Team=R&D", "Note=a=b c"]
      userData: echo hello
      keyPair: ops
      instanceProfile: worker
      placementGroup: near
      tenancy: dedicated
      internalIps: false
    calls:
      - *none
      - request: *ec2
        fields:
          NetworkInterface.1.SubnetId: subnet-c
          NetworkInterface.1.SecurityGroupId.1: sg-1
          NetworkInterface.1.SecurityGroupId.2: sg-2
          NetworkInterface.1.SecurityGroupId.3: { exists: false }
          NetworkInterface.1.AssociatePublicIpAddress: "true"
          TagSpecification.1.Tag.4.Value: R&D
          TagSpecification.1.Tag.5.Key: Note
          TagSpecification.1.Tag.5.Value: a=b c
          TagSpecification.1.Tag.6.Key: { exists: false }
          UserData: ZWNobyBoZWxsbw==
          KeyName: ops
          IamInstanceProfile.Name: worker
          Placement.GroupName: near
          Placement.Tenancy: dedicated
        reply: *made

  - name: creates nothing if the machine is there
    with: { action: create }
    calls: [*running]

  - name: refuses a tag without a value
    with: { action: create, tags: [Team=Ops, Batch] }
    calls: [*none]
    expect: { status: failed, reason: { contains: Key=Value } }

  - name: refuses to go on without a name
    with: { action: terminate, machine: "" }
    calls: [{ request: *ec2, reply: { text: <DescribeInstancesResponse/> } }]
    expect: { status: failed, reason: { contains: needs a machine } }

  - name: gives EC2's own message
    with: { action: create }
    calls:
      - *none
      - request: *ec2
        reply:
          {
            status: 400,
            text: "<Response><Errors><Error><Code>VcpuLimitExceeded</Code><Message>Too many</Message></Error></Errors></Response>",
          }
    expect: { status: failed, reason: { contains: "VcpuLimitExceeded: Too many" } }

  - name: starts
    with: { action: start }
    calls: [*running, { request: *ec2, fields: { Action: StartInstances, InstanceId.1: i-1 } }]

  - name: stops
    with: { action: stop }
    calls: [*running, { request: *ec2, fields: { Action: StopInstances, InstanceId.1: i-1 } }]

  - name: terminates, and deletes the volumes that stay
    with: { action: terminate }
    calls:
      - *running
      - { request: *ec2, fields: { Action: TerminateInstances, InstanceId.1: i-1 } }
      - *ending
      - *terminated
      - request: *ec2
        fields: { Action: DescribeVolumes, Filter.1.Value.1: burst-k3x9qa2m-f7w2c }
        reply:
          text: >-
            <DescribeVolumesResponse><volumeSet>
            <item><volumeId>vol-1</volumeId><status>deleting</status></item>
            <item><volumeId>vol-2</volumeId><status>in-use</status></item>
            <item><volumeId>vol-3</volumeId><status>available</status></item>
            </volumeSet></DescribeVolumesResponse>
      - request: *ec2
        fields: { VolumeId: vol-2 }
        reply:
          {
            status: 400,
            text: "<Response><Errors><Error><Code>VolumeInUse</Code><Message>Attached</Message></Error></Errors></Response>",
          }
      - { request: *ec2, fields: { Action: DeleteVolume, VolumeId: vol-2 } }
      - request: *ec2
        fields: { VolumeId: vol-3 }
        reply:
          {
            status: 400,
            text: "<Response><Errors><Error><Code>InvalidVolume.NotFound</Code><Message>Gone</Message></Error></Errors></Response>",
          }

  - name: terminates what is not there
    with: { action: terminate }
    calls: [*none, { request: *ec2, reply: { text: <DescribeVolumesResponse/> } }]

  - name: lists those that are not terminated
    with: { action: list, machine: "" }
    calls:
      - request: *ec2
        fields: { Filter.1.Value.1: burst-k3x9qa2m-* }
        reply:
          {
            text: "<DescribeInstancesResponse><reservationSet><item><instancesSet><item><instanceId>i-1</instanceId><instanceState><name>stopped</name></instanceState><privateIpAddress>10.0.0.7</privateIpAddress><tagSet><item><key>jobwright:machine</key><value>burst-k3x9qa2m-f7w2c</value></item></tagSet></item></instancesSet></item><item><instancesSet><item><instanceId>i-1</instanceId><instanceState><name>terminated</name></instanceState><privateIpAddress>10.0.0.7</privateIpAddress><tagSet><item><key>jobwright:machine</key><value>burst-k3x9qa2m-older</value></item></tagSet></item></instancesSet></item></reservationSet></DescribeInstancesResponse>",
          }
    expect: { status: ok, parameters: { machines: '["burst-k3x9qa2m-f7w2c"]' } }

  - name: reports a refused search
    with: { action: find }
    calls:
      [
        &refused {
          request: *ec2,
          reply:
            {
              status: 403,
              text: <Response><Errors><Error><Code>UnauthorizedOperation</Code><Message>Not for you</Message></Error></Errors></Response>,
            },
        },
      ]
    expect: &failed { status: failed, reason: { contains: Not for you } }

  - name: reports a refused list
    with: { action: list }
    calls: [*refused]
    expect: *failed

  - name: reports a refused start
    with: { action: start }
    calls: [*running, *refused]
    expect: *failed

  - name: reports a refused stop
    with: { action: stop }
    calls: [*running, *refused]
    expect: *failed

  - name: reports a refused termination
    with: { action: terminate }
    calls: [*running, *refused]
    expect: *failed

  - name: reports a refused search for volumes
    with: { action: terminate }
    calls: [*none, *refused]
    expect: *failed

  - name: does not take a part of the list for the whole
    with: { action: list }
    calls:
      [
        {
          request: *ec2,
          reply: { text: <DescribeInstancesResponse><nextToken>2</nextToken></DescribeInstancesResponse> },
        },
      ]
    expect: { status: failed, reason: { contains: not a whole list } }

  - name: tests the connection
    connectionTest: true
    calls: [{ request: *ec2, fields: { Action: DescribeInstances } }]
