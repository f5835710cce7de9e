format: 1
title: Qu et al. (2009), beam B1
kind: beam
citation: Qu et al. (2009)
bibtex: |
  @misc{qu_2009, author = {Qu and others}, year = {2009}}
doi: 10.1061/(ASCE)CC.1943-5614.0000035
licence: MIT, the licence of the repository that holds the files
provenance:
  grade: digitised
  read_from: github.com/bmcs-group/bmcs_beam at 64cd440
  transcription: specimens.csv is model-transcribed
  checked_against_original: false
notes:
- The curve has few points, and jumps at cracking. The file's other curve is not read.
remote:
- file: Qu2009.xlsx
  url: https://raw.githubusercontent.com/bmcs-group/bmcs_beam/64cd440f92aa3ef648dc3d3fce61f245ed381898/notebooks/deflection/verification_data/Qu2009.xlsx
  sha256: 3c61a62e23ab9354a1dbaef2d116a08e8bff75db509cc7eb98ee944413d87b6f
measurements:
- file: Qu2009.xlsx
  columns: {P_kN: B1_load, deflection_mm: B1_deflection}
  other_columns: drop
  constants: {specimen: B1}
