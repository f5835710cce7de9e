format: 1
title: Shear strength of 840 deep beams, with and without stirrups
kind: beam
citation: A compilation by Megahed in github.com/kmegahed/Deep-beam-ML-models; the programme column
  names each test's authors
bibtex: |
  @misc{deep_beams, author = {Megahed},
    howpublished = {Compilation of tests on deep beams in github.com/kmegahed/Deep-beam-ML-models}}
licence: none is stated by the repository that holds the file
provenance:
  grade: tabulated
  read_from: github.com/kmegahed/Deep-beam-ML-models at a3bb23f
  checked_against_original: false
notes:
- Each specimen is named after its row, since the source's numbers and marks repeat, and some marks
  have become dates.
- The source's fck is taken as the mean strength, and As is its ratio times b d. It has no aggregate
  size and no failure mode.
- The source has no key to its columns. By their names, w_tp and w_bp are taken as the lengths of the
  load plate and the support plate. Rows 20 to 26 have plates of 10 mm, and on 7 rows the plates leave
  no clear span.
- The numbers in the authors' labels come from two lists of references. Four pairs of labels are
  joined here, and other programmes may still have two.
- Row 31 reaches only 0.22 of the resistance by EN 1992-1-1:2004, so its stirrup ratio may be ten
  times too high. It is kept.
- In many rows V a exceeds the plastic moment of the tension bars. They get a warning, and are kept.
remote:
- file: deep_beam2222.xlsx
  url: https://raw.githubusercontent.com/kmegahed/Deep-beam-ML-models/a3bb23fb3f428b82c69376e4ad8d56e21b6b1e17/deep_beam2222.xlsx
  sha256: d9e8be7d8ceb044076fccb476b297dd92e4c2e94193d455a5e9f6d6e873743ee
specimens:
  file: deep_beam2222.xlsx
  sheet: all
  header_row: 1
  columns:
    programme:
      from: Author
      values:
        Mphonde&Frantz [49]: Mphonde & Frantz [49]
        Smith&Vantsiotis [1]: Smith&Vantsiotis [32]
        Tan_et_al. [32]: Tan et al. [32]
        Walraven & Lehwaalter [26]: Walraven&Lehwalter [40]
    h_mm: h
    d_mm: d
    b_mm: b
    shear_span_mm: a
    fcm_MPa: fck
    rho_pct: {from: rho, scale: 100}
    fy_MPa: fy
    rho_w_pct: {from: rho_v, scale: 100}
    fyw_MPa: {from: fyv, values: {0: null}}
    horizontal_web_bars_pct: {from: rho_h, scale: 100}
    load_plate_mm: w_tp
    support_plate_mm: w_bp
    obs_shear_capacity_kN: V
  other_columns: drop
  name_by_row: true
tag:
- where: {horizontal_web_bars_pct: {above: 0}}
  tags: horizontal_web_bars
# Rows 768 to 782 repeat rows 110 to 125 without 121, though 781 has 365 kN for 395.
- where:
    specimen: [row 768, row 769, row 770, row 771, row 772, row 773, row 774, row 775, row 776,
      row 777, row 778, row 779, row 780, row 781, row 782]
  tags: duplicate
# Row 705 repeats row 140, and row 838 repeats row 834 under another mark.
- where: {specimen: [row 705, row 838]}
  tags: duplicate
# These are rows 605, 606, 620 and 636, with shorter spans and two other loads.
- where: {specimen: [row 92, row 93, row 94, row 95]}
  tags: duplicate
