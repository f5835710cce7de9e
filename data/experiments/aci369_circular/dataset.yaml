format: 1
title: ACI 369 database of 172 circular columns under cyclic lateral load
kind: column
citation: NEES database, ACI 369 Circular Columns; the column reference cites each test
bibtex: |
  @misc{aci369_circular, key = {NEES}, title = {ACI 369 Circular Columns},
    howpublished = {NEES database}}
licence: none stated
provenance:
  grade: tabulated
  read_from: github.com/LiamPledger/Drift-Capacity-of-RC-Columns at a946d7d
  checked_against_original: false
caveat: >-
  The columns of the ACI 369 databases were tested under cyclic lateral load, and their transverse
  bars confine the core. Their observed moments are the lateral load times the shear span, and omit
  the second-order (P-Δ) part. Their tag of shear failure is no observation: it marks a calculated
  ratio of plastic shear to shear strength, Vp/Vo, above 0.6.
notes:
- The moment is the largest lateral load times the shear span, with no second-order part. All tests
  were loaded in one direction, and their hoops confine the core.
- The source's d is 0.8 D and is not read. The farthest bar lies at D less the cover, the hoop and half
  the bar.
- shear_failure marks Vp/Vo above 0.6, where the source's own calculation says that flexure does not
  govern.
- f'c is the reported strength at 28 days, taken as fcm.
- The source spells some programmes in several ways, which are joined here.
remote:
- file: NEES_Database__ACI_369_Circular_Columns.csv
  url: https://raw.githubusercontent.com/LiamPledger/Drift-Capacity-of-RC-Columns/a946d7d0a6f20d2aa8c7ceeb7e0b70827521369a/NEES_Database__ACI_369_Circular_Columns.csv
  sha256: 632ea4bbc3f134c1ed85202149448583c7f0e8104a130e8a51c489ae76f54947
specimens:
  file: NEES_Database__ACI_369_Circular_Columns.csv
  header_row: 1
  skip_rows: [2, 3]
  columns:
    programme:
      from: Authors
      values:
        Ang_Beng_Ghee: Ang et al. (1985)
        Ang et al.: Ang et al. (1985)
        Ang: Ang et al. (1981)
        Cheok et al.: Stone and Cheok
        Stone: Stone and Cheok
        Kenchiku Siryo: Kenchiku Kenkyu Siryo
        Kenchiku_Kenkyu_Siryo: Kenchiku Kenkyu Siryo
        Vu: Vu et al.
        Wong: Wong et al.
    specimen: Col.Name
    source_number: ID
    reference: References
    h_mm: Section diameter D
    stirrup_cover_mm: Clear Cover cc
    stirrup_mm: Trans. bar dia.
    shear_span_mm: a
    n_bars: No.of bars
    bar_mm: Bar dia.
    fy_MPa: fy (longi. reinf.)
    stated_ratio: pL (longi. reinf.)
    bars_over_stated: {from: n_bars, multiply_by: [bar_mm, bar_mm], divide_by: [h_mm, h_mm, stated_ratio]}
    fcm_MPa: f'c
    N_kN: Axial load(P)
    spliced: Spliced longi. bars
    lateral_load_kN: Maximum lateral load (primary) (Vmax1)
    Vp_over_Vo: Vp1/Vo1
  other_columns: drop
  constants: {shape: circle, tags: cyclic}
tag:
- where: {Vp_over_Vo: {above: 0.6}}
  tags: shear_failure
exclude:
- where: {spliced: 1}
  reason: the bars are lap-spliced
- where: {bars_over_stated: {above: 1.1}}
  reason: the listed bars are more than 10 % above the stated ratio
- where: {bars_over_stated: {below: 0.9}}
  reason: the listed bars are more than 10 % below the stated ratio
