# yaml-language-server: $schema=../../schema/plugin.schema.json
format: 1
name: scvmm
title: System Center Virtual Machine Manager
description: Makes, starts, stops and removes the VMM virtual machines of a managed queue.

connection:
  server: { label: Server name, required: true, exclude: " " }
  user: { label: User, description: "Without one, the host's own account serves." }
  password: { label: Password, type: password }
  transport:
    label: Transport
    type: select
    options: [winrm, ssh]
    default: winrm
    description: WinRM needs a host on Windows.
  port: { label: Port, allow: numbers, description: Of WinRM or SSH. }
  authentication:
    label: Authentication mechanism
    type: select
    options: [Default, Basic, Negotiate, NegotiateWithImplicitCredential, Credssp, Digest, Kerberos]
    default: Default
  https: { label: WinRM over HTTPS, type: toggle }
  proxyAuthentication:
    label: Proxy authentication mechanism
    type: select
    options: [Negotiate, Basic, Digest]
    description: With one, WinRM goes through the machine's WinHTTP proxy.
  keyFile: { label: SSH key file }

dependencies:
  - when: { transport: ssh }
    set: { authentication: hidden, https: hidden, proxyAuthentication: hidden }

attributes:
  action: { label: Action, type: select, options: [find, create, start, stop, terminate, list], default: find }
  machine: { label: Machine, exclude: "*?[]'\\ ", description: The queue sets it. }
  prefix: { label: Prefix, exclude: "*?[]'\\ ", description: The queue sets it. }
  queue: { label: Queue, description: The queue sets it. }
  template: { label: Template, required: true }
  host: { label: Host, required: true, description: The Hyper-V host. }
  path: { label: Path, description: For the machine's files. The host's first by default. }

steps:
  - name: Ask VMM
    repeatable: true
    append: { request: false }
    command:
      shell: powershell
      timeout: 25m
      script: |
        $ErrorActionPreference = 'Stop'
        $asked = @{
          action = {{action}}; machine = {{machine}}; prefix = {{prefix}}; queue = {{queue}}
          template = {{template}}; host = {{host}}; path = {{path}}
        }

        # This runs on the VMM server, in Windows PowerShell, and gives one line of JSON.
        $work = {
          param($asked)
          $ErrorActionPreference = 'Stop'
          $ProgressPreference = $WarningPreference = 'SilentlyContinue'
          $answer = @{}
          try {
            Import-Module VirtualMachineManager
            $vmm = Get-SCVMMServer -ComputerName localhost
            if ($asked.action -eq 'list') {
              $names = @(Get-SCVirtualMachine -VMMServer $vmm | ForEach-Object { $_.Name } | Where-Object { $_.StartsWith($asked.prefix) })
              return ConvertTo-Json -Compress @{ machines = $names }
            }
            if (-not $asked.machine) { throw "The action $($asked.action) needs a machine" }
            $found = @(Get-SCVirtualMachine -VMMServer $vmm -Name $asked.machine)
            if ($found.Count -gt 1) { throw "Several machines are called $($asked.machine)" }
            $vm = $found[0]
            $status = "$($vm.Status)"
            # These do not pass by themselves. If 'find' failed for them, the machine would never be terminated.
            $isBroken = $status -like '*Failed' -or $status -in 'Paused', 'IncompleteVMConfig'
            switch ($asked.action) {
              'find' {
                $answer.state = if (-not $vm) { 'missing' }
                  elseif ($status -eq 'Running') { 'running' }
                  elseif ($status -in 'UnderCreation', 'Starting', 'Restoring') { 'starting' }
                  elseif ($status -in 'PoweringOff', 'Saving') { 'stopping' }
                  elseif ($status -in 'PowerOff', 'Saved' -or $isBroken) { 'stopped' }
                  elseif ($status -eq 'Deleting') { 'terminating' }
                  else { throw "The machine's status is $status" }
              }
              'create' {
                if ($vm) { break }
                $template = @(Get-SCVMTemplate -VMMServer $vmm | Where-Object { $_.Name -eq $asked.template })
                if ($template.Count -ne 1) { throw "There is no template called $($asked.template), or several" }
                $vmHost = Get-SCVMHost -VMMServer $vmm -ComputerName $asked.host
                $path = if ($asked.path) { $asked.path } else { @($vmHost.VMPaths)[0] }
                if (-not $path) { throw "The host $($asked.host) has no path for machines, so name one" }
                $vm = New-SCVirtualMachine -VMMServer $vmm -Name $asked.machine -VMTemplate $template[0] -VMHost $vmHost `
                  -Path $path -Description "A machine of the Jobwright queue $($asked.queue)" -RunAsynchronously
              }
              'start' {
                if ($isBroken) { throw "The machine's status is $status. Its last job in VMM says why" }
                if ($status -in 'PowerOff', 'Saved') { $null = Start-SCVirtualMachine -VM $vm }
              }
              'stop' {
                if ($status -ne 'Running' -and -not $isBroken) { break }
                # A guest without integration services cannot be asked.
                try { $null = Stop-SCVirtualMachine -VM $vm -Shutdown } catch { $null = Stop-SCVirtualMachine -VM $vm -Force }
              }
              'terminate' {
                if (-not $vm) { break }
                # If it still runs, the removal says so.
                try {
                  if ($status -eq 'Saved') { $null = Stop-SCVirtualMachine -VM $vm -DiscardSavedState }
                  elseif ($status -ne 'PowerOff') { $null = Stop-SCVirtualMachine -VM $vm -Force }
                } catch {}
                # With -Force, VMM would only forget the machine, and leave it and its disks on the host.
                $null = Remove-SCVirtualMachine -VM $vm -Confirm:$false
              }
            }
            if ($vm) { $answer.reference = "$($vm.ID)" }
          } catch {
            $answer = @{ error = "$_" }
          }
          ConvertTo-Json -Compress $answer
        }

        $server = {{server}}; $user = {{user}}; $password = {{password}}; $port = {{port}}
        try {
          if ({{transport}} -eq 'ssh') {
            # The script and its values go by standard input, so that no shell on the way reads them.
            $receiver = '$sent = [Text.Encoding]::UTF8.GetString([Convert]::FromBase64String([Console]::In.ReadToEnd())) | ConvertFrom-Json; ' +
              '[Console]::OutputEncoding = New-Object Text.UTF8Encoding; & ([ScriptBlock]::Create($sent.work)) $sent.asked'
            $options = @('-o', 'BatchMode=yes', '-o', 'ConnectTimeout=30')
            if ($user) { $options += '-l', $user }
            if ($port) { $options += '-p', $port }
            if ({{keyFile}}) { $options += '-i', {{keyFile}} }
            $encoded = [Convert]::ToBase64String([Text.Encoding]::Unicode.GetBytes($receiver))
            $sent = ConvertTo-Json -Compress @{ work = "$work"; asked = $asked }
            [Convert]::ToBase64String([Text.Encoding]::UTF8.GetBytes($sent)) |
              ssh @options '--' $server powershell -NoProfile -NonInteractive -EncodedCommand $encoded
            exit $LASTEXITCODE
          }
          $remote = @{ ComputerName = $server; Authentication = {{authentication}}; UseSSL = {{https}} -eq 'true' }
          if ($user) { $remote.Credential = [PSCredential]::new($user, (ConvertTo-SecureString $password -AsPlainText -Force)) }
          if ($port) { $remote.Port = [int]$port }
          if ({{proxyAuthentication}}) {
            $remote.SessionOption = New-PSSessionOption -ProxyAccessType WinHttpConfig -ProxyAuthentication {{proxyAuthentication}}
          }
          Invoke-Command @remote -ScriptBlock $work -ArgumentList $asked
        } catch {
          ConvertTo-Json -Compress @{ error = "$_" }
          exit 1
        }
    rules:
      - keep: { state: $.state, reference: $.reference }
      - keep: { machines: "$.machines[*]" }
        all: true
      - when: { $.error: { exists: true } }
        keep: { error: $.error }
        then: fail
        message: "VMM could not be asked, or refused: {{error}}"
      - when: { exit: 0, not: { body: { contains: "{" } } }
        then: fail
        message: VMM gave no answer
