format: 1
title: Hong et al. (2011), unstrengthened control beams
kind: beam
citation: Hong et al. (2011), academicjournals.org/journal/IJPS/article-full-text-pdf/CADD4B225208
bibtex: |
  @misc{hong_2011, author = {Hong and others}, year = {2011},
    howpublished = {academicjournals.org/journal/IJPS/article-full-text-pdf/CADD4B225208}}
licence: MIT, the licence of the repository that holds the files
provenance:
  grade: digitised
  read_from: github.com/bmcs-group/bmcs_beam at 64cd440
  transcription: specimens.csv is model-transcribed
  checked_against_original: false
notes:
- The file's other curves are of strengthened beams, and are not read.
- As follows from the stated ratio, and fy is the mean over four bar sizes. The concrete strengths may
  be nominal.
remote:
- file: Hong2011.xlsx
  url: https://raw.githubusercontent.com/bmcs-group/bmcs_beam/64cd440f92aa3ef648dc3d3fce61f245ed381898/notebooks/deflection/verification_data/Hong2011.xlsx
  sha256: 66fdf92080695b516734558452acfe973929f7bc6482a560e58f33ef52a8b9a1
measurements:
- file: Hong2011.xlsx
  columns: {P_kN: ALII_load, deflection_mm: ALII_deflection}
  other_columns: drop
  constants: {specimen: ALII}
- file: Hong2011.xlsx
  columns: {P_kN: AMII_load, deflection_mm: AMII_deflection}
  other_columns: drop
  constants: {specimen: AMII}
- file: Hong2011.xlsx
  columns: {P_kN: AMIII_load, deflection_mm: AMIII_deflection}
  other_columns: drop
  constants: {specimen: AMIII}
- file: Hong2011.xlsx
  columns: {P_kN: BMIV_load, deflection_mm: BMIV_deflection}
  other_columns: drop
  constants: {specimen: BMIV}
