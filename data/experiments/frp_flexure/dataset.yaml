format: 1
title: Moment capacity of 138 beams with FRP bars, with their failure modes
kind: beam
citation: A compilation in github.com/bmcs-group/bmcs_cross_section; the programme column names each
  test's first author and year
bibtex: |
  @misc{frp_flexure, key = {BMCS},
    howpublished = {Compilation of tests on beams with FRP bars, in
    github.com/bmcs-group/bmcs\_cross\_section}}
licence: MIT, the licence of the repository that holds the file
provenance:
  grade: tabulated
  read_from: github.com/bmcs-group/bmcs_cross_section at 47bdb12
  checked_against_original: false
notes:
- The source gives no height, and none is filled in. Two layers of bars are taken at their centroid, and
  the top bars are left out.
- The 15 beams that repeat those of rwth_2022, almusallam_1997 and el_ghadioui_2020 are tagged duplicate.
- Thirteen moments exceed As fu d, so their stated bar strength is probably a guaranteed one. They are
  kept, since leaving them out would flatter every method; moment_over_bar_limit is there to filter by.
- failure_mode is crushing of the concrete, rupture of the bars, or both. Three ruptures came with a loss
  of bond, as source_failure_mode says.
- Two marks of Alsayed (1998) have the section and bars of two groups of Almusallam (1997), with other
  moments, and count as tests of their own.
remote:
- file: FRP_data_for_Ana_model_validation.csv
  url: https://raw.githubusercontent.com/bmcs-group/bmcs_cross_section/47bdb12eefc1252e8bcb2ea74ec3d8800817a1af/notebooks/mkappa/verification_data/FRP_data_for_Ana_model_validation.csv
  sha256: 9511376bc73a87e8e9b13d4fce1be42e91b56534d0ab9f7423c9cbe33069826f
specimens:
  file: FRP_data_for_Ana_model_validation.csv
  header_row: 2
  last_row: 141
  columns:
    programme: {from: Ref., values: {"-": RWTH2022}}
    specimen: Beam
    source_number: No.
    reinforcement: {from: FRP 1 type, values: {CFRP textile: cfrp, CFRP Bars: cfrp}}
    source_failure_mode: Failure mode
    failure_mode:
      from: Failure mode
      values: {Concrete: crushing, FRP: rupture, FRP rupture (and bond): rupture, FRP and Concrete: both}
    b_mm: b
    d_mm: d_eqv
    As_mm2: A_f_eqv
    Es_MPa: E_f
    fu_MPa: f_fu
    fcm_MPa: f_cm
    obs_moment_capacity_kNm: test
    moment_over_bar_limit: {from: obs_moment_capacity_kNm, divide_by: [As_mm2, fu_MPa, d_mm]}
  other_columns: drop
tag:
- where: {source_number: [1, 2, 3, 4, 5, 6, 7, 8, 9, 27, 28, 133, 134, 136, 138]}
  tags: duplicate
