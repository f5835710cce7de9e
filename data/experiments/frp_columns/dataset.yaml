format: 1
title: 283 columns with FRP bars, under concentric and eccentric load
kind: column
citation: Database of Bakouregui, Mohamed, Yahia and Benmokrane
bibtex: |
  @misc{frp_columns, author = {Bakouregui and Mohamed and Yahia and Benmokrane},
    howpublished = {Database}}
licence: none stated
provenance:
  grade: tabulated
  read_from: github.com/abdoulayesanni/Prediction-Load-Carrying-Capacity-of-FRP-RC-Columns at a5a4091
  checked_against_original: false
notes:
- The source does not say which programme each column is from.
- It gives no cover and no bar positions. The outer bars are assumed to lie 0.15 h from the faces, on a
  ring or evenly around a rectangle; their total area is the stated ratio times the gross area.
- Bending is about the smaller side. length_mm is the column's height, and slenderness is the source's
  LamdaC.
- concrete is the source's code (NWC, LWC or GC). The ties and spirals confine the core.
compilation: true
assumed: [d_mm, d2_mm, As_mm2, As2_mm2, d3_mm, As3_mm2, d4_mm, As4_mm2]
remote:
- file: FRP-RC_Columns_Database.xlsx
  url: https://raw.githubusercontent.com/abdoulayesanni/Prediction-Load-Carrying-Capacity-of-FRP-RC-Columns/a5a40912b49e04f0579a0c82212b94a1b76f9a5c/FRP-RC_Columns_Database.xlsx
  sha256: 0741c5e5d63013fbd2dc5b23c7ff22c65bde2fd5bab1713470ece8cc8c52e3a9
specimens:
  file: FRP-RC_Columns_Database.xlsx
  columns:
    specimen: Spec.
    source_number: No.
    shape: {from: Circular, values: {"Yes": circle, "No": rectangle}}
    b_mm: b
    h_mm: h
    diameter_mm: D
    gross_area_mm2: Ag
    length_mm: H
    slenderness: LamdaC
    concrete: TypeCon
    fcm_MPa: fcp
    reinforcement: TypeL
    rho_pct: RhoEf
    listed_bars: {column: N}
    Es_GPa: EfrpL
    fu_MPa: ffuL
    transverse: Config
    transverse_spacing_mm: SpacPitch
    e_mm: e
    obs_axial_capacity_kN: Pexp
  other_columns: drop
  loader: frp_columns
