format: 2
name: sample
stages: []
