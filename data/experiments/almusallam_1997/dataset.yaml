format: 1
title: Almusallam (1997), beams with steel and GFRP bars
kind: beam
citation: Almusallam (1997)
bibtex: |
  @misc{almusallam_1997, author = {Almusallam}, year = {1997}}
doi: 10.1177/002199839703100701
licence: MIT, the licence of the repository that holds the files
provenance:
  grade: digitised
  read_from: github.com/bmcs-group/bmcs_beam at 64cd440
  transcription: specimens.csv is model-transcribed
  checked_against_original: false
notes:
- Each curve stands for a group, and may be the mean of several beams.
- The top bar is steel in all three groups; the calculation gives it the modulus of the tension bars.
- The peaks of the moment-curvature curves match the applied moment, so those curves seem to leave out
  self-weight (about 1 kN m). They are taken as they are.
- The FRP beams' moment capacity is the peak of the curve plus self-weight. The source gives no
  failure modes, and some beams may have failed in shear before they reached it.
remote:
- file: Almusallam1997.xlsx
  url: https://raw.githubusercontent.com/bmcs-group/bmcs_beam/64cd440f92aa3ef648dc3d3fce61f245ed381898/notebooks/deflection/verification_data/Almusallam1997.xlsx
  sha256: 63a3361d6693ae26afef9864d5a70ff0712358d5aa5c2bf34075e7df04b01ca8
- file: fig_9_10_11.xlsx
  url: https://raw.githubusercontent.com/bmcs-group/bmcs_beam/64cd440f92aa3ef648dc3d3fce61f245ed381898/notebooks/publications/mk_paper_2022/verification_data/Almusallam1997/fig_9_10_11.xlsx
  sha256: 3ae27d358a71acbf31b54e4ff2a9304d4b33adb159486107eb7cb77c42d23c56
measurements:
- file: Almusallam1997.xlsx
  columns: {P_kN: group_1_load, deflection_mm: group_1_deflection}
  other_columns: drop
  constants: {specimen: G1}
- file: Almusallam1997.xlsx
  columns: {P_kN: group_2_load, deflection_mm: group_2_deflection}
  other_columns: drop
  constants: {specimen: G2}
- file: Almusallam1997.xlsx
  columns: {P_kN: group_3_load, deflection_mm: group_3_deflection}
  other_columns: drop
  constants: {specimen: G3}
- file: fig_9_10_11.xlsx
  columns: {M_kNm: Group_1_Moment, curvature_per_mm: Group_1_Curvature}
  other_columns: drop
  constants: {specimen: G1}
- file: fig_9_10_11.xlsx
  columns: {M_kNm: Group_2_Moment, curvature_per_mm: Group_2_Curvature}
  other_columns: drop
  constants: {specimen: G2}
- file: fig_9_10_11.xlsx
  columns: {M_kNm: Group_3_Moment, curvature_per_mm: Group_3_Curvature}
  other_columns: drop
  constants: {specimen: G3}
peak_as_capacity: [G2, G3]
