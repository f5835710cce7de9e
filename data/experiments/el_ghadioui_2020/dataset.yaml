format: 1
title: El Ghadioui et al. (2020), members with CFRP and steel reinforcement
kind: beam
citation: El Ghadioui et al. (2020), Fig. 3
bibtex: |
  @misc{el_ghadioui_2020, author = {{El Ghadioui} and others}, year = {2020}}
doi: 10.1617/s11527-020-01496-7
licence: MIT, the licence of the repository that holds the files
provenance:
  grade: digitised
  read_from: github.com/bmcs-group/bmcs_beam at 64cd440
  transcription: specimens.csv is model-transcribed
  checked_against_original: false
notes:
- The yield strength of B-M-S-K1 is the value that the repository's authors adjusted for their model.
- Self-weight is a large part of the moment in the three B members.
- A-M-C-K1 and A-M-C-K2 were unloaded and reloaded once. A-M-S-K1 is not read, since its properties
  are not known.
- The FRP beams' moment capacity is the peak of the curve plus self-weight. The source gives no
  failure modes, and some beams may have failed in shear before they reached it.
assumed: [fy_MPa]
remote:
- file: fig_3.xlsx
  url: https://raw.githubusercontent.com/bmcs-group/bmcs_beam/64cd440f92aa3ef648dc3d3fce61f245ed381898/notebooks/publications/mk_paper_2022/verification_data/el_ghadioui2020/fig_3.xlsx
  sha256: 4e4fbe360a8608460ecd5023f0889481529a37eb4bc0c0bc8ba20e430a456eb0
measurements:
- file: fig_3.xlsx
  columns: {P_kN: B-M-S-K1_load, deflection_mm: B-M-S-K1_deflection}
  other_columns: drop
  constants: {specimen: B-M-S-K1}
- file: fig_3.xlsx
  columns: {P_kN: B-M-C-K1_load, deflection_mm: B-M-C-K1_deflection}
  other_columns: drop
  constants: {specimen: B-M-C-K1}
- file: fig_3.xlsx
  columns: {P_kN: B-M-C-K3_load, deflection_mm: B-M-C-K3_deflection}
  other_columns: drop
  constants: {specimen: B-M-C-K3}
- file: fig_3.xlsx
  columns: {P_kN: A-M-C-K1_load, deflection_mm: A-M-C-K1_deflection}
  other_columns: drop
  constants: {specimen: A-M-C-K1}
- file: fig_3.xlsx
  columns: {P_kN: A-M-C-K2_load, deflection_mm: A-M-C-K2_deflection}
  other_columns: drop
  constants: {specimen: A-M-C-K2}
peak_as_capacity: [B-M-C-K1, B-M-C-K3, A-M-C-K1, A-M-C-K2]
