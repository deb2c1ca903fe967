format: 1
name: sample
attributes:
  period: { default: "{{year}}" }
