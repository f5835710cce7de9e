format: 1
title: ACI 369 database of 326 rectangular columns under cyclic lateral load
kind: column
citation: NEES database, ACI 369 Rectangular Columns; the column reference cites each test
bibtex: |
  @misc{aci369_columns, key = {NEES}, title = {ACI 369 Rectangular Columns},
    howpublished = {NEES database}}
licence: none stated
provenance:
  grade: tabulated
  read_from: github.com/biceps-yeon/RandomForest_FailureMode_RCColumn at 264edec
  checked_against_original: false
caveat: >-
  The columns of the ACI 369 databases were tested under cyclic lateral load, and their transverse
  bars confine the core. Their observed moments are the lateral load times the shear span, and omit
  the second-order (P-Δ) part. Their tag of shear failure is no observation: it marks a calculated
  ratio of plastic shear to shear strength, Vp/Vo, above 0.6.
notes:
- The moment is the largest lateral load times the shear span, with no second-order part. All tests
  were loaded in one direction, and their ties confine the core.
- shear_failure marks Vp/Vo above 0.6, where the source's own calculation says that flexure does not
  govern. failure_mode is a later classification that the file carries.
- f'c is the reported strength at 28 days, taken as fcm.
- The top bars are assumed to mirror the tension bars' depth, and the middle layers to be evenly spaced.
assumed: [d2_mm, d3_mm, d4_mm, d5_mm, d6_mm, d7_mm, d8_mm, d9_mm, d10_mm, d11_mm]
remote:
- file: NEES_Database__ACI_369_Rectangular_Columns.csv
  url: https://raw.githubusercontent.com/biceps-yeon/RandomForest_FailureMode_RCColumn/264edec7b48808852413d56f9108fa0a8fd808e4/engine/NEES_Database__ACI_369_Rectangular_Columns.csv
  sha256: 9ac3f9c58111dbf7e549a9ef307da20066b2b3b991a1a059aed89a4f531d949c
specimens:
  file: NEES_Database__ACI_369_Rectangular_Columns.csv
  header_row: 1
  skip_rows: [2, 3]
  columns:
    programme:
      from: First Author
      values: {Xiao: Xiao and Martirossyan, Saatcioglu: Saatcioglu and Ozcebe} # the same papers
    specimen: Col.Name
    source_number: ID
    reference: References
    h_mm: Section depth (h)
    b_mm: Section width (b)
    d_mm: d1
    shear_span_mm: a
    n_bars: Longi. bars along first face (perp.)
    bar_mm: {column: O}
    top_bars: Longi. bars along second face (perp.)
    top_bar_mm: {column: Q}
    middle_bars: Longi. bars in middle layers(perp.)
    middle_layers: Longi. bars in middle layers (parl.)
    middle_bar_mm: {column: T}
    fy_MPa: fy (longi. reinf.)
    rho_pct: {from: pL (longi. reinf.), unit: "-"}
    fcm_MPa: f'c
    N_kN: Axial load(P)
    spliced: Spliced longi. bars
    Vmax_kN: Maximum lateral load (primary) (Vmax1)
    Vp_over_Vo: Vp1/Vo1
    failure_mode: {from: Failure Mode, values: {1: flexure, 2: flexure-shear, 3: shear}}
  other_columns: drop
  loader: aci369_columns
exclude:
- where: {spliced: 1}
  reason: the bars are lap-spliced
- where: {layout_error_pct: {above: 5}}
  reason: the listed bars are more than 5 % off the stated ratio
