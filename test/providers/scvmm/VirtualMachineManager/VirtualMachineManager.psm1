# VMM's cmdlets, with their documented parameters. A machine is a file in $env:VMM that holds its status.
function Set-Status($VM, $Status) { Set-Content "$env:VMM/$($VM.Name).vm" $Status }

function Get-SCVMMServer([Parameter(Mandatory)][string]$ComputerName) { $ComputerName }

function Get-SCVMTemplate([Parameter(Mandatory)]$VMMServer) { @{ Name = 'Zürich''s "worker" $(exit 3)' }, @{ Name = 'other' } }

function Get-SCVMHost([Parameter(Mandatory)]$VMMServer, [string]$ComputerName) { @{ VMPaths = 'D:\VMs', 'E:\VMs' } }

function Get-SCVirtualMachine([Parameter(Mandatory)]$VMMServer, [string]$Name = '*') {
  Get-ChildItem $env:VMM -Filter "$Name.vm" |
    ForEach-Object { [pscustomobject]@{ Name = $_.BaseName; ID = "id-$($_.BaseName)"; Status = Get-Content $_ } }
}

function New-SCVirtualMachine(
  $VMMServer, [Parameter(Mandatory)][string]$Name, [Parameter(Mandatory)]$VMTemplate, [Parameter(Mandatory)]$VMHost,
  [Parameter(Mandatory)][ValidateSet('D:\VMs')][string]$Path, [string]$Description, [switch]$RunAsynchronously
) {
  $null = New-Item "$env:VMM/$Name.vhdx" -ErrorAction Stop
  Set-Status @{ Name = $Name } PowerOff
  Get-SCVirtualMachine $VMMServer $Name
}

function Start-SCVirtualMachine([Parameter(Mandatory)]$VM) { Set-Status $VM Running; $VM }

function Stop-SCVirtualMachine([Parameter(Mandatory)]$VM, [switch]$Shutdown, [switch]$Force, [switch]$DiscardSavedState) {
  if ($VM.Status -eq 'PowerOff') { throw 'It is not running' }
  Set-Status $VM PowerOff
  $VM
}

function Remove-SCVirtualMachine {
  [CmdletBinding(SupportsShouldProcess)]
  param([Parameter(Mandatory)]$VM, [switch]$Force)
  if ((Get-Content "$env:VMM/$($VM.Name).vm") -eq 'Running') { throw 'It is running' }
  Remove-Item "$env:VMM/$($VM.Name).vm"
  if (-not $Force) { Remove-Item "$env:VMM/$($VM.Name).vhdx" }
  $VM
}
