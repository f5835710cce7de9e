format: 1
title: Synthetic beams with the user's own quantity
citation: Made up for a test
kind: beam
