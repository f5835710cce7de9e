# Model-transcribed from the paper, which is in Lithuanian. The wording is ours.
title: A short-term deformation analysis method of flexural reinforced concrete members
citation: >-
  Girdžius, Kaklauskas, Zamblauskaitė and Jakubovskis (2011), Naujasis lenkiamojo gelžbetoninio
  elemento, veikiamo trumpalaikės apkrovos, kreivių apskaičiavimo metodas

conclusions:
  - id: law_agrees
    place: conclusion 4
    says: >-
      The proposed tension law follows Eurocode 2 to about 1 % for ρ < 0.5 %, and within 2 % for
      ρ > 1 %.
    figure: fig9
  - id: bilinear_agrees
    place: conclusion 6
    says: The proposed bilinear diagram follows Eurocode 2 just as closely.
    figure: fig11
  - id: law_by_ratio
    place: conclusion 3, and text on Figs 5, 6 and 8
    says: >-
      More reinforcement leaves less tension stiffening. Scaled by the tensile strength, the law
      changes little with the concrete class and the bars' modulus.
    figure: fig5
  - id: law_by_depth
    place: text on Fig. 7
    says: The effective depth changes the law little.
    figure: fig7
  - id: cracking_moment
    place: section 3.1
    says: >-
      From C60/75 to C20/25 the cracking moment falls by 41 % at ρ = 1 %, and by only 29 % at
      ρ = 2 %.
  - id: light_beams
    place: section 5
    says: The methods' errors are largest in beams with ρ < 0.5 %.
    figure: accuracy
  - id: tests
    place: abstract
    says: Both proposals agree well with tests under service load.
    figure: accuracy

headings:
  band: ρ (%)
  published_mean: "paper: mean"
  published_sd: "paper: deviation"
  mean: mean
  sd: deviation
  floor: least that the paper allows
  common: ours, common materials
  native: ours, own materials
  earlier_cracking: ours, fct = 0.5 fctm
  remark: the paper's method?
  fck_MPa: fck (MPa)
  Mu_kNm: Mu (kN·m)
  Mcr_kNm: Mcr (kN·m)

data:
  rules:
    - &whole {tolerance: 0.5, tolerance_reason: half of the last printed digit}
    - &mean {place: section 5, tolerance: 0.005, tolerance_reason: half of the last printed digit}
    - &sd {place: section 5, tolerance: 0.0005, tolerance_reason: half of the last printed digit}
    - &count {place: Table 2, tolerance: 0, tolerance_reason: a count}
    - &table2 {place: Table 2, tolerance_reason: half of the last printed digit}
    - &law
      place: eq. 7
      tolerance_reason: half of the last printed digit
      assumption: >-
        The paper does not say which points of each law it fitted. Tried: 20 and 100 steps of
        moment, up to Mu and up to 10 εcr, with and without the cracking point.
      fitted: &rho ρ read as a percentage of b·h
    - &fit {<<: *law, place: section 3.2, tolerance: 0.0005}
    - &gamma
      place: eq. 13
      tolerance: 0.0005
      tolerance_reason: half of the last printed digit
      assumption: >-
        The terms nearly stand in for one another, so a factor turns on the paper's grid, which it
        does not give. Tried: all sections and those with Table 1's ρ, ρ on b·h and on b·d, and
        the exponents that round to 0.4.
      fitted: *rho
    - &error
      <<: *whole
      comparison: at_most
      note: Ours is the error of the mean ratio at 0.6 Mu, in which single errors cancel.
      assumption: >-
        The paper defines neither its error nor its sections. Tried: that of the mean ratio and the
        largest; on all cracked sections and on those well past cracking;
        and for eq. 6 at Mu too.
      fitted: *rho

claims:
  - id: Mcr_drop_rho_1
    <<: *whole
    claim: Fall of the cracking moment from C60/75 to C20/25 at ρ = 1 %, in %
    published: 41
    place: section 3.1, on Fig. 2
  - id: Mcr_drop_rho_2
    <<: *whole
    claim: Fall of the cracking moment from C60/75 to C20/25 at ρ = 2 %, in %
    published: 29
    place: section 3.1, on Fig. 2
  - {<<: *law, id: A_constant, claim: Constant term of A, published: 0.76, tolerance: 0.005}
  - {<<: *law, id: A_slope, claim: Factor of ρn in A, published: 0.165, tolerance: 0.0005}
  - {<<: *fit, id: A_correlation, claim: Correlation coefficient of ρn with A, published: 0.921}
  - id: law_r2
    <<: *fit
    claim: Coefficient of determination of the tension law
    published: 0.943
  - {<<: *gamma, id: gamma_constant, claim: Constant term of γ, published: -0.033}
  - {<<: *gamma, id: gamma_depth, claim: Factor of d/h in γ, published: -0.354}
  - id: gamma_log
    <<: *gamma
    claim: Factor of ln(ρn·h/d) in γ, as printed
    published: 0.092
    note: The minus sign is missing, in the paper or only in the text that we read.
  - {<<: *gamma, id: gamma_power, claim: Factor of (d/h)·(ρn)^0.4 in γ, published: 0.436}
  - {<<: *gamma, id: gamma_exponent, claim: Exponent of ρn in γ, published: 0.4, tolerance: 0.05}
  - id: error_law_light
    <<: *error
    claim: Mean error against EC2 of eq. 6, for ρ < 0.5 %, in %
    published: 1
    place: conclusion 4
  - id: error_law_heavy
    <<: *error
    claim: Mean error against EC2 of eq. 6, for ρ > 1 %, in %
    published: 2
    place: conclusion 4
  - id: error_bilinear_light
    <<: *error
    claim: Mean error against EC2 of eq. 12 with eq. 13 corrected, for ρ < 0.5 %, in %
    published: 1
    place: conclusion 6
  - id: error_bilinear_heavy
    <<: *error
    claim: Mean error against EC2 of eq. 12 with eq. 13 corrected, for ρ > 1 %, in %
    published: 2
    place: conclusion 6
  - id: error_as_printed_light
    <<: *error
    claim: Mean error against EC2 of eq. 12 with eq. 13 as printed, for ρ < 0.5 %, in %
    published: 1
    place: conclusion 6
  - id: error_as_printed_heavy
    <<: *error
    claim: Mean error against EC2 of eq. 12 with eq. 13 as printed, for ρ > 1 %, in %
    published: 2
    place: conclusion 6

  # Table 2. Each programme's ranges are the published_ranges of its dataset.
  - id: specimens_clark_speirs_1978
    <<: *count
    claim: Beams of Clark and Speirs (1978)
    published: 14
  - id: specimens_kaklauskas_gribniak_2005
    <<: *count
    claim: Beams of Kaklauskas and Gribniak (2005)
    published: 7
  - id: specimens_gushcha_1967
    <<: *count
    claim: Beams of Gushcha (1967)
    published: 4
  - id: specimens_figarovskij_1962
    <<: *count
    claim: Beams of Figarovskij (1962)
    published: 7
  - id: specimens_ashour_2000
    <<: *count
    claim: Beams of Ashour (2000)
    published: 6
  - id: specimens_nejadi_2005
    <<: *count
    claim: Beams of Nejadi (2005)
    published: 2
  - id: specimens_all
    <<: *count
    claim: Beams of all six programmes
    published: 40
  - id: span_mm_all
    <<: *table2
    claim: Span of the 40 beams, in mm
    published: [3000, 3600]
    tolerance: 5
  - id: h_mm_all
    <<: *table2
    claim: Height of the 40 beams, in mm
    published: [200, 500]
    tolerance: 0.5
  - id: b_mm_all
    <<: *table2
    claim: Width of the 40 beams, in mm
    published: [150, 280]
    tolerance: 0.5
  - id: rho_pct_all
    <<: *table2
    claim: ρ of the 40 beams, in %
    published: [0.30, 2.40]
    tolerance: 0.005
  - id: fcm_MPa_all
    <<: *table2
    claim: fcm of the 40 beams, in MPa
    published: [23.0, 98.1]
    tolerance: 0.05

  # Calculated over measured curvature: how its mean and deviation range over the ten load levels.
  - id: mean_ec2_2004_light
    <<: *mean
    claim: EC2, ρ < 0.5 %, mean ratio
    published: [0.97, 1.74]
  - id: sd_ec2_2004_light
    <<: *sd
    claim: EC2, ρ < 0.5 %, deviation of the ratio
    published: [0.082, 0.553]
  - id: mean_sp52_101_light
    <<: *mean
    claim: SP 52-101, ρ < 0.5 %, mean ratio
    published: [0.93, 2.32]
  - id: sd_sp52_101_light
    <<: *sd
    claim: SP 52-101, ρ < 0.5 %, deviation of the ratio
    published: [0.539, 0.736]
    note: Printed as 0.736–0.539, so one end is probably a misprint.
  - id: mean_str_2005_light
    <<: *mean
    claim: STR 2.05.05, ρ < 0.5 %, mean ratio
    published: [0.94, 1.90]
  - id: sd_str_2005_light
    <<: *sd
    claim: STR 2.05.05, ρ < 0.5 %, deviation of the ratio
    published: [0.115, 0.984]
  - id: mean_mc90_layered_light
    <<: *mean
    claim: CEB-FIP, ρ < 0.5 %, mean ratio
    published: [0.64, 1.27]
    note: Which CEB-FIP model is meant is not stated; mc90_layered is our reading.
  - id: sd_mc90_layered_light
    <<: *sd
    claim: CEB-FIP, ρ < 0.5 %, deviation of the ratio
    published: [0.097, 0.390]
    note: Which CEB-FIP model is meant is not stated; mc90_layered is our reading.
  - id: mean_collins_mitchell_light
    <<: *mean
    claim: Collins and Mitchell, ρ < 0.5 %, mean ratio
    published: [0.81, 1.33]
  - id: sd_collins_mitchell_light
    <<: *sd
    claim: Collins and Mitchell, ρ < 0.5 %, deviation of the ratio
    published: [0.086, 0.405]
  - id: mean_fields_bischoff_light
    <<: *mean
    claim: Fields and Bischoff, ρ < 0.5 %, mean ratio
    published: [0.66, 1.90]
  - id: sd_fields_bischoff_light
    <<: *sd
    claim: Fields and Bischoff, ρ < 0.5 %, deviation of the ratio
    published: [0.079, 0.721]
  - id: mean_hsu_light
    <<: *mean
    claim: Hsu, ρ < 0.5 %, mean ratio
    published: [0.92, 1.26]
  - id: sd_hsu_light
    <<: *sd
    claim: Hsu, ρ < 0.5 %, deviation of the ratio
    published: [0.074, 0.280]
  - id: mean_girdzius_law_light
    <<: *mean
    claim: Eq. 6, ρ < 0.5 %, mean ratio
    published: [0.96, 1.75]
  - id: sd_girdzius_law_light
    <<: *sd
    claim: Eq. 6, ρ < 0.5 %, deviation of the ratio
    published: [0.075, 0.541]
  - id: mean_girdzius_bilinear_light
    <<: *mean
    claim: Eq. 12, ρ < 0.5 %, mean ratio
    published: [1.05, 1.69]
  - id: sd_girdzius_bilinear_light
    <<: *sd
    claim: Eq. 12, ρ < 0.5 %, deviation of the ratio
    published: [0.102, 0.448]
  - id: mean_ec2_2004_heavy
    <<: *mean
    claim: EC2, ρ > 1 %, mean ratio
    published: [0.88, 1.05]
  - id: sd_ec2_2004_heavy
    <<: *sd
    claim: EC2, ρ > 1 %, deviation of the ratio
    published: [0.066, 0.146]
  - id: mean_sp52_101_heavy
    <<: *mean
    claim: SP 52-101, ρ > 1 %, mean ratio
    published: [0.86, 1.07]
  - id: sd_sp52_101_heavy
    <<: *sd
    claim: SP 52-101, ρ > 1 %, deviation of the ratio
    published: [0.066, 0.170]
  - id: mean_str_2005_heavy
    <<: *mean
    claim: STR 2.05.05, ρ > 1 %, mean ratio
    published: [0.97, 1.03]
  - id: sd_str_2005_heavy
    <<: *sd
    claim: STR 2.05.05, ρ > 1 %, deviation of the ratio
    published: [0.057, 0.219]
  - id: mean_mc90_layered_heavy
    <<: *mean
    claim: CEB-FIP, ρ > 1 %, mean ratio
    published: [0.83, 0.87]
    note: Which CEB-FIP model is meant is not stated; mc90_layered is our reading.
  - id: sd_mc90_layered_heavy
    <<: *sd
    claim: CEB-FIP, ρ > 1 %, deviation of the ratio
    published: [0.032, 0.112]
    note: Which CEB-FIP model is meant is not stated; mc90_layered is our reading.
  - id: mean_collins_mitchell_heavy
    <<: *mean
    claim: Collins and Mitchell, ρ > 1 %, mean ratio
    published: [0.86, 0.90]
  - id: sd_collins_mitchell_heavy
    <<: *sd
    claim: Collins and Mitchell, ρ > 1 %, deviation of the ratio
    published: [0.037, 0.108]
  - id: mean_fields_bischoff_heavy
    <<: *mean
    claim: Fields and Bischoff, ρ > 1 %, mean ratio
    published: [0.91, 1.03]
  - id: sd_fields_bischoff_heavy
    <<: *sd
    claim: Fields and Bischoff, ρ > 1 %, deviation of the ratio
    published: [0.059, 0.164]
  - id: mean_hsu_heavy
    <<: *mean
    claim: Hsu, ρ > 1 %, mean ratio
    published: [0.89, 0.90]
  - id: sd_hsu_heavy
    <<: *sd
    claim: Hsu, ρ > 1 %, deviation of the ratio
    published: [0.048, 0.107]
  - id: mean_girdzius_law_heavy
    <<: *mean
    claim: Eq. 6, ρ > 1 %, mean ratio
    published: [0.91, 1.08]
  - id: sd_girdzius_law_heavy
    <<: *sd
    claim: Eq. 6, ρ > 1 %, deviation of the ratio
    published: [0.050, 0.146]
  - id: mean_girdzius_bilinear_heavy
    <<: *mean
    claim: Eq. 12, ρ > 1 %, mean ratio
    published: [0.91, 0.94]
  - id: sd_girdzius_bilinear_heavy
    <<: *sd
    claim: Eq. 12, ρ > 1 %, deviation of the ratio
    published: [0.068, 0.148]
