format: 1
title: Synthetic shear tests
kind: beam
citation: Made up for a test
