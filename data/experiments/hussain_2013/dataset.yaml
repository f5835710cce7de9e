format: 1
title: Hussain et al. (2013), T beam RC1
kind: beam
citation: Hussain et al. (2013)
bibtex: |
  @misc{hussain_2013, author = {Hussain and others}, year = {2013}}
doi: 10.1016/j.conbuildmat.2012.09.088
licence: MIT, the licence of the repository that holds the files
provenance:
  grade: digitised
  read_from: github.com/bmcs-group/bmcs_beam at 64cd440
  transcription: specimens.csv is model-transcribed
  checked_against_original: false
notes:
- Two further 8 mm bars, 100 mm below the top face, are left out.
remote:
- file: Hussain2013.xlsx
  url: https://raw.githubusercontent.com/bmcs-group/bmcs_beam/64cd440f92aa3ef648dc3d3fce61f245ed381898/notebooks/deflection/verification_data/Hussain2013.xlsx
  sha256: 60e48842f68b3a860d0c7bc75f1c264e8e39b1e2a2dd039eefaf7c787594b050
measurements:
- file: Hussain2013.xlsx
  columns: {P_kN: RC1_load, deflection_mm: RC1_deflection}
  other_columns: drop
  constants: {specimen: RC1}
