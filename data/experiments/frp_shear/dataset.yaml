format: 1
title: Shear strength of 728 beams with FRP bars and no stirrups
kind: beam
citation: A compilation in github.com/hunter137/FRP-RC-Shear of several databases and studies; the
  programme column names each test's authors
bibtex: |
  @misc{frp_shear, key = {FRP-RC-Shear}, title = {FRP-RC-Shear},
    howpublished = {Compilation of shear tests in github.com/hunter137/FRP-RC-Shear}}
licence: MIT, the licence of the repository that holds the files
provenance:
  grade: tabulated
  read_from: github.com/hunter137/FRP-RC-Shear at d5e7086
  checked_against_original: false
notes:
- The source gives no marks, so each specimen is named after its row. It gives no height and no span.
- As is the stated ratio times b d.
- The databases overlap. 100 rows repeat an earlier one in every figure. 60 more repeat a row of another
  label with the same sort of bars, to within 2 % in V, fc, b and d and 4 % in a/d and the ratio. All are
  tagged duplicate.
- Likely twins with another fc or ratio remain. They are rows 115 to 121 and 126 (of 77 to 88), and rows
  382, 383, 385, 386, 388, 390, 394 and 395 (of 375 to 381). Row 422 is like row 137. Rows 34 to 39, 205 to
  210 and 459 to 464 seem to be the same six beams, the first time with a fifth of the ratio.
- Rows 81 and 82 have 17.2 and 12.7 kN, where rows 117 and 118 have 47.2 and 42.7.
- Rows 422 to 474 are labelled only by the numbers of references. They take the labels under which 49 of
  those 53 tests stand elsewhere in the table.
remote:
- file: testdata.xls
  url: https://raw.githubusercontent.com/hunter137/FRP-RC-Shear/d5e7086e574947fab9895b40a7bddb558ff21252/data/testdata.xls
  sha256: eea156179c65232dc5a7e1bd59e4327603632eed18560bacfa9478240e4b019d
specimens:
  file: testdata.xls
  header_row: 1
  columns:
    programme: Reference
    year: Year
    shape: {from: Shape, values: {R: rectangle, C: circle}}
    a_over_d: {column: E}
    d_mm: {column: F}
    b_mm: {column: G}
    fcm_MPa: f`c
    rho_pct: {column: I}
    Es_MPa: Ef(Gpa)
    fu_MPa: {column: K}
    reinforcement: {from: FRP-type, values: {A: afrp, B: bfrp, C: cfrp, G: gfrp}}
    obs_shear_capacity_kN: Vexp(KN)
  other_columns: drop
  name_by_row: true
  loader: frp_shear
exclude:
- where: {shape: circle}
  reason: the source gives a width and a depth for this circular section, and no bar layout
- where: {specimen: [row 260, row 261, row 262]}
  reason: the source gives no width
