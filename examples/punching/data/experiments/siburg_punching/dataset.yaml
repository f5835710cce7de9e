format: 1
title: Punching strength of 336 slabs on interior columns
kind: slab
citation: The compilation Daten_Siburg.xlsx in
  github.com/Parhamzn/EuroCode2-Enhanced-Punching-Shear-Formula; the programme column names each
  test's authors
bibtex: |
  @misc{siburg_punching, key = {Siburg}, title = {Daten\_Siburg.xlsx},
    howpublished = {Compilation of punching tests in
      github.com/Parhamzn/EuroCode2-Enhanced-Punching-Shear-Formula}}
licence: MIT, the licence of the repository that holds the file
provenance:
  grade: tabulated
  read_from: github.com/Parhamzn/EuroCode2-Enhanced-Punching-Shear-Formula at 61f8c7f
  checked_against_original: false
notes:
- The source's numbers and marks repeat, so each slab is named after its row.
- Lasteinleitung is taken as the diameter of the circle of supports or loads, although the
  repository's README calls it a perimeter.
- The source gives no failure mode, so some slabs may have failed in bending.
- A programme is the source's label of the authors, with no year. One label may cover several
  series, and one author may have two labels.
- The slabs IA15B-9 and IA15B-10 agree in all but their yield strength. Both are kept.
remote:
- file: Daten_Siburg.xlsx
  url: https://raw.githubusercontent.com/Parhamzn/EuroCode2-Enhanced-Punching-Shear-Formula/61f8c7fa9844561652ac934fe52b32b01e81d711/data/Daten_Siburg.xlsx
  sha256: 40a32bf41e6e4d79fc1457c99227c0a93e843354bdf0646ed9b16e3a2e3695ff
specimens:
  file: Daten_Siburg.xlsx
  sheet: Tabelle1
  columns:
    programme: Forscher
    mark: Bez Vers.Ber
    h_mm: h
    d_mm: d
    rho_pct: rho_l
    fcm_MPa: fcm,cyl
    fy_MPa: fym
    Es_MPa: {from: Esm, unit: GPa}
    aggregate_mm: dg
    column_shape: {from: Stütze, values: {k: round, q: square, r: rectangular}}
    c1_mm: c1 # the column's diameter, or its shorter side
    c2_mm: c2 # the longer side of a rectangular column
    support_diameter_m: Lasteinleitung
    obs_punching_capacity_kN: {from: V_test, unit: MN}
  other_columns: drop
  name_by_row: true
