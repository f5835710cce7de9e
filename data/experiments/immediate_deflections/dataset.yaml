format: 1
title: First and long-term deflections of 217 beams under sustained load
kind: beam
citation: A compilation in github.com/hieucsd/Beam_Deflections_PSO_XGBoost of tests by Washa and Fluck,
  Yu and Winter, Corley and Sozen, Jaccoud and Favre, Figarovskij and others; it cites no source
bibtex: |
  @misc{immediate_deflections, key = {Long-term deflections},
    title = {Long-Term Deflection of Reinforced Concrete Beams},
    howpublished = {Spreadsheet in github.com/hieucsd/Beam\_Deflections\_PSO\_XGBoost},
    note = {A compilation of tests by Washa and Fluck, Yu and Winter, Corley and Sozen, Jaccoud and
    Favre, Figarovskij and others, which cites no source}}
licence: MIT, the licence of the repository that holds the files
provenance:
  grade: tabulated
  read_from: github.com/hieucsd/Beam_Deflections_PSO_XGBoost at a9936b1
  checked_against_original: false
notes:
- Each beam has one reading at loading, and one of the whole deflection at age_days. A mark such as
  A1/A4 or 16-18 seems to stand for the mean of several beams.
- The deflection is taken to include the dead load's, since some beams carry nothing else. The dead
  moment stands in for self-weight, and a blank one is 0.
- f'c is taken as fcm, at strength_age_days. The source gives no yield strength, modulus, tensile
  strength, cement or curing.
- The loading follows from the deflection coefficient Kq, whose three digits fix the shear span only
  roughly.
- Hollington's 19 ribbed beams are read as T sections with the web bw. The source's own area column
  counts two such webs and a bottom slab, so they are tagged shape_in_doubt.
- The stated ratio of a T section is on the flange; rho_pct is that ratio moved to the web. In the first
  six rows it disagrees with the bars.
- Programmes are the source's own labels. A few overlap, such as FRFC BAKOSS and Bakoss, so the
  intervals count somewhat more independent programmes than there are.
remote:
- file: Long-Term Deflection of Reinforced Concrete Beams_New.xlsx
  url: https://raw.githubusercontent.com/hieucsd/Beam_Deflections_PSO_XGBoost/a9936b1ee6ee3a80c059100584525521f31d252f/Long-Term%20Deflection%20of%20Reinforced%20Concrete%20Beams_New.xlsx
  sha256: 70fd7de41ec889640f891a8ca367497c9ecb44809690a828254b145a687d439d
specimens:
  file: Long-Term Deflection of Reinforced Concrete Beams_New.xlsx
  sheet: Sheet1
  header_row: 3
  columns:
    programme: Ref.
    specimen: Beam
    source_number: Number
    source_type: type
    tags: {from: type, values: {R: "", T: "", IT: "", R.H.B.: shape_in_doubt}}
    shape: {from: type, values: {R: rectangle, R.H.B.: T, IT: inverted_T}}
    b_mm: b
    h_mm: h
    bw_mm: bw
    hf_mm: hf
    bar_surface: {from: nature, values: {round: plain, deform: ribbed}}
    As_mm2: As
    d_mm: d
    rho_pct: As/bd
    As2_mm2: A's
    top_bar_height_mm: d"
    fcm_MPa: f'c
    span_mm: L
    loading_age_days: ti
    dead_moment_kNm: Md
    M_kNm: Mq
    K: Kq
    deflection_mm: a(i)
    strength_age_days: t'
    humidity_pct: R.H.
    age_days: t
    long_term_deflection_mm: a(t)
  other_columns: drop
  fill_down: [programme]
  constants: {dead_moment_kNm: 0, M_kNm: 0, self_weight: included}
  loader: immediate_deflections
exclude:
- where: {source_number: [18, 181]}
  reason: the first deflection has lost its decimal point in the source
