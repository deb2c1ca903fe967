format: 1
name: blank
title: Blank

steps: []
