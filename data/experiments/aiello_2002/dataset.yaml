format: 1
title: Aiello et al. (2002), a beam with AFRP bars
kind: beam
citation: Aiello et al. (2002), Structural performances of concrete beams with hybrid (fiber-reinforced
  polymer-steel) reinforcements, Fig. 3
bibtex: |
  @misc{aiello_2002, author = {Aiello and others}, year = {2002},
    title = {Structural performances of concrete beams with hybrid (fiber-reinforced polymer-steel)
    reinforcements}}
licence: MIT, the licence of the repository that holds the file
provenance:
  grade: digitised
  read_from: github.com/bmcs-group/bmcs_cross_section at 47bdb12
  transcription: specimens.csv is model-transcribed
  checked_against_original: false
notes:
- One moment-curvature curve. The file's other beams are wrongly scaled or have mixed bars.
- The bars are taken as AFRP, the label of beam A1, which has the same ones.
- The top bars are steel; the calculation gives them the modulus of the tension bars.
- The source gives no span or loading, and does not say which test gave the tensile strength.
remote:
- file: fig_3.xlsx
  url: https://raw.githubusercontent.com/bmcs-group/bmcs_cross_section/47bdb12eefc1252e8bcb2ea74ec3d8800817a1af/notebooks/mkappa/verification_data/Aiello2002/fig_3.xlsx
  sha256: d7b3d60368306eb9c221914bfbd69ae351b440942c7b0cbea24205fa13df74c5
measurements:
  file: fig_3.xlsx
  columns: {M_kNm: B2_Moment, curvature_per_mm: B2_Curvature}
  other_columns: drop
  constants: {specimen: B2}
