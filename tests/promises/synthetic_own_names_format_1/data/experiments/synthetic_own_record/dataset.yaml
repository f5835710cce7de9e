format: 1
title: Synthetic beams with a long-term deflection that no study reads
citation: Made up for a test
kind: beam
